// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/control/move_end.h"

#include "model/measure/path_follower.h"

#define SQUARE 0.005  // radians from an axis, within which a move does not slant
#define SAME_END 0.05 // mm
#define FARTHEST 1.0  // mm past the end; further on, the guess is too often wrong
#define SAME_WAY 0.05 // radians

static struct vec2 nearest_axis(struct vec2 heading)
{
    if (fabs(heading.axial) > fabs(heading.radial))
        return (struct vec2){copysign(1, heading.axial), 0};
    return (struct vec2){0, copysign(1, heading.radial)};
}

static bool must_guard(enum sequel sequel, const struct cycle_data *cycle)
{
    struct vec2 heading = cycle->motion->heading;
    enum path_junction junction = cycle->path ? path_junction_ahead(cycle) : JUNCTION_UNFORESEEN;
    // Anywhere else the probes go straight on themselves, or very nearly.
    if (sequel == SEQUEL_STRAIGHT_ON)
        return junction == JUNCTION_CORNER;
    return junction != JUNCTION_SMOOTH &&
           lesser(fabs(heading.axial), fabs(heading.radial)) > SQUARE;
}

static void look(struct move_end *end, enum sequel sequel, const struct cycle_data *cycle)
{
    const struct tool_motion *motion = cycle->motion;
    // The probes cannot brake for what the next move meets before it has gone this far.
    double unbraked = stopping_distance(cycle, motion->speed);
    bool straight = sequel == SEQUEL_STRAIGHT_ON;
    struct vec2 next = straight ? motion->heading : nearest_axis(motion->heading);
    struct vec2 tip = vec2_add(vec2_add(motion->tip, motion->heading, cycle->to_go), next,
                               straight ? unbraked + tolerance_ahead(cycle)
                                        : clamp(unbraked, SAME_END, FARTHEST));
    struct engagement engagement = stock_engagement(cycle, load_bound(cycle), tip, next);
    struct chip_section section;
    chip_section_build(&section, cycle->cutter, &engagement, spindle_rate(cycle));
    *end = (struct move_end){.touches = section.count > 0,
                             .distance = motion->distance + cycle->to_go,
                             .heading = motion->heading};
    if (end->touches)
        end->demand = planned_demand(cycle, &section, tip.radial);
}

bool move_end_look(struct move_end ends[SEQUEL_COUNT], const struct cycle_data *cycle, double reach)
{
    const struct tool_motion *motion = cycle->motion;
    // Without M52 a guess could not slow the feed, but only stop it.
    bool in_sight =
        !cycle->override_off && cycle->feeding && cycle->to_go > 0 && cycle->to_go <= reach;
    for (enum sequel sequel = 0; sequel < SEQUEL_COUNT; sequel++) {
        struct move_end *end = &ends[sequel];
        if (!in_sight || !must_guard(sequel, cycle)) {
            // It stays in force until the probes have been renewed for the move that followed.
            end->touches &= motion->distance < end->distance + SAME_END;
        } else if (fabs(motion->distance + cycle->to_go - end->distance) >= SAME_END ||
                   fabs(vec2_cross(motion->heading, end->heading)) >= SAME_WAY) {
            look(end, sequel, cycle);
            return true;
        }
    }
    return false;
}
