// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/control/retract.h"

#define TREMBLE 0.002  // mm within which the axes rest
#define HELD_REST 0.05 // s of rest that show that a held move has stopped
#define HAND_REST 0.4  // s; longer than between the clicks of a wheel
#define STUCK 0.25     // s with no progress: an axis is at its soft limit, or in joint mode
#define PATIENCE 3.0   // s for which a feed move may wait for the watcher and for rest
// mm that the tool is to stay from the stock. Until the reset, the cause of the fault may still be
// a bar that is larger than stated.
#define CLEARANCE 0.1
#define WIDE_CLEARANCE 2.0

static void enter(struct retract *retract, enum retract_stage stage)
{
    retract->stage = stage;
    retract->waited = 0;
}

// Between the tip's frame and the machine's, either way.
static struct vec2 mirrored(struct vec2 a, const struct retract_signs *signs)
{
    return (struct vec2){a.axial, a.radial * signs->side};
}

void retract_begin(struct retract *retract, const struct cycle_data *cycle,
                   const struct retract_signs *signs)
{
    *retract = (struct retract){
        .stage = RETRACT_SEARCHING, .origin = signs->axes, .blank = cycle->stock->generation};
    way_search_begin(&retract->search, cycle);
}

static void watch_rest(struct retract *retract, const struct retract_signs *signs, double period)
{
    retract->waited += period;
    retract->still += period;
    if (vec2_length(vec2_from_to(retract->anchor, signs->axes)) <= TREMBLE)
        return;
    retract->anchor = signs->axes;
    retract->still = 0;
    retract->due |= retract->stage == RETRACT_OUT;
}

static enum notice search(struct retract *retract, const struct cycle_data *cycle,
                          const struct retract_signs *signs)
{
    if (!way_search_step(&retract->search, cycle))
        return NOTICE_NONE;
    struct way_out way = retract->search.best;
    retract->whole = mirrored(vec2_add(way.back, way.aside, 1), signs);
    retract->offset = vec2_length(way.back) > 0 ? mirrored(way.back, signs) : retract->whole;
    bool found = vec2_length(retract->whole) > 0;
    enter(retract, found ? RETRACT_LEAVING : RETRACT_NONE);
    return found ? NOTICE_NONE : NOTICE_NO_WAY_OUT;
}

static bool is_stuck(const struct retract *retract)
{
    return lesser(retract->still, retract->waited) > STUCK;
}

// The joints follow an offset a few periods late, as they do an override.
static bool has_arrived(struct retract *retract, const struct cycle_data *cycle,
                        const struct retract_signs *signs)
{
    retract->arrived_for = signs->arrived ? retract->arrived_for + cycle->period : 0;
    if (retract->arrived_for < MOTION_DELAY * cycle->period)
        return false;
    retract->arrived_for = 0;
    return true;
}

static enum notice leave(struct retract *retract, const struct cycle_data *cycle,
                         const struct retract_signs *signs)
{
    if (is_stuck(retract)) {
        // The second leg is free only from the end of the first.
        retract->whole = retract->offset;
        enter(retract, RETRACT_OUT);
        return NOTICE_RETRACT_SHORT;
    }
    if (!has_arrived(retract, cycle, signs))
        return NOTICE_NONE;
    bool done = vec2_length(vec2_from_to(retract->offset, retract->whole)) == 0;
    retract->offset = retract->whole;
    enter(retract, done ? RETRACT_OUT : RETRACT_LEAVING);
    return done ? NOTICE_RETRACTED : NOTICE_NONE;
}

// Stock that was met where none was stated may lie anywhere about that place. So the tool must have
// been taken further the way that it backed off; or away, with a blank stated afresh.
static bool has_left_unseen_stock(const struct retract *retract, const struct cycle_data *cycle,
                                  const struct retract_signs *signs)
{
    struct vec2 whole = retract->whole;
    struct vec2 moved = vec2_from_to(vec2_add(retract->origin, whole, 1), signs->axes);
    if (vec2_dot(moved, whole) >= vec2_dot(whole, whole))
        return true;
    return cycle->stock_known && cycle->stock->generation != retract->blank &&
           vec2_length(moved) > WIDE_CLEARANCE;
}

