// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/monitor/rapid_guard.h"

#include "model/measure/stock_query.h"

#define GRAZE 0.05    // mm that a rapid may graze
#define SPARE 2.0     // mm by which it is to stop short; a round edge takes that long to bite
#define STRAIGHT 1e-4 // radians a period
enum { STRAIGHT_PERIODS = 3 };

// mm of its way that the tool is bound to go unless it is stopped now. In a blend with the next
// move the heading says nothing of where it goes.
static double committed_travel(struct rapid_guard *guard, const struct cycle_data *cycle)
{
    double step = vec2_length(cycle->motion->step);
    struct vec2 heading = vec2_scale(cycle->motion->step, 1 / (step + 1e-300));
    // Motion turns to the next move's distance a period or two before it turns to its type.
    bool kept =
        vec2_dot(heading, guard->heading) > 1 - square(STRAIGHT) / 2 && cycle->to_go < guard->to_go;
    guard->to_go = cycle->to_go;
    guard->straight = kept ? (int32_t)lesser(guard->straight + 1, STRAIGHT_PERIODS) : 0;
    guard->heading = heading;
    double stopping = stopping_distance(cycle, step / cycle->period);
    return guard->straight < STRAIGHT_PERIODS ? 0 : lesser(stopping + SPARE, cycle->to_go);
}

// One that starts inside the blank, as after a new blank is stated, is free to leave it.
bool rapid_guard_step(struct rapid_guard *guard, const struct cycle_data *cycle)
{
    if (!cycle->rapid || !cycle->stock_known || !cycle->place_known) {
        guard->in_rapid = false;
        return false;
    }
    struct vec2 tip = cycle->motion->tip;
    bool fresh = !guard->in_rapid || cycle->motion->jumped;
    if (fresh || guard->least_overlap > 0) {
        double overlap = stock_sure_overlap(cycle, tip);
        guard->least_overlap = fresh ? overlap : lesser(guard->least_overlap, overlap);
    }
    guard->in_rapid = true;
    double travel = committed_travel(guard, cycle);
    struct vec2 ahead = vec2_add(tip, guard->heading, travel);
    return stock_sure_overlap(cycle, ahead) > guard->least_overlap + GRAZE;
}
