// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/cycle/write_outputs.h"

#define MOST_OVERRUN 99.0 // bounds slip where the ideal speed is next to nothing

static double share_of(double load, double limit)
{
    return limit > 0 ? load / limit : 0;
}

static double spindle_use(const struct tool_settings *settings, double torque, double power)
{
    return greater(share_of(torque, settings->max_torque), share_of(power, settings->max_power));
}

static void write_speeds(struct outputs *out, const struct cutter *cutter,
                         const struct current_cut *cut, double spindle)
{
    double rate = spindle * TURN / METRE_PER_MINUTE;
    out->cutter_rpm = cut->rolling * spindle / RPM;
    out->cutter_rpm_ideal = cut->ideal * spindle / RPM;
    out->cutting_speed = cut->across * rate;
    if (cut->factor > 0 && cut->ideal > 0) {
        out->slip = greater(1 - cut->rolling / cut->ideal, -MOST_OVERRUN);
        out->slip_speed = cutter->radius * (cut->ideal - cut->rolling) * rate;
    }
}

static void write_loads(struct outputs *out, const struct current_cut *cut, double spindle,
                        double ratio)
{
    double to_watts = ratio * spindle * TURN / METRE;
    out->force = ratio * vec3_length(cut->force);
    out->force_axial = -ratio * cut->force.axial;
    out->force_radial = ratio * cut->force.radial;
    out->force_tangential = ratio * cut->force.tangential;
    out->torque = ratio * cut->torque / METRE;
    out->cutter_torque = ratio * cut->cutter_torque / METRE;
    out->power = cut->torque * to_watts;
    out->power_shear = cut->shear * to_watts;
    out->power_rake = cut->rake_rub * to_watts;
    out->power_flank = cut->flank_rub * to_watts;
    out->removal_rate = cut->volume * spindle * TURN / CM3_PER_MINUTE;
    out->specific_energy = cut->volume > 1e-12 ? ratio * cut->torque / METRE / cut->volume : 0;
}

void write_cut(struct outputs *out, const struct cutter *cutter, const struct current_cut *cut,
               double spindle, double ratio)
{
    const struct tool_settings *settings = &cutter->settings;
    out->engaged = cut->engaged;
    out->feed_per_rev = cut->feed;
    out->depth = cut->depth;
    out->chip_thickness = cut->chip;
    out->load_ratio = ratio;
    write_speeds(out, cutter, cut, spindle);
    write_loads(out, cut, spindle, ratio);
    out->limit_use = greater(spindle_use(settings, out->torque, out->power),
                             greater(share_of(out->force, settings->max_force),
                                     share_of(cut->chip, settings->max_chip)));
}

static struct watched_point find_point(const struct cutter *cutter, double tip_radius,
                                       double degrees)
{
    const struct cutting_scheme *scheme = cutter_scheme(cutter);
    double radians = (degrees - 360 * floor(degrees / 360 + 0.5)) * DEGREE;
    struct edge_point point = scheme->point(cutter, tip_radius, radians * cutter->radius);
    // The paper counts the speed as negative on the half of the sphere's edge that burnishes.
    double sign = scheme->engages_at_once && radians < 0 ? -1 : 1;
    return (struct watched_point){true, degrees, tip_radius, sign * point.across_speed,
                                  point.along_speed};
}

void write_point(struct outputs *out, struct watched_point *point, const struct cycle_data *cycle,
                 double degrees)
{
    if (!cutter_scheme(cycle->cutter)->rolls)
        out->point_cutting_speed = out->point_sliding_speed =
            fabs(cycle->motion->tip.radial) * spindle_rate(cycle) / METRE_PER_MINUTE;
    if (!usable(degrees) || !cutter_scheme(cycle->cutter)->rolls)
        return;
    const struct cutter *cutter = cycle->cutter;
    double tip_radius = cycle->motion->tip.radial;
    if (!point->found || degrees != point->degrees || tip_radius != point->tip_radius)
        *point = find_point(cutter, tip_radius, degrees);
    double rate = spindle_rate(cycle) / METRE_PER_MINUTE;
    out->point_cutting_speed = point->across * rate;
    out->point_slip_speed =
        point->along * rate - out->cutter_rpm * RPM * TURN * cutter->radius / METRE_PER_MINUTE;
    out->point_sliding_speed =
        sqrt(square(out->point_cutting_speed) + square(out->point_slip_speed));
}

void write_generating(struct outputs *out, const struct cycle_data *cycle,
                      const struct generating *generating, const struct meter *meter)
{
    const struct tool_settings *settings = &cycle->cutter->settings;
    double ideal = fabs(generating->ideal_speed);
    double lag = ideal - generating->speed * copysign(1, generating->ideal_speed);
    double torque = generating_torque(cycle, meter) / METRE;
    out->roll_error = generating->error;
    out->cutter_rpm = fabs(generating->speed) / RPM;
    out->cutter_rpm_ideal = ideal / RPM;
    out->slip = ideal > 1e-6 ? clamp(lag / ideal, -MOST_OVERRUN, MOST_OVERRUN) : 0;
    out->slip_speed = lag * TURN * settings->pitch_radius / METRE_PER_MINUTE;
    out->cutting_speed = fabs(cycle->motion->tip.radial) * spindle_rate(cycle) / METRE_PER_MINUTE;
    out->feed_per_rev = cycle->cut.feed;
    out->limit_use = spindle_use(settings, torque, torque * spindle_rate(cycle));
}
