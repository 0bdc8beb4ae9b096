// SPDX-License-Identifier: GPL-2.0-or-later
#include "grind/grind_step.h"

#include "model/base/units.h"

#define INPUT_ROW(...) PIN_ROW(grind_inputs, __VA_ARGS__)
#define OUTPUT_ROW(...) PIN_ROW(grind_outputs, __VA_ARGS__)

static const struct pin_row input_rows[] = {GRIND_INPUTS(INPUT_ROW)};
static const struct pin_row output_rows[] = {GRIND_OUTPUTS(OUTPUT_ROW)};

const struct pin_table grind_input_pins = PIN_TABLE(input_rows);
const struct pin_table grind_output_pins = PIN_TABLE(output_rows);

// mm/s, whichever way it turns.
static double surface_speed(double rpm, double radius)
{
    return fabs(rpm) * RPM * TURN * radius;
}

static struct grind in_metric(const struct grind_inputs *in)
{
    double unit = in->inch ? INCH : 1;
    double wheel_turning = surface_speed(in->wheel_rpm, fabs(in->wheel_radius) * unit) / METRE;
    return (struct grind){
        .scheme = in->scheme,
        .half_angle = in->half_angle,
        .density = in->density,
        .protrusion = in->protrusion,
        .fraction = in->fraction,
        .wheel_speed = in->wheel_speed != 0 ? in->wheel_speed : wheel_turning,
        .work_radius = in->work_radius * unit,
        .wheel_radius = in->wheel_radius * unit,
        .depth = in->depth * unit,
        .infeed = in->infeed * unit,
    };
}

// A speed in rev/min needs its radius even in a scheme whose formula does not.
static enum grind_input check_speeds(const struct grind_inputs *in)
{
    if (!usable(in->work_speed) || !usable(in->work_rpm))
        return GRIND_WORK_SPEED;
    if (in->work_rpm != 0 && !grind_in_range(GRIND_WORK_RADIUS, in->work_radius))
        return GRIND_WORK_RADIUS;
    if (in->wheel_speed == 0 && !grind_in_range(GRIND_WHEEL_RADIUS, in->wheel_radius))
        return GRIND_WHEEL_RADIUS;
    return GRIND_GOOD;
}

// m/min. If both pins are wired, the faster one counts.
static double asked_speed(const struct grind_inputs *in, const struct grind *grind)
{
    double turning = in->work_rpm != 0 ? surface_speed(in->work_rpm, grind->work_radius) : 0;
    return greater(fabs(in->work_speed), turning / METRE_PER_MINUTE);
}

void grind_step(const struct grind_inputs *in, struct grind_outputs *out)
{
    struct grind grind = in_metric(in);
    enum grind_input problem = grind_check(&grind);
    if (problem == GRIND_GOOD)
        problem = check_speeds(in);

    *out = (struct grind_outputs){0};
    if (problem == GRIND_GOOD) {
        double asked = asked_speed(in, &grind);
        out->max_work_speed = grind_max_work_speed(&grind);
        out->margin = 1 - asked / out->max_work_speed;
        out->override = asked > out->max_work_speed ? out->max_work_speed / asked : 1;
    }
    if (in->bypass)
        out->override = 1;
    out->bad_input = problem != GRIND_GOOD && !in->bypass;
    out->bad_input_code = (int32_t)problem;
    out->hold = out->bad_input && (in->motion_type == MOTION_FEED || in->motion_type == MOTION_ARC);
    out->limiting = out->override < 1;
    out->work_rpm_out = usable(in->work_rpm) ? in->work_rpm * out->override : 0;
}
