// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/control/generating_sync.h"

#define SPEED_LAG 0.05 // s

// The edge repeats with each turn, so whole turns (an index, a wrap) are no error.
static double within_half_turn(double turns)
{
    return turns - floor(turns + 0.5);
}

enum fault generating_roll(struct generating *generating, const struct cycle_data *cycle,
                           double datum, double revs)
{
    const struct tool_settings *settings = &cycle->cutter->settings;
    double pitch_circle = TURN * settings->pitch_radius;
    double command = (-cycle->motion->tip.axial - datum) / pitch_circle;
    double error = settings->cutter_counts > 0 ? within_half_turn(revs - command) : 0;
    if (generating->tracking && !cycle->motion->jumped) {
        double asked = command - generating->command;
        double made = asked + within_half_turn(error - generating->error / pitch_circle);
        follow(&generating->ideal_speed, asked / cycle->period, SPEED_LAG, cycle->period);
        follow(&generating->speed, made / cycle->period, SPEED_LAG, cycle->period);
    }
    generating->tracking = true;
    generating->command = command;
    generating->error = error * pitch_circle;

    // A drive may lag in a rapid and catch up; steps that it has lost stay lost, and show here.
    double count = settings->cutter_counts > 0 ? pitch_circle / settings->cutter_counts : 0;
    bool out_of_step = fabs(generating->error) > settings->max_roll_error + count;
    return cycle->feeding && out_of_step ? FAULT_ROLL_ERROR : FAULT_NONE;
}

double generating_torque(const struct cycle_data *cycle, const struct meter *meter)
{
    if (cycle->cutter->settings.load_scale == 0 || cycle->spindle->speed == 0 || meter->sped_up)
        return 0;
    return greater(meter->net, 0) / meter_unit(cycle);
}

// Air and a dead meter both read no load. Only a living one flickers, and shows the idle drag.
static bool is_alive(const struct meter *meter, const struct tool_settings *settings)
{
    return meter->unchanged < 0.02 + 2 * settings->load_interval &&
           (settings->load_idle == 0 || meter->reading > meter->idle / 2);
}

static void learn_resistance(struct generating *generating, const struct cycle_data *cycle,
                             struct meter *meter, bool meter_usable)
{
    const struct tool_settings *settings = &cycle->cutter->settings;
    double effort = feed_factor(cycle->cutter, cycle->cut.feed) * meter_unit(cycle);
    follow(&generating->lagged_effort, effort, settings->load_lag + settings->load_interval / 2,
           cycle->period);
    follow(&generating->effort, generating->lagged_effort, meter_smoothing(settings),
           cycle->period);
    // Not in a pause, nor while the meter has yet to show a feed that has just begun.
    bool feeding = cycle->feeding && effort > 0 && generating->effort > effort / 2 &&
                   cycle->motion->speed > cycle->cut.feed * cycle->spindle->speed / 2;
    bool load_expected = generating->resistance > 0 || (meter->idle > 0 && !meter->sped_up);
    meter->suspect = !meter_usable || (load_expected && !is_alive(meter, settings));
    if (!feeding || !meter_usable || meter->sped_up)
        return;
    double resistance = greater(meter->net, 0) / generating->effort;
    if (resistance > generating->resistance)
        generating->resistance = resistance;
    else if (!meter->suspect && !meter->slowing_down) // slowly, so that a dying meter is found out
        follow(&generating->resistance, resistance, 0.3 + 4 * settings->load_lag, cycle->period);
}

struct feed_limit generating_feed_limit(struct generating *generating,
                                        const struct cycle_data *cycle, struct meter *meter,
                                        double load_in)
{
    if (cycle->cutter->settings.load_scale == 0)
        return (struct feed_limit){INFINITY, LIMIT_NONE};
    learn_resistance(generating, cycle, meter, meter_read(meter, cycle, load_in));
    struct demand demand = {.chip_torque = generating->resistance};
    return feed_limit_for(cycle->cutter, &demand, 1, spindle_rate(cycle));
}
