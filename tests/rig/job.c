// SPDX-License-Identifier: GPL-2.0-or-later
#include "rig/job.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>

#include "model/base/units.h"
#include "settings/read.h"

#define CHANGE_TIME 0.3 // s

void job_begin(struct rig_job *job, const char *name)
{
    memset(job, 0, sizeof *job);
    snprintf(job->name, sizeof job->name, "%s", name);
    tool_settings_defaults(&job->truth);
    job->truth.acceleration = 500;
    plant_inputs_initialise(&job->lathe);
}

void job_state_truly(struct rig_job *job)
{
    job->stated = job->truth;
    job->stated_blank = job->blank;
    for (struct rig_tool *tool = job->tools; tool < job->tools + job->tool_count; tool++) {
        tool->stated = tool->truth;
        tool->row = tool->shape;
    }
}

struct place job_last_place(const struct rig_job *job)
{
    return job->block_count ? job->blocks[job->block_count - 1].to : job->start;
}

static void add_block(struct rig_job *job, struct block block)
{
    assert(job->block_count < MAX_BLOCKS);
    block.from = job_last_place(job);
    block.speed = job->speed;
    if (block.kind != BLOCK_CHANGE && job->block_count)
        block.tool = job->blocks[job->block_count - 1].tool;
    block.length = hypot(block.to.x - block.from.x, block.to.z - block.from.z);
    if (block.bend != 0)
        block.length = 2 * asin(clamp(block.length * block.bend / 2, -1, 1)) / block.bend;
    if (block.length > 0 || block.seconds > 0)
        job->blocks[job->block_count++] = block;
}

void job_rapid(struct rig_job *job, double x, double z)
{
    add_block(job, (struct block){.kind = BLOCK_RAPID, .to = {x, z}});
}

void job_feed(struct rig_job *job, double x, double z, double feed)
{
    add_block(job, (struct block){.kind = BLOCK_FEED, .to = {x, z}, .feed = feed});
}

void job_dwell(struct rig_job *job, double seconds)
{
    add_block(job,
              (struct block){.kind = BLOCK_DWELL, .to = job_last_place(job), .seconds = seconds});
}

void job_arc(struct rig_job *job, double x, double z, double radius, double feed)
{
    add_block(job,
              (struct block){.kind = BLOCK_FEED, .to = {x, z}, .feed = feed, .bend = 1 / radius});
}

void job_thread(struct rig_job *job, double x, double z, double pitch)
{
    add_block(job, (struct block){.kind = BLOCK_THREAD, .to = {x, z}, .feed = pitch});
}

struct rig_tool *job_add_tool(struct rig_job *job, int number, enum scheme scheme)
{
    assert(job->tool_count < MAX_TOOLS);
    struct rig_tool *tool = &job->tools[job->tool_count++];
    *tool = (struct rig_tool){.number = number, .governed = true, .truth = job->truth};
    tool->truth.scheme = scheme;
    return tool;
}

void job_change_tool(struct rig_job *job, const struct rig_tool *tool)
{
    const struct rig_tool *old =
        &job->tools[job->block_count ? job->blocks[job->block_count - 1].tool : 0];
    struct place tip = job_last_place(job);
    double x = (old->rear ? -tip.x : tip.x) + old->offset.x - tool->offset.x;
    add_block(job,
              (struct block){.kind = BLOCK_CHANGE,
                             .to = {tool->rear ? -x : x, tip.z + old->offset.z - tool->offset.z},
                             .seconds = CHANGE_TIME,
                             .tool = (int)(tool - job->tools)});
}

struct rig_tool job_tool(const struct rig_job *job, int index)
{
    if (job->tool_count)
        return job->tools[index];
    return (struct rig_tool){.number = 1,
                             .governed = true,
                             .rear = job->rear_post,
                             .truth = job->truth,
                             .stated = job->stated};
}

bool job_is_fully_described(const struct rig_job *job)
{
    for (const struct rig_tool *t = job->tools; t < job->tools + job->tool_count; t++) {
        bool by_table = t->truth.scheme == SCHEME_INSERT && t->truth.drill_diameter == 0;
        if (by_table && (!job->watched || t->row.front_angle != t->shape.front_angle))
            return false;
    }
    for (int i = 0; i < job->block_count; i++)
        if (job->blocks[i].kind == BLOCK_THREAD)
            return false;
    return true;
}

double job_feed_travel(const struct rig_job *job)
{
    double travel = 0;
    for (int i = 0; i < job->block_count; i++)
        if (block_feeds(&job->blocks[i]))
            travel += job->blocks[i].length;
    return travel;
}

static double spindle_at(struct spindle_speed speed, double x)
{
    if (speed.surface_speed == 0)
        return speed.rpm * RPM;
    return lesser(speed.surface_speed * METRE_PER_MINUTE / (TURN * fabs(x)), speed.rpm * RPM);
}

static struct spindle_speed speed_of(const struct rig_job *job, const struct block *block)
{
    return block->speed.rpm > 0 ? block->speed
                                : (struct spindle_speed){job->rpm, job->surface_speed};
}

double job_spindle(const struct rig_job *job, double x)
{
    return spindle_at((struct spindle_speed){job->rpm, job->surface_speed}, x);
}

double job_block_spindle(const struct rig_job *job, const struct block *block, double x)
{
    return spindle_at(speed_of(job, block), x);
}

double job_block_speed(const struct rig_job *job, const struct block *block, double spindle)
{
    bool per_minute = job->per_minute && block->kind != BLOCK_THREAD;
    return block->feed * (per_minute ? speed_of(job, block).rpm * RPM : spindle);
}

double block_heading(const struct block *block, double along)
{
    return atan2(block->to.x - block->from.x, block->to.z - block->from.z) +
           block->bend * (along - block->length / 2);
}

struct place block_place(const struct block *block, double along)
{
    if (block->bend != 0) {
        double chord = 2 * sin(along * block->bend / 2) / block->bend;
        double heading = block_heading(block, along / 2);
        return (struct place){block->from.x + chord * sin(heading),
                              block->from.z + chord * cos(heading)};
    }
    double share = block->length > 0 ? along / block->length : 0;
    return (struct place){block->from.x + share * (block->to.x - block->from.x),
                          block->from.z + share * (block->to.z - block->from.z)};
}

bool block_feeds(const struct block *block)
{
    return block->kind == BLOCK_FEED || block->kind == BLOCK_THREAD;
}

struct table_row table_row_mirrored(struct table_row row)
{
    static const int orientations[] = {0, 4, 3, 2, 1, 5, 8, 7, 6, 9};
    return (struct table_row){row.diameter, fmod(360 - row.front_angle, 360),
                              fmod(360 - row.back_angle, 360), orientations[row.orientation]};
}

void outline_add(struct outline *outline, double length, double diameter, double end_diameter)
{
    assert(outline->count < MAX_SECTIONS);
    outline->sections[outline->count++] = (struct plant_section){length, diameter, end_diameter, 0};
}

void outline_bore(struct outline *outline, double diameter)
{
    for (int i = 0; i < outline->count; i++)
        outline->sections[i].bore = diameter;
}

double outline_length(const struct outline *outline)
{
    double length = 0;
    for (int i = 0; i < outline->count; i++)
        length += outline->sections[i].length;
    return length;
}