static bool may_return(const struct retract *retract, const struct cycle_data *cycle,
                       const struct retract_signs *signs)
{
    bool seen = retract->search.stock_seen && cycle->stock_known;
    if (!signs->can_move || !cycle->place_known ||
        !(seen || has_left_unseen_stock(retract, cycle, signs)))
        return false;
    return !cycle->stock_known || !cutter_scheme(cycle->cutter)->has_forces ||
           way_is_clear(cycle, vec2_scale(mirrored(retract->offset, signs), -1),
                        signs->faulted ? WIDE_CLEARANCE : CLEARANCE);
}

static void start_return(struct retract *retract)
{
    retract->offset = (struct vec2){0};
    enter(retract, RETRACT_RETURNING);
}

// Nothing moves of its own accord: only straight after the operator has done something.
static void stay_out(struct retract *retract, const struct cycle_data *cycle,
                     const struct retract_signs *signs)
{
    if (signs->feed_move) {
        retract->due = false;
        if (!signs->faulted)
            enter(retract, RETRACT_STOPPING);
    } else if (cycle->rapid) {
        // A threading pass may come next, and that cannot be held.
        if (retract->still < HELD_REST && may_return(retract, cycle, signs))
            enter(retract, RETRACT_STOPPING);
    } else if (retract->due && retract->still > HAND_REST) {
        retract->due = false;
        if (may_return(retract, cycle, signs))
            start_return(retract);
    }
}

// True if a feed move cannot be freed of the offset.
static bool stop_move(struct retract *retract, const struct cycle_data *cycle,
                      const struct retract_signs *signs)
{
    bool rests = lesser(retract->still, retract->waited) > HELD_REST && cycle->place_known;
    bool unstoppable = signs->feed_move && only_abort_stops(cycle);
    bool ended = signs->feed_move ? signs->faulted : !cycle->rapid;
    if (!ended && rests && may_return(retract, cycle, signs)) {
        start_return(retract);
        return false;
    }
    if (!ended && !rests && !unstoppable && retract->waited < PATIENCE)
        return false;
    retract->due = true;
    enter(retract, RETRACT_OUT);
    return signs->feed_move;
}

// True if motion does not take the offset back. It must not do so later, when nobody expects it.
static bool come_back(struct retract *retract, const struct cycle_data *cycle,
                      const struct retract_signs *signs)
{
    if (has_arrived(retract, cycle, signs)) {
        enter(retract, RETRACT_NONE);
    } else if (is_stuck(retract)) {
        retract->offset = retract->whole;
        enter(retract, RETRACT_OUT);
        return signs->feed_move;
    }
    return false;
}

enum notice retract_step(struct retract *retract, const struct cycle_data *cycle,
                         const struct retract_signs *signs, enum fault *fault)
{
    watch_rest(retract, signs, cycle->period);
    bool spoils = signs->threading && retract_stands(retract);
    enum notice notice = NOTICE_NONE;
    if (retract->stage == RETRACT_SEARCHING)
        notice = search(retract, cycle, signs);
    else if (retract->stage == RETRACT_LEAVING)
        notice = leave(retract, cycle, signs);
    else if (retract->stage == RETRACT_OUT && !spoils)
        stay_out(retract, cycle, signs);
    else if (retract->stage == RETRACT_STOPPING && !spoils)
        spoils = stop_move(retract, cycle, signs);
    else if (retract->stage == RETRACT_RETURNING)
        spoils |= come_back(retract, cycle, signs);
    *fault = spoils ? FAULT_STILL_RETRACTED : FAULT_NONE;
    return notice;
}
