// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/control/meter_causes.h"

#define LIGHT_CUT 500.0    // N; stands in for a limit where there is none on the load
#define LEAST_LEVER 1.0    // mm; at the axis, a limit on force would stand for no torque at all
#define SETTLED 0.1        // s at one speed that show a run-up to be over
#define SHORTEST_DOUBT 0.3 // mm along the path within which no blank is known

static double least_limit(double least, double limit)
{
    return limit > 0 ? lesser(least, limit) : least;
}

static double full_load(const struct meter_history *history, const struct cycle_data *cycle)
{
    const struct tool_settings *settings = &cycle->cutter->settings;
    double unit = meter_unit(cycle);
    double metres =
        greater(cutter_lever(cycle->cutter, cycle->motion->tip.radial), LEAST_LEVER) / METRE;
    double full = least_limit(INFINITY, settings->load_max);
    full = least_limit(full, settings->max_power / (spindle_rate(cycle) + 1e-9) * unit);
    full = least_limit(full, settings->max_torque * unit);
    full = least_limit(full, settings->max_force * metres * unit);
    if (!isfinite(full))
        full = greater(history->heaviest, LIGHT_CUT * metres) * unit;
    return greater(full, 1e-9);
}

// Returns the turns/s gained. The encoder's error must not count: the meter does not answer it, and
// the spindle would seem to have no inertia.
static double take_speed(struct meter_history *history, const struct cycle_data *cycle)
{
    double speed = cycle->spindle->speed, before = history->speed;
    double error =
        encoder_speed_error(cycle->spindle, cycle->cutter->settings.spindle_counts, cycle->period);
    history->speed = clamp(before, speed - error, speed + error);
    return history->speed - before;
}

struct meter_causes meter_causes_of_spindle(struct meter_history *history,
                                            const struct cycle_data *cycle, double tick)
{
    double speed = cycle->spindle->speed, gain = take_speed(history, cycle);
    bool braking = spindle_slows_down(cycle->trend),
         changing = braking || spindle_speeds_up(cycle->trend);
    history->turning = speed > 0 ? history->turning + tick : 0;
    bool starting = history->turning <= cycle->spindle->window + tick;
    history->since_start = starting ? 0 : history->since_start + tick;
    history->steady = changing ? 0 : history->steady + tick;
    return (struct meter_causes){.speed = speed,
                                 .acceleration = gain / tick,
                                 .speed_age = (cycle->spindle->window + METER_TICK) / 2,
                                 .stated_idle = cycle->cutter->settings.load_idle,
                                 .unit = meter_unit(cycle),
                                 .full = full_load(history, cycle),
                                 .starting = starting,
                                 .steady = history->steady > SETTLED,
                                 .braking = braking,
                                 .may_cut = cycle->feeding};
}

// How far the section of the cut has changed within the distance by which the blank may be off.
static double recent_change(struct meter_history *history, const struct cycle_data *cycle,
                            struct load_range cut, double factor)
{
    double reach = greater(tolerance_ahead(cycle), SHORTEST_DOUBT);
    double moved = fabs(cycle->motion->distance - history->distance);
    history->distance = cycle->motion->distance;
    if (factor == 0)
        return 0;
    struct load_range *demand = &history->demand;
    follow(&demand->least, cut.least / factor, reach, moved);
    follow(&demand->likely, cut.likely / factor, reach, moved);
    follow(&demand->most, cut.most / factor, reach, moved);
    return greater(
        fabs(cut.likely - demand->likely * factor),
        greater(fabs(cut.least - demand->least * factor), fabs(cut.most - demand->most * factor)));
}

void meter_causes_add_cut(struct meter_causes *causes, struct meter_history *history,
                          const struct cycle_data *cycle, const struct lookahead_summary *ahead)
{
    const struct current_cut *cut = &cycle->cut;
    double factor = cut->factor;
    if (factor == 0 && cut->feed > 0)
        factor = feed_factor(cycle->cutter, cut->feed);
    // What slip seems to spend on the bearing may be only an error in the cup's ideal speed.
    double bearing = cut->bearing;
    double likely = greater(cut->torque - bearing, 0);
    causes->cut = (struct load_range){
        greater(likely - ahead->torque_below * factor, 0) / METRE, likely / METRE,
        (likely + greater(bearing, 0) + ahead->torque_above * factor) / METRE};
    history->heaviest = greater(causes->cut.most, history->heaviest);
    // A bar that is off by the same amount all along reads as a steady ratio. Only a changing cut,
    // or one that the model has next to none of, is more unsure than that.
    double range = (ahead->torque_below + ahead->torque_above) * factor / METRE;
    causes->unsure = greater(lesser(range, recent_change(history, cycle, causes->cut, factor)),
                             causes->cut.most - 2 * causes->cut.likely);
}
