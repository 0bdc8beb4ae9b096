// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/control/feed_override.h"

#include "model/cutting/contact.h"

#define FASTEST_RISE 5.0   // of the override, a second
#define START_MARGIN 0.5   // mm from the stock within which a move starts low
#define LOWEST_START 0.02  // any slower, and F would take long to measure
#define OVER 1.02          // load over limit that counts as exceeding it
#define MOST_EXCESS 0.0005 // the excess times its duration: 2.5% for 20 ms
#define TRIAL_TIME 0.05    // s

static bool starts_at_stock(const struct scene *scene)
{
    const struct cup_settings *settings = &scene->cup->settings;
    struct vec2 margin = {settings->stock_tolerance + START_MARGIN, START_MARGIN};
    return has_limits(settings) && scene->stock_known &&
           contact_overlap(scene->stock, scene->blank, scene->cup, scene->path->tip, margin) > 0;
}

static void set(struct governor *governor, double override, enum limit limit)
{
    governor->override = override;
    governor->limit = limit;
}

static void follow_allowance(struct governor *governor, const struct scene *scene,
                             const struct pace *pace, const struct governor_request *request)
{
    struct allowance allowance = request->allowance;
    if (allowance.limit == LIMIT_POWER)
        allowance.feed /= pace_power_growth(pace, scene);
    // The knob counts only above 100%, so that turning it down always slows the cut.
    double programmed = pace_assumed(pace, scene) * greater(scene->knob, 1);
    double wanted = allowance.feed < programmed ? allowance.feed / programmed : 1;
    double rise =
        lesser(FASTEST_RISE, braking(scene) / (programmed * scene->spindle->speed + 1e-9));
    // While F is only a lower bound, each new bound would take back the rise before it.
    if (!pace->steady && wanted < 1)
        rise /= 10;
    double highest = clamp(request->lasting_feed / (programmed + 1e-300), governor->override,
                           governor->override + rise * scene->period);
    double override = greater(lesser(wanted, highest), scene->cup->settings.min_override);
    if (wanted < 1)
        set(governor, override, allowance.limit);
    else
        set(governor, override, override < 1 ? (enum limit)governor->limit : LIMIT_NONE);
}

static void choose_override(struct governor *governor, const struct scene *scene,
                            const struct pace *pace, const struct governor_request *request)
{
    double lowest = scene->cup->settings.min_override;
    if (request->doubt)
        set(governor, lowest, LIMIT_DOUBT);
    else if (governor->starting &&
             (request->stock_ahead || scene->spindle->speed > 0 || !scene->path->has_heading))
        set(governor, greater(lowest, LOWEST_START), LIMIT_START);
    else if (scene->spindle->speed > 0 || !request->stock_ahead)
        follow_allowance(governor, scene, pace, request);
    // With the spindle at rest by the stock there is no feed per turn to go by: hold the override.
}

// A limit exceeded at the lowest override means either that it is not low enough, or that nothing
// is listening. The feed must stop in both cases, and whether it does tells them apart.
static enum fault try_stopping(struct governor *governor, const struct scene *scene)
{
    set(governor, 0, LIMIT_FAULT);
    governor->trial_time += scene->period;
    if (scene->path->speed < governor->trial_speed / 2)
        return FAULT_LIMIT_UNMET;
    return governor->trial_time > TRIAL_TIME + braking_time(scene) ? FAULT_OVERRIDE_IGNORED
                                                                   : FAULT_NONE;
}

static enum fault watch_excess(struct governor *governor, const struct scene *scene,
                               const struct governor_request *request)
{
    double speed = scene->path->speed;
    double spindle = scene->spindle->speed;
    bool at_lowest = governor->override <= greater(scene->cup->settings.min_override, LOWEST_START);
    governor->lowest_time = at_lowest ? governor->lowest_time + scene->period : 0;
    // The chip remembers a turn's travel, and slip adds load: neither is the present feed's doing.
    bool too_fast =
        speed > 0.9 * scene->cut.feed * spindle && speed > request->allowance.feed * spindle;
    bool over = request->in_charge && request->limit_use > OVER && too_fast &&
                governor->lowest_time > braking_time(scene);
    governor->excess = over ? governor->excess + (request->limit_use - 1) * scene->period : 0;
    if (governor->trial_time == 0) {
        if (governor->excess < MOST_EXCESS)
            return FAULT_NONE;
        governor->trial_speed = speed;
    }
    return try_stopping(governor, scene);
}

static void watch_chip(struct governor *governor, const struct scene *scene)
{
    bool limited = governor->limit >= LIMIT_FORCE && governor->limit <= LIMIT_CHIP;
    bool thin = limited && scene->cut.firm && scene->cut.chip < scene->cup->settings.min_chip;
    governor->thin_turns = thin ? governor->thin_turns + scene->spindle->speed * scene->period : 0;
    governor->chip_thin = governor->thin_turns > 2;
}

enum fault governor_step(struct governor *governor, const struct scene *scene,
                         const struct pace *pace, const struct governor_request *request)
{
    if (!scene->feeding) {
        *governor = (struct governor){.override = 1};
        return FAULT_NONE;
    }
    if (!governor->in_move)
        *governor =
            (struct governor){.override = 1, .in_move = true, .starting = starts_at_stock(scene)};
    governor->starting &= !pace->steady;
    choose_override(governor, scene, pace, request);
    watch_chip(governor, scene);
    return watch_excess(governor, scene, request);
}
