// SPDX-License-Identifier: GPL-2.0-or-later
#include "rig/known_path.h"

#include <assert.h>
#include <unistd.h>

#include "rig/draw.h"
#include "rig/motion.h"

enum { WATCH_PERIODS = 30 }; // between the looks of a watcher on a busy computer

static FILE *file;

static struct xz joints(const struct rig_job *job, const struct block *block, struct place place)
{
    double x = job_tool(job, block->tool).rear ? -place.x : place.x;
    return (struct xz){x + job->lathe.x_center * job->lathe.mm_per_unit, place.z};
}

static struct program_step step_of(const struct rig_job *job, const struct block *block)
{
    struct rig_tool tool = job_tool(job, block->tool);
    double spindle = job_block_spindle(job, block, block->from.x);
    double heading = block_heading(block, 0), radius = block->bend != 0 ? 1 / block->bend : 0;
    struct place centre = {block->from.x + radius * cos(heading),
                           block->from.z - radius * sin(heading)};
    return (struct program_step){
        .kind = block->kind == BLOCK_FEED ? STEP_FEED : STEP_RAPID,
        .modes = {.spindle.speed = spindle,
                  .feed = job->per_minute ? job_block_speed(job, block, spindle) : block->feed,
                  .tolerance = CORNER_TOLERANCE,
                  .path_control = job->blended ? PATH_BLENDED : PATH_EXACT_STOP,
                  .per_turn = !job->per_minute,
                  .adaptive_feed = !job->no_m52},
        .path = {.from = joints(job, block, block->from),
                 .to = joints(job, block, block->to),
                 .centre = joints(job, block, centre),
                 .angle = block->bend * block->length * (tool.rear ? -1 : 1)}};
}

// Edits that would release the feed if they were believed: a lower F, a shallower cut, and a move
// that leaves the stock halfway, or at its end.
static void add_spoilt(struct piece_writer *writer, struct program_step step, struct plan *plan)
{
    struct step_path *path = &step.path;
    int edit = step.kind == STEP_FEED ? (int)between(plan, 0, 5) : 0;
    if (edit == 1)
        step.modes.feed *= between(plan, 0.1, 0.8);
    if (edit == 2) {
        double shift = ONE_OF(plan, 0.015, 0.05, 1) * ONE_OF(plan, 1, -1);
        path->from.x += shift;
        path->to.x += shift;
        path->centre.x += shift;
    }
    if (edit == 3) {
        double share = between(plan, 0.2, 0.98);
        path->to = path_place(path, share);
        path->angle *= share;
    }
    pieces_add(writer, &step);
    if (edit < 3)
        return;
    struct xz away = {path->to.x + ONE_OF(plan, 5, -5), path->to.z + between(plan, -5, 5)};
    *path = (struct step_path){.from = path->to, .to = away};
    pieces_add(writer, &step);
    writer->feeding = false;
}

void known_path_begin(struct path_window *window, const struct rig_job *job)
{
    if (file)
        fclose(file);
    file = tmpfile();
    assert(file);
    struct piece_writer writer = {.file = file, .acceleration = job->truth.acceleration};
    struct plan plan = {.dice = {1, job->lathe.load_seed, job->block_count}};
    for (int i = 0; i < job->block_count && job->watched && job->reading != READING_NONE; i++) {
        struct program_step step = step_of(job, &job->blocks[i]);
        if (job->reading == READING_WRONG)
            add_spoilt(&writer, step, &plan);
        else
            pieces_add(&writer, &step);
    }
    fflush(file);
    window->reading++;
    pieces_read_window(fileno(file), 0, window);
}

void known_path_step(struct path_window *window, const struct path_follower *follower, long periods)
{
    if (periods % WATCH_PERIODS == 0)
        pieces_slide_window(fileno(file), follower, window);
}
