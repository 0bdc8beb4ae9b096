// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/measure/tool_motion.h"

#define TOP_SPEED 3000.0      // mm/s; a faster step is a jump
#define COARSEST_STEP 0.005   // mm; assumed of the position until it shows a finer one
#define SPEED_LAG 0.004       // s
#define MARK_TURNS (1.0 / 32) // of the spindle between marks; so the ring holds two turns

static void note_resolution(struct path *path, struct vec2 step)
{
    if (step.axial != 0)
        path->least_step = lesser(path->least_step, fabs(step.axial));
    if (step.radial != 0)
        path->least_step = lesser(path->least_step, fabs(step.radial));
    path->resolution =
        path->least_step + greater(path->axial_scale.tremble, path->radial_scale.tremble);
}

static void restart_heading(struct path *path)
{
    path->has_heading = false;
    path->stride_start = path->baseline[0] = path->baseline[1] = path->tip;
}

// A long baseline averages out a coarse position; a corner cuts it short.
static void update_heading(struct path *path)
{
    struct vec2 stride = vec2_from_to(path->stride_start, path->tip);
    double shortest = greater(4 * path->resolution, path->has_heading ? 0.002 : 0.0002);
    if (vec2_dot(stride, stride) < square(shortest))
        return;
    double aside = stride.axial * path->heading.radial - stride.radial * path->heading.axial;
    if (vec2_dot(stride, path->heading) <= 0 || fabs(aside) > 2.5 * path->resolution + 0.0005)
        path->baseline[0] = path->baseline[1] = path->stride_start;

    double baseline = greater(0.02, 150 * path->resolution);
    struct vec2 line = vec2_from_to(path->baseline[0], path->tip);
    path->heading = vec2_scale(line, 1 / (vec2_length(line) + 1e-300));
    path->has_heading = true;
    path->stride_start = path->tip;
    if (vec2_length(vec2_from_to(path->baseline[1], path->tip)) > baseline) {
        path->baseline[0] = path->baseline[1];
        path->baseline[1] = path->tip;
    }
}

static struct vec2 read_scales(struct path *path, struct vec2 reading, bool feeding, double period)
{
    if (path->jumped) {
        scale_seat(&path->axial_scale, reading.axial);
        scale_seat(&path->radial_scale, reading.radial);
    }
    return (struct vec2){scale_read(&path->axial_scale, reading.axial, feeding, period),
                         scale_read(&path->radial_scale, reading.radial, feeding, period)};
}

void path_step(struct path *path, struct vec2 reading, bool shifted, bool feeding, double period)
{
    struct vec2 leap = vec2_from_to(path->tip, reading);
    path->jumped = !path->started || shifted || vec2_dot(leap, leap) > square(TOP_SPEED * period);
    struct vec2 tip = read_scales(path, reading, feeding, period);
    struct vec2 step = vec2_from_to(path->tip, tip);
    if (!path->started)
        path->resolution = path->least_step = COARSEST_STEP;
    path->started = true;
    path->tip = tip;
    path->advance = 0;
    if (!path->jumped)
        note_resolution(path, step);
    if (path->jumped || !feeding) {
        restart_heading(path);
    } else {
        update_heading(path);
        path->travel = vec2_add(path->travel, step, 1);
        path->advance = path->has_heading ? vec2_dot(step, path->heading) : 0;
        path->distance += path->advance;
    }
    follow(&path->speed, path->advance / period, SPEED_LAG, period);
}

static struct path_mark *mark(struct path *path, uint32_t index)
{
    return &path->marks[index % PATH_MARKS];
}

// The travel at an earlier spindle angle. Before the first mark the tool is taken to have rested.
static struct vec2 travel_at(struct path *path, double turns)
{
    while (path->next - path->oldest > 1 && mark(path, path->oldest + 1)->turns <= turns)
        path->oldest++;
    const struct path_mark *before = mark(path, path->oldest);
    if (turns <= before->turns || path->next - path->oldest < 2)
        return before->travel;
    const struct path_mark *after = mark(path, path->oldest + 1);
    double share = (turns - before->turns) / (after->turns - before->turns);
    return vec2_add(before->travel, vec2_from_to(before->travel, after->travel), share);
}

void path_track_feed(struct path *path, const struct encoder *spindle)
{
    // Only at a count is the spindle's angle known, so only then do angle and travel belong
    // together.
    if (spindle->gained == 0)
        return;
    if (path->next == path->oldest ||
        spindle->turns - mark(path, path->next - 1)->turns >= MARK_TURNS)
        *mark(path, path->next++) = (struct path_mark){spindle->turns, path->travel};
    path->feed = vec2_from_to(travel_at(path, spindle->turns - 1), path->travel);
}
