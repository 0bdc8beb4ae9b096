// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/cycle/write_outputs.h"

#define MOST_OVERRUN 99.0 // bounds slip where the ideal speed is next to nothing

static double share_of(double load, double limit)
{
    return limit > 0 ? load / limit : 0;
}

static double spindle_use(const struct cup_settings *settings, double torque, double power)
{
    return greater(share_of(torque, settings->max_torque), share_of(power, settings->max_power));
}

static void readout_speeds(struct outputs *out, const struct cup *cup, const struct estimate *cut,
                           double spindle)
{
    double rate = spindle * TURN / METRE_PER_MINUTE;
    out->cutter_rpm = cut->rolling * spindle / RPM;
    out->cutter_rpm_ideal = cut->ideal * spindle / RPM;
    out->cutting_speed = cut->across * rate;
    if (cut->factor > 0 && cut->ideal > 0) {
        out->slip = greater(1 - cut->rolling / cut->ideal, -MOST_OVERRUN);
        out->slip_speed = cup->radius * (cut->ideal - cut->rolling) * rate;
    }
}

static void readout_loads(struct outputs *out, const struct estimate *cut, double spindle,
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

void readout_cut(struct outputs *out, const struct cup *cup, const struct estimate *cut,
                 double spindle, double ratio)
{
    const struct cup_settings *settings = &cup->settings;
    out->engaged = cut->engaged;
    out->feed_per_rev = cut->feed;
    out->depth = cut->depth;
    out->chip_thickness = cut->chip;
    out->load_ratio = ratio;
    readout_speeds(out, cup, cut, spindle);
    readout_loads(out, cut, spindle, ratio);
    out->limit_use = greater(spindle_use(settings, out->torque, out->power),
                             greater(share_of(out->force, settings->max_force),
                                     share_of(cut->chip, settings->max_chip)));
}

static struct watched_point find_point(const struct cup *cup, double tip_radius, double degrees)
{
    struct angle angle = degrees == 0 ? (struct angle){0, 1} : angle_of(degrees * DEGREE);
    struct edge_point point = edge_at(cup, tip_radius, angle);
    double sign = cup->settings.scheme == SCHEME_SPHERE && angle.sin < 0 ? -1 : 1;
    return (struct watched_point){true, degrees, tip_radius, sign * point.across_speed,
                                  point.along_speed};
}

void readout_point(struct outputs *out, struct watched_point *point, const struct scene *scene,
                   double degrees)
{
    if (!usable(degrees))
        return;
    const struct cup *cup = scene->cup;
    double tip_radius = scene->path->tip.radial;
    if (!point->found || degrees != point->degrees || tip_radius != point->tip_radius)
        *point = find_point(cup, tip_radius, degrees);
    double rate = spindle_rate(scene) / METRE_PER_MINUTE;
    out->point_cutting_speed = point->across * rate;
    out->point_slip_speed =
        point->along * rate - out->cutter_rpm * RPM * TURN * cup->radius / METRE_PER_MINUTE;
    out->point_sliding_speed =
        sqrt(square(out->point_cutting_speed) + square(out->point_slip_speed));
}

void readout_generating(struct outputs *out, const struct scene *scene,
                        const struct generating *generating, const struct meter *meter)
{
    const struct cup_settings *settings = &scene->cup->settings;
    double ideal = fabs(generating->ideal_speed);
    double lag = ideal - generating->speed * copysign(1, generating->ideal_speed);
    double torque = generating_torque(scene, meter) / METRE;
    out->roll_error = generating->error;
    out->cutter_rpm = fabs(generating->speed) / RPM;
    out->cutter_rpm_ideal = ideal / RPM;
    out->slip = ideal > 1e-6 ? clamp(lag / ideal, -MOST_OVERRUN, MOST_OVERRUN) : 0;
    out->slip_speed = lag * TURN * settings->pitch_radius / METRE_PER_MINUTE;
    out->cutting_speed = scene->path->tip.radial * spindle_rate(scene) / METRE_PER_MINUTE;
    out->feed_per_rev = scene->cut.feed;
    out->limit_use = spindle_use(settings, torque, torque * spindle_rate(scene));
}
