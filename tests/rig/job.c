// SPDX-License-Identifier: GPL-2.0-or-later
#include "rig/job.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>

#include "model/base/units.h"
#include "settings/read.h"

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
}

static struct place last_place(const struct rig_job *job)
{
    return job->block_count ? job->blocks[job->block_count - 1].to : job->start;
}

static void add_block(struct rig_job *job, struct block block)
{
    assert(job->block_count < MAX_BLOCKS);
    block.from = last_place(job);
    block.length = hypot(block.to.x - block.from.x, block.to.z - block.from.z);
    if (block.length > 0 || block.kind == BLOCK_DWELL)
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
    add_block(job, (struct block){.kind = BLOCK_DWELL, .to = last_place(job), .seconds = seconds});
}

double job_feed_travel(const struct rig_job *job)
{
    double travel = 0;
    for (int i = 0; i < job->block_count; i++)
        if (job->blocks[i].kind == BLOCK_FEED)
            travel += job->blocks[i].length;
    return travel;
}

double job_spindle(const struct rig_job *job, double x)
{
    if (job->surface_speed == 0)
        return job->rpm * RPM;
    return lesser(job->surface_speed * METRE_PER_MINUTE / (TURN * x), job->rpm * RPM);
}

double job_block_speed(const struct rig_job *job, const struct block *block, double spindle)
{
    return block->feed * (job->per_minute ? job->rpm * RPM : spindle);
}

struct place block_place(const struct block *block, double along)
{
    double share = block->length > 0 ? along / block->length : 0;
    return (struct place){block->from.x + share * (block->to.x - block->from.x),
                          block->from.z + share * (block->to.z - block->from.z)};
}

void outline_add(struct outline *outline, double length, double diameter, double end_diameter)
{
    assert(outline->count < MAX_SECTIONS);
    outline->sections[outline->count++] = (struct plant_section){length, diameter, end_diameter};
}

double outline_length(const struct outline *outline)
{
    double length = 0;
    for (int i = 0; i < outline->count; i++)
        length += outline->sections[i].length;
    return length;
}
