// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/control/feed_override.h"

#include "model/measure/stock_query.h"

#define FASTEST_RISE 5.0   // of the override, a second
#define START_MARGIN 0.5   // mm from the stock within which a move starts low
#define LOWEST_START 0.02  // any slower, and F would take long to measure
#define OVER 1.02          // load over limit that counts as exceeding it
#define MOST_EXCESS 0.0005 // the excess times its duration: 2.5% for 20 ms
#define TRIAL_TIME 0.05    // s

static bool starts_at_stock(const struct cycle_data *cycle)
{
    return has_limits(&cycle->cutter->settings) &&
           stock_is_near(cycle, (struct vec2){START_MARGIN, START_MARGIN});
}

static void set(struct feed_control *control, double override, enum limit limit)
{
    control->override = override;
    control->limit = limit;
}

static void follow_feed_limit(struct feed_control *control, const struct cycle_data *cycle,
                              const struct programmed_feed *programmed_feed,
                              const struct feed_request *request)
{
    struct feed_limit allowed = request->allowed;
    if (allowed.limit == LIMIT_POWER)
        allowed.feed /= programmed_feed_power_growth(programmed_feed, cycle);
    // The knob counts only above 100%, so that turning it down always slows the cut.
    double programmed = programmed_feed_assumed(programmed_feed, cycle) * greater(cycle->knob, 1);
    double wanted = allowed.feed < programmed ? allowed.feed / programmed : 1;
    double rise =
        lesser(FASTEST_RISE, braking(cycle) / (programmed * cycle->spindle->speed + 1e-9));
    // While F is only a lower bound, each new bound would take back the rise before it.
    if (!programmed_feed->steady && wanted < 1)
        rise /= 10;
    double highest = clamp(request->lasting_feed / (programmed + 1e-300), control->override,
                           control->override + rise * cycle->period);
    double override = greater(lesser(wanted, highest), cycle->cutter->settings.min_override);
    if (wanted < 1)
        set(control, override, allowed.limit);
    else
        set(control, override, override < 1 ? (enum limit)control->limit : LIMIT_NONE);
}

static void choose_override(struct feed_control *control, const struct cycle_data *cycle,
                            const struct programmed_feed *programmed_feed,
                            const struct feed_request *request)
{
    double lowest = cycle->cutter->settings.min_override;
    if (request->doubt)
        set(control, lowest, LIMIT_DOUBT);
    else if (control->starting &&
             (request->stock_ahead || cycle->spindle->speed > 0 || !cycle->motion->has_heading))
        set(control, greater(lowest, LOWEST_START), LIMIT_START);
    else if (cycle->spindle->speed > 0 || !request->stock_ahead)
        follow_feed_limit(control, cycle, programmed_feed, request);
    // With the spindle at rest by the stock there is no feed per turn to go by: hold the override.
}

// A limit exceeded at the lowest override means either that it is not low enough, or that nothing
// is listening. The feed must stop in both cases, and whether it does tells them apart.
static enum fault try_stopping(struct feed_control *control, const struct cycle_data *cycle)
{
    set(control, 0, LIMIT_FAULT);
    control->trial_time += cycle->period;
    if (cycle->motion->speed < control->trial_speed / 2)
        return FAULT_LIMIT_UNMET;
    return control->trial_time > TRIAL_TIME + braking_time(cycle) ? FAULT_OVERRIDE_IGNORED
                                                                  : FAULT_NONE;
}

static enum fault watch_excess(struct feed_control *control, const struct cycle_data *cycle,
                               const struct feed_request *request)
{
    double speed = cycle->motion->speed;
    double spindle = cycle->spindle->speed;
    bool at_lowest =
        control->override <= greater(cycle->cutter->settings.min_override, LOWEST_START);
    control->lowest_time = at_lowest ? control->lowest_time + cycle->period : 0;
    // The chip remembers a turn's travel, and slip adds load: neither is the present feed's doing.
    bool too_fast =
        speed > 0.9 * cycle->cut.feed * spindle && speed > request->allowed.feed * spindle;
    bool over = request->in_charge && request->limit_use > OVER && too_fast &&
                control->lowest_time > braking_time(cycle);
    control->excess = over ? control->excess + (request->limit_use - 1) * cycle->period : 0;
    if (control->trial_time == 0) {
        if (control->excess < MOST_EXCESS)
            return FAULT_NONE;
        control->trial_speed = speed;
    }
    return try_stopping(control, cycle);
}

static void watch_chip(struct feed_control *control, const struct cycle_data *cycle)
{
    bool limited = control->limit >= LIMIT_FORCE && control->limit <= LIMIT_CHIP;
    bool thin = limited && cycle->cut.firm && cycle->cut.chip < cycle->cutter->settings.min_chip;
    control->thin_turns = thin ? control->thin_turns + cycle->spindle->speed * cycle->period : 0;
    control->chip_thin = control->thin_turns > 2;
}

enum fault feed_control_step(struct feed_control *control, const struct cycle_data *cycle,
                             const struct programmed_feed *programmed_feed,
                             const struct feed_request *request)
{
    if (!cycle->feeding) {
        *control = (struct feed_control){.override = 1};
        return FAULT_NONE;
    }
    if (!control->in_move)
        *control = (struct feed_control){
            .override = 1, .in_move = true, .starting = starts_at_stock(cycle)};
    control->starting &= !programmed_feed->steady;
    choose_override(control, cycle, programmed_feed, request);
    watch_chip(control, cycle);
    return watch_excess(control, cycle, request);
}
