// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/measure/tool_motion.h"

#define TOP_SPEED 3000.0      // mm/s; a faster step is a jump
#define COARSEST_STEP 0.005   // mm; assumed of the position until it shows a finer one
#define SPEED_LAG 0.004       // s
#define MARK_TURNS (1.0 / 32) // of the spindle between marks; so the ring holds two turns

static void note_resolution(struct tool_motion *motion, struct vec2 step)
{
    if (step.axial != 0)
        motion->least_step = lesser(motion->least_step, fabs(step.axial));
    if (step.radial != 0)
        motion->least_step = lesser(motion->least_step, fabs(step.radial));
    motion->resolution =
        motion->least_step + greater(motion->axial_filter.tremble, motion->radial_filter.tremble);
}

static void restart_heading(struct tool_motion *motion)
{
    motion->has_heading = false;
    motion->stride_start = motion->baseline[0] = motion->baseline[1] = motion->tip;
}

// A long baseline averages out a coarse position; a corner cuts it short.
static void update_heading(struct tool_motion *motion)
{
    struct vec2 stride = vec2_from_to(motion->stride_start, motion->tip);
    double shortest = greater(4 * motion->resolution, motion->has_heading ? 0.002 : 0.0002);
    if (vec2_dot(stride, stride) < square(shortest))
        return;
    double aside = stride.axial * motion->heading.radial - stride.radial * motion->heading.axial;
    if (vec2_dot(stride, motion->heading) <= 0 || fabs(aside) > 2.5 * motion->resolution + 0.0005)
        motion->baseline[0] = motion->baseline[1] = motion->stride_start;

    double baseline = greater(0.02, 150 * motion->resolution);
    struct vec2 line = vec2_from_to(motion->baseline[0], motion->tip);
    motion->heading = vec2_scale(line, 1 / (vec2_length(line) + 1e-300));
    motion->has_heading = true;
    motion->stride_start = motion->tip;
    if (vec2_length(vec2_from_to(motion->baseline[1], motion->tip)) > baseline) {
        motion->baseline[0] = motion->baseline[1];
        motion->baseline[1] = motion->tip;
    }
}

static struct vec2 filter_position(struct tool_motion *motion, struct vec2 reading, bool feeding,
                                   double period)
{
    if (motion->jumped) {
        position_filter_restart(&motion->axial_filter, reading.axial);
        position_filter_restart(&motion->radial_filter, reading.radial);
    }
    return (struct vec2){
        position_filter_step(&motion->axial_filter, reading.axial, feeding, period),
        position_filter_step(&motion->radial_filter, reading.radial, feeding, period)};
}

void tool_motion_step(struct tool_motion *motion, struct vec2 reading, bool shifted, bool feeding,
                      double period)
{
    struct vec2 leap = vec2_from_to(motion->tip, reading);
    motion->jumped =
        !motion->started || shifted || vec2_dot(leap, leap) > square(TOP_SPEED * period);
    struct vec2 tip = filter_position(motion, reading, feeding, period);
    struct vec2 step = vec2_from_to(motion->tip, tip);
    if (!motion->started)
        motion->resolution = motion->least_step = COARSEST_STEP;
    motion->started = true;
    motion->tip = tip;
    motion->step = motion->jumped ? (struct vec2){0, 0} : step;
    motion->advance = 0;
    if (!motion->jumped)
        note_resolution(motion, step);
    if (motion->jumped || !feeding) {
        restart_heading(motion);
    } else {
        update_heading(motion);
        motion->travel = vec2_add(motion->travel, step, 1);
        motion->advance = motion->has_heading ? vec2_dot(step, motion->heading) : 0;
        motion->distance += motion->advance;
    }
    follow(&motion->speed, motion->advance / period, SPEED_LAG, period);
}

double tool_motion_gain(const struct tool_motion *motion, double period)
{
    return greater((motion->advance - motion->resolution) / period - motion->speed, 0) / SPEED_LAG;
}

static struct motion_mark *mark(struct tool_motion *motion, uint32_t index)
{
    return &motion->marks[index % MOTION_MARKS];
}

// The travel at an earlier spindle angle. Before the first mark the tool is taken to have rested.
static struct vec2 travel_at(struct tool_motion *motion, double turns)
{
    while (motion->next - motion->oldest > 1 && mark(motion, motion->oldest + 1)->turns <= turns)
        motion->oldest++;
    const struct motion_mark *before = mark(motion, motion->oldest);
    if (turns <= before->turns || motion->next - motion->oldest < 2)
        return before->travel;
    const struct motion_mark *after = mark(motion, motion->oldest + 1);
    double share = (turns - before->turns) / (after->turns - before->turns);
    return vec2_add(before->travel, vec2_from_to(before->travel, after->travel), share);
}

void tool_motion_track_feed(struct tool_motion *motion, const struct encoder *spindle)
{
    // Only at a count is the spindle's angle known, so only then do angle and travel belong
    // together.
    if (spindle->gained == 0)
        return;
    if (motion->next == motion->oldest ||
        spindle->turns - mark(motion, motion->next - 1)->turns >= MARK_TURNS)
        *mark(motion, motion->next++) = (struct motion_mark){spindle->turns, motion->travel};
    motion->feed = vec2_from_to(travel_at(motion, spindle->turns - 1), motion->travel);
}
