// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/cycle/program_run.h"

#include "model/cycle/changeover.h"

#define SAME_BLANK 0.01 // mm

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

// A blank that was read wrongly must not clear any stock, so it replaces only one that it holds.
static bool outgrows(struct cylinder blank, const struct stock *stock)
{
    if (stock->source != STOCK_CYLINDER)
        return stock->source == STOCK_NONE;
    double thicker = blank.diameter / 2 - stock->cylinder, nearer = blank.face_z + stock->face;
    return thicker > SAME_BLANK || nearer > SAME_BLANK;
}

static struct cylinder hull(struct cylinder blank, const struct stock *stock)
{
    if (stock->source != STOCK_CYLINDER)
        return blank;
    double face = greater(blank.face_z, -stock->face);
    double end =
        lesser(blank.face_z - blank.length, -stock->face - (stock->cell_count - 1) * BLANK_PITCH);
    bool endless = blank.length == 0 || stock->endless || face - end > BLANK_MAX_LENGTH;
    return (struct cylinder){greater(blank.diameter, 2 * stock->cylinder), face,
                             endless ? 0 : face - end, lesser(blank.bore, 2 * stock->bore)};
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
    run->old_blank--;
    if (!outgrows(called, &state->stock))
        return;
    changeover_take_cylinder(state, config->setup, hull(called, &state->stock));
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
