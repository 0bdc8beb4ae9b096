// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/cycle/program_run.h"

#include "model/cycle/changeover.h"

#define SAME_BLANK BLANK_PITCH // mm; a blank's length is kept no more finely

static struct work_frame work_frame(const struct state *state, const struct inputs *in)
{
    double mm = state->job.mm_per_unit;
    double x = (in->x_tool_offset + in->work_x_offset) * mm - state->offsets.radial;
    double z = (in->z_tool_offset + in->work_z_offset) * mm;
    return (struct work_frame){{state->offsets.axial - z, x * state->side}, state->side};
}

// As o<cupcut_blank> would state it.
static struct cylinder as_called(const struct program_blank *blank, const struct inputs *in,
                                 double mm)
{
    double x_zero = finds_center(in) ? 0 : 2 * (in->work_x_offset - in->x_center) * mm;
    return (struct cylinder){fabs(blank->diameter + x_zero), blank->face + in->work_z_offset * mm,
                             blank->length, blank->bore != 0 ? fabs(blank->bore + x_zero) : 0};
}

// A plain one.
static struct cylinder blank_in_force(const struct stock *stock)
{
    double length = stock->endless ? 0 : (stock->cell_count - 1) * BLANK_PITCH;
    return (struct cylinder){2 * stock->cylinder, -stock->face, length, 2 * stock->bore};
}

// mm of machine Z.
static double end_of(struct cylinder blank)
{
    return blank.length == 0 ? -INFINITY : blank.face_z - blank.length;
}

static bool holds(struct cylinder outer, struct cylinder inner)
{
    return inner.diameter <= outer.diameter + SAME_BLANK &&
           inner.face_z <= outer.face_z + SAME_BLANK &&
           end_of(inner) >= end_of(outer) - SAME_BLANK && inner.bore >= outer.bore - SAME_BLANK;
}

static struct cylinder hull(struct cylinder a, struct cylinder b)
{
    double face = greater(a.face_z, b.face_z), length = face - lesser(end_of(a), end_of(b));
    return (struct cylinder){greater(a.diameter, b.diameter), face,
                             length > BLANK_MAX_LENGTH ? 0 : length, lesser(a.bore, b.bore)};
}

// The program feeds though its blank call has not run, and no blank has been stated since the last
// program ended. What the skipped lines have cut is not known, so all of it may be there.
static void take_skipped_blank(struct state *state, struct cycle_data *cycle,
                               const struct config *config, const struct inputs *in)
{
    struct program_run *run = &state->run;
    const struct program_blank *blank = &config->path->blank;
    if (!cycle->feeding || state->stock.generation != run->old_blank || !in->program_running ||
        !cycle->watcher_heard || in->work_system != blank->work_system)
        return;
    double mm = state->job.mm_per_unit;
    struct cylinder called = as_called(blank, in, mm);
    run->old_blank--; // once in a run is enough
    // A blank that was read wrongly must not clear any stock, so it only adds to the one in force.
    bool is_plain = state->stock.source == STOCK_CYLINDER;
    struct cylinder old = blank_in_force(&state->stock);
    if (state->stock.source == STOCK_SHAPED || (is_plain && holds(old, called)))
        return;
    changeover_take_cylinder(state, config->setup, is_plain ? hull(old, called) : called);
    stock_forget_cuts(&state->stock);
    work_offsets_state(&state->work_offsets, in->work_x_offset * mm, in->work_z_offset * mm);
    cycle->stock_known = state->stock.source != STOCK_NONE;
    run->notice = NOTICE_BLANK_SKIPPED;
}

static void note_skipped_lines(struct state *state, const struct cycle_data *cycle)
{
    const struct path_piece *piece = path_piece_now(cycle);
    if (piece->tool != 0 && piece->tool != state->job.tool && state->job.tool != 0)
        state->run.notice = NOTICE_TOOL_SKIPPED;
    else if ((piece->flags & PIECE_M52) && cycle->override_off && state->job.governed)
        state->run.notice = NOTICE_M52_SKIPPED;
}

void program_run_step(struct state *state, struct cycle_data *cycle, const struct config *config,
                      const struct inputs *in)
{
    struct program_run *run = &state->run;
    if (in->watch_alive && run->running != in->program_running) {
        run->running = in->program_running;
        run->notice = NOTICE_NONE;
        run->old_blank = run->running ? run->old_blank : state->stock.generation;
    }
    const struct path_window *window = in->program_running ? config->path : NULL;
    run->has_blank = config->path && config->path->blank.diameter != 0;
    if (run->has_blank)
        take_skipped_blank(state, cycle, config, in);
    path_follower_step(&run->follower, cycle, window, work_frame(state, in));
    if (cycle->path)
        note_skipped_lines(state, cycle);
}
