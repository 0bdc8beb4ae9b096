// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/control/feed_override.h"

#include "model/measure/stock_query.h"

#define FASTEST_RISE 5.0  // of the override, a second
#define START_MARGIN 0.5  // mm from the stock within which a move starts low
#define WARY_RISE 0.1     // of that, while F is only a lower bound
#define DOUBTED_FLOOR 0.1 // of MIN_OVERRIDE
enum { THIN_TURNS = 2 };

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

// A cut that needs less than MIN_OVERRIDE is a fault. But stock that only may be there raises none,
// so for that the feed must go lower.
static double lowest_override(const struct cycle_data *cycle, double wanted)
{
    double lowest = cycle->cutter->settings.min_override;
    bool only_doubt = cycle->stock->in_doubt && wanted >= lowest * cycle->cut.sure_load;
    return only_doubt ? clamp(wanted, DOUBTED_FLOOR * lowest, lowest) : lowest;
}

static void follow_feed_limit(struct feed_control *control, const struct cycle_data *cycle,
                              const struct programmed_feed *programmed_feed,
                              const struct feed_request *request)
{
    struct feed_limit allowed = request->allowed;
    if (allowed.limit == LIMIT_POWER)
        allowed.feed /= spindle_power_growth(cycle->trend, cycle->spindle->speed);
    // The knob counts only above 100%, so that turning it down always slows the cut.
    double programmed = programmed_feed_assumed(programmed_feed, cycle) * greater(cycle->knob, 1);
    double wanted = allowed.feed < programmed ? allowed.feed / programmed : 1;
    double rise =
        lesser(FASTEST_RISE, braking(cycle) / (programmed * cycle->spindle->speed + 1e-9));
    // While F is only a lower bound, each new bound would take back the rise before it.
    if (!programmed_feed->steady && wanted < 1)
        rise *= WARY_RISE;
    double highest = clamp(request->lasting_feed / (programmed + 1e-300), control->override,
                           control->override + rise * cycle->period);
    double override = greater(lesser(wanted, highest), lowest_override(cycle, wanted));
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
        set(control, lesser(lowest, control->override), LIMIT_DOUBT);
    else if (control->starting &&
             (request->stock_ahead || cycle->spindle->speed > 0 || !cycle->motion->has_heading))
        set(control, starting_override(cycle), LIMIT_START);
    else if (cycle->spindle->speed > 0 || !request->stock_ahead)
        follow_feed_limit(control, cycle, programmed_feed, request);
    // With the spindle at rest by the stock there is no feed per turn to go by: hold the override.
}

static void watch_chip(struct feed_control *control, const struct cycle_data *cycle)
{
    bool limited = control->limit >= LIMIT_FORCE && control->limit <= LIMIT_CHIP;
    bool thin = limited && cycle->cut.firm && cycle->cut.chip < cycle->cutter->settings.min_chip;
    control->thin_turns = thin ? control->thin_turns + cycle->spindle->speed * cycle->period : 0;
    control->chip_thin = control->thin_turns > THIN_TURNS;
}

void feed_control_step(struct feed_control *control, const struct cycle_data *cycle,
                       const struct programmed_feed *programmed_feed,
                       const struct feed_request *request)
{
    if (!cycle->feeding) {
        *control = (struct feed_control){.override = 1};
        return;
    }
    if (!control->in_move)
        *control = (struct feed_control){
            .override = 1, .in_move = true, .starting = starts_at_stock(cycle)};
    control->starting &= !programmed_feed->steady;
    choose_override(control, cycle, programmed_feed, request);
    watch_chip(control, cycle);
}
