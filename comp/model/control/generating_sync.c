// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/control/generating_sync.h"

#define SPEED_LAG 0.05 // s

// The edge repeats with each turn, so whole turns (an index, a wrap) are no error.
static double within_half_turn(double turns)
{
    return turns - floor(turns + 0.5);
}

enum fault generating_roll(struct generating *generating, const struct scene *scene, double datum,
                           double revs)
{
    const struct cup_settings *settings = &scene->cup->settings;
    double pitch_circle = TURN * settings->pitch_radius;
    double command = (-scene->path->tip.axial - datum) / pitch_circle;
    double error = settings->cutter_counts > 0 ? within_half_turn(revs - command) : 0;
    if (generating->tracking && !scene->path->jumped) {
        double asked = command - generating->command;
        double made = asked + within_half_turn(error - generating->error / pitch_circle);
        follow(&generating->ideal_speed, asked / scene->period, SPEED_LAG, scene->period);
        follow(&generating->speed, made / scene->period, SPEED_LAG, scene->period);
    }
    generating->tracking = true;
    generating->command = command;
    generating->error = error * pitch_circle;

    // A drive may lag in a rapid and catch up; steps that it has lost stay lost, and show here.
    double count = settings->cutter_counts > 0 ? pitch_circle / settings->cutter_counts : 0;
    bool out_of_step = fabs(generating->error) > settings->max_roll_error + count;
    return scene->feeding && out_of_step ? FAULT_ROLL_ERROR : FAULT_NONE;
}

double generating_torque(const struct scene *scene, const struct meter *meter)
{
    if (scene->cup->settings.load_scale == 0 || scene->spindle->speed == 0 || meter->sped_up)
        return 0;
    return greater(meter->net, 0) / meter_unit(scene);
}

// Air and a dead meter both read no load. Only a living one flickers, and shows the idle drag.
static bool is_alive(const struct meter *meter, const struct cup_settings *settings)
{
    return meter->unchanged < 0.02 + 2 * settings->load_interval &&
           (settings->load_idle == 0 || meter->reading > meter->idle / 2);
}

static void learn_resistance(struct generating *generating, const struct scene *scene,
                             struct meter *meter, bool meter_usable)
{
    const struct cup_settings *settings = &scene->cup->settings;
    double effort = feed_factor(scene->cup, scene->cut.feed) * meter_unit(scene);
    follow(&generating->lagged_effort, effort, settings->load_lag + settings->load_interval / 2,
           scene->period);
    follow(&generating->effort, generating->lagged_effort, meter_smoothing(settings),
           scene->period);
    // Not in a pause, nor while the meter has yet to show a feed that has just begun.
    bool feeding = scene->feeding && effort > 0 && generating->effort > effort / 2 &&
                   scene->path->speed > scene->cut.feed * scene->spindle->speed / 2;
    bool load_expected = generating->resistance > 0 || (meter->idle > 0 && !meter->sped_up);
    meter->suspect = !meter_usable || (load_expected && !is_alive(meter, settings));
    if (!feeding || !meter_usable || meter->sped_up)
        return;
    double resistance = greater(meter->net, 0) / generating->effort;
    if (resistance > generating->resistance)
        generating->resistance = resistance;
    else if (!meter->suspect && !meter->slowing_down) // slowly, so that a dying meter is found out
        follow(&generating->resistance, resistance, 0.3 + 4 * settings->load_lag, scene->period);
}

struct allowance generating_allowance(struct generating *generating, const struct scene *scene,
                                      struct meter *meter, bool meter_usable)
{
    if (scene->cup->settings.load_scale == 0)
        return (struct allowance){INFINITY, LIMIT_NONE};
    learn_resistance(generating, scene, meter, meter_usable);
    struct demand demand = {.chip_torque = generating->resistance};
    return allowance_for(scene->cup, &demand, 1, spindle_rate(scene));
}
