// SPDX-License-Identifier: GPL-2.0-or-later
#include "rig/motion.h"

#include "model/base/pins.h"
#include "model/base/units.h"

#define TOP_SPEED 100.0 // mm/s

void motion_start(struct motion *motion, const struct rig_job *job)
{
    *motion = (struct motion){.job = job, .place = job->start, .knob = 1, .spindle_knob = 1};
    for (int i = 0; i < ADAPTIVE_DELAY; i++)
        motion->adaptive[i] = 1;
}

bool motion_done(const struct motion *motion)
{
    return motion->block == motion->job->block_count;
}

bool motion_feeding(const struct motion *motion)
{
    return motion->type == MOTION_FEED || motion->type == MOTION_ARC;
}

double motion_spindle(const struct motion *motion)
{
    const struct rig_job *job = motion->job;
    const struct block *block =
        &job->blocks[motion->block - (motion->block && motion_done(motion))];
    return job_block_spindle(job, block, motion->place.x) * motion->spindle_knob;
}

static void obey_operator(struct motion *motion)
{
    const struct rig_job *job = motion->job;
    motion->pause_left = greater(motion->pause_left - PERIOD, 0);
    if (motion->event < job->event_count && motion->travel >= job->events[motion->event].travel) {
        motion->knob = job->events[motion->event].knob;
        if (job->events[motion->event].spindle > 0)
            motion->spindle_knob = job->events[motion->event].spindle;
        motion->pause_left += job->events[motion->event++].pause;
    }
}

// What scales every move, rapids too.
static double common_scale(struct motion *motion, const struct motion_inputs *in)
{
    double late = motion->adaptive[0];
    for (int i = 1; i < ADAPTIVE_DELAY; i++)
        motion->adaptive[i - 1] = motion->adaptive[i];
    motion->adaptive[ADAPTIVE_DELAY - 1] = in->adaptive_feed;
    if (in->hold || motion->pause_left > 0)
        return 0;
    return motion->job->no_m52 ? 1 : late;
}

static double wanted_speed(const struct motion *motion, const struct block *block, double spindle,
                           double scale)
{
    if (block->kind == BLOCK_RAPID)
        return TOP_SPEED * scale;
    if (block->kind == BLOCK_THREAD)
        return job_block_speed(motion->job, block, spindle);
    return lesser(job_block_speed(motion->job, block, spindle) * motion->knob * scale, TOP_SPEED);
}

// The highest speed at the end of this block. Only two feed moves blend.
static double end_speed(const struct motion *motion, double spindle, double scale)
{
    const struct rig_job *job = motion->job;
    const struct block *block = &job->blocks[motion->block];
    const struct block *next = block + 1;
    if (!job->blended || motion->block + 1 == job->block_count || block->kind != BLOCK_FEED ||
        next->kind != BLOCK_FEED)
        return 0;
    double cosine = cos(block_heading(block, block->length) - block_heading(next, 0));
    double half_cosine = sqrt(clamp((1 + cosine) / 2, 0, 1 - 1e-12));
    double corner_radius = CORNER_TOLERANCE * half_cosine / (1 - half_cosine);
    return lesser(sqrt(job->truth.acceleration * lesser(corner_radius, next->length)),
                  wanted_speed(motion, next, spindle, scale));
}

static void move(struct motion *motion, const struct block *block, double spindle, double scale)
{
    // Under G64 LinuxCNC keeps half of the axes' acceleration back, for blending.
    bool halved = motion->job->blended && block->kind == BLOCK_FEED;
    double acceleration = motion->job->truth.acceleration * (halved ? 0.5 : 1);
    double step = acceleration * PERIOD;
    double left = block->length - motion->along;
    double end = end_speed(motion, spindle, scale);
    double can_stop = sqrt(square(end) + 2 * acceleration * left + square(step / 2)) - step / 2;
    double wanted = lesser(wanted_speed(motion, block, spindle, scale), greater(can_stop, end));
    motion->speed = clamp(wanted, motion->speed - step, motion->speed + step);
    double advance = end > 0 ? motion->speed * PERIOD : lesser(motion->speed * PERIOD, left);
    motion->along += advance;
    motion->type = MOTION_RAPID;
    if (block_feeds(block)) {
        motion->type = block->bend != 0 ? MOTION_ARC : MOTION_FEED;
        motion->travel += advance;
        motion->threading = block->kind == BLOCK_THREAD;
    }
    if (motion->along < block->length - 1e-7) {
        motion->place = block_place(block, motion->along);
        return;
    }
    motion->block++;
    motion->synchronised = false;
    motion->along = end > 0 ? greater(motion->along - block->length, 0) : 0;
    motion->place = end > 0 ? block_place(block + 1, motion->along) : block->to;
    if (end == 0)
        motion->speed = 0;
}

// A tool change is a dwell with the new tool's tip.
static void dwell(struct motion *motion, const struct block *block)
{
    motion->type = MOTION_NONE;
    motion->tool = block->tool;
    motion->place = block->to;
    motion->along += PERIOD;
    if (motion->along >= block->seconds) {
        motion->block++;
        motion->along = 0;
    }
}

static void await_index(struct motion *motion, bool found)
{
    motion->type = MOTION_FEED;
    motion->threading = true;
    motion->synchronised = motion->index_enable && found;
    motion->index_enable = !motion->synchronised;
}

void motion_step(struct motion *motion, const struct motion_inputs *in)
{
    obey_operator(motion);
    double scale = common_scale(motion, in);
    const struct block *block = &motion->job->blocks[motion->block];
    bool waiting =
        !motion_done(motion) && block_feeds(block) && !motion_feeding(motion) && !in->at_speed;
    if (motion_done(motion) || waiting)
        motion->type = MOTION_NONE;
    else if (block->kind == BLOCK_DWELL || block->kind == BLOCK_CHANGE)
        dwell(motion, block);
    else if (block->kind == BLOCK_THREAD && !motion->synchronised)
        await_index(motion, in->index_found);
    else
        move(motion, block, in->spindle, scale);
}
