// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/control/move_end.h"

#include "model/cutting/rolling_speed.h"

#define SQUARE 0.005  // radians from an axis, within which a move does not slant
#define SAME_END 0.05 // mm
#define FARTHEST 1.0  // mm past the end; further on, the guess is too often wrong
#define SAME_WAY 0.05 // radians

struct demand planned_demand(const struct cycle_data *cycle, const struct chip_section *section,
                             double tip_radius)
{
    const struct cutter *cutter = cycle->cutter;
    double rolling = cycle->cut.rolling;
    if (!cutter_is_driven(cutter)) {
        double factor = cycle->cut.factor > 0 ? cycle->cut.factor : cutter->usual_factor;
        double balance = rolling_balance(cutter, section->pieces, section->count, factor);
        rolling = rolling_for_limits(cutter, tip_radius, balance);
    }
    struct edge_loads loads = edge_loads(cutter, section->pieces, section->count, rolling);
    return demand_of(&loads, section->top_chip);
}

static struct vec2 nearest_axis(struct vec2 heading)
{
    if (fabs(heading.axial) > fabs(heading.radial))
        return (struct vec2){copysign(1, heading.axial), 0};
    return (struct vec2){0, copysign(1, heading.radial)};
}

bool move_end_look(struct move_end *end, const struct cycle_data *cycle, double reach)
{
    const struct tool_motion *motion = cycle->motion;
    double distance = motion->distance + cycle->to_go;
    bool slants = lesser(fabs(motion->heading.axial), fabs(motion->heading.radial)) > SQUARE;
    // Without M52 a guess could not slow the feed, but only stop it.
    if (!slants || cycle->override_off || !cycle->feeding || cycle->to_go == 0 ||
        cycle->to_go > reach) {
        // It stays in force until the probes have been renewed for the move that followed.
        end->touches &= motion->distance < end->distance + SAME_END;
        return false;
    }
    if (fabs(distance - end->distance) < SAME_END &&
        fabs(vec2_cross(motion->heading, end->heading)) < SAME_WAY)
        return false;
    struct vec2 next = nearest_axis(motion->heading);
    // The probes cannot brake for what the next move meets before it has gone this far.
    double unbraked =
        motion->speed * override_delay(cycle) + square(motion->speed) / (2 * braking(cycle));
    struct vec2 tip = vec2_add(vec2_add(motion->tip, motion->heading, cycle->to_go), next,
                               clamp(unbraked, SAME_END, FARTHEST));
    struct engagement engagement = stock_engagement(cycle, load_bound(cycle), tip, next);
    struct chip_section section;
    chip_section_build(&section, cycle->cutter, &engagement, spindle_rate(cycle));
    *end = (struct move_end){
        .touches = section.count > 0, .distance = distance, .heading = motion->heading};
    if (end->touches)
        end->demand = planned_demand(cycle, &section, tip.radial);
    return true;
}
