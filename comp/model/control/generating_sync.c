// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/control/generating_sync.h"

#define SPEED_LAG 0.05  // s
#define EASING 0.3      // s in which the resistance follows a lighter cut,
#define EASING_DELAYS 3 // and as many of the meter's delays more
#define FALLING 0.02    // share of it lost within one such delay that is more than noise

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
    return cycle->cutter->settings.load_scale != 0 ? meter_torque(meter) * METRE : 0;
}

static void learn_resistance(struct generating *generating, const struct cycle_data *cycle,
                             const struct meter *meter, double factor)
{
    // Not in a pause, nor while the meter has yet to show a feed that has just begun.
    bool feeding = cycle->feeding && factor > 0 && generating->effort > factor / 2 &&
                   cycle->motion->speed > cycle->cut.feed * cycle->spindle->speed / 2;
    if (!feeding || !meter_is_believed(meter))
        return;
    double resistance = meter_torque(meter) * METRE / generating->effort;
    bool falling = generating->lately - resistance > FALLING * generating->resistance;
    follow(&generating->lately, resistance, meter_delay(meter), cycle->period);
    if (resistance > generating->resistance)
        generating->resistance = resistance;
    else if (!falling) // slowly, and not on the way down, so that a dying meter is found out first
        follow(&generating->resistance, resistance, EASING + EASING_DELAYS * meter_delay(meter),
               cycle->period);
}

struct feed_limit generating_feed_limit(struct generating *generating,
                                        const struct cycle_data *cycle, struct meter *meter,
                                        double load_in)
{
    if (cycle->cutter->settings.load_scale == 0)
        return (struct feed_limit){INFINITY, LIMIT_NONE};
    double factor = feed_factor(cycle->cutter, cycle->cut.feed);
    meter_step_unmodelled(meter, cycle, generating->resistance * factor / METRE, load_in);
    follow(&generating->effort, factor, meter_delay(meter), cycle->period);
    learn_resistance(generating, cycle, meter, factor);
    struct demand demand = {.chip_torque = generating->resistance};
    return feed_limit_for(cycle->cutter, &demand, 1, spindle_rate(cycle));
}
