// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/cycle/stock_update.h"

// Whether all that the tool sweeps is certainly gone.
static bool cuts_for_certain(const struct state *state, const struct cycle_data *cycle)
{
    // A thread leaves its crest. And LinuxCNC's tool 0 is any tool at all, with no offsets.
    return cycle->place_known && !state->thread.cutting &&
           (state->job.governed || state->job.tool != 0);
}

static void remove_stroke(struct state *state, const struct blank *blank, struct stroke *stroke,
                          enum stroke_part part)
{
    stroke->feed = vec2_length(state->motion.feed);
    const struct cutter *cutter = &state->job.cutter;
    bool certain = state->track_is_certain && (part & STROKE_MAY);
    const bool cuts[BOUND_COUNT] = {[BOUND_MAY] = certain,
                                    [BOUND_MUST] = part & STROKE_MUST,
                                    [BOUND_NEW_PART] = certain && state->stock.unsure};
    state->stock.in_doubt |= !state->track_is_certain;
    if (state->track_is_certain ? cutter_shape_is_guessed(cutter) : !state->track_is_thread)
        stock_note_unseen_cut(&state->stock);
    for (enum stock_bound bound = 0; bound < BOUND_COUNT; bound++)
        if (cuts[bound])
            cutter_scheme(cutter)->remove(&(struct stock_view){&state->stock, blank, bound}, cutter,
                                          stroke);
}

void stock_update_finish(struct state *state, const struct blank *blank)
{
    struct stroke stroke;
    for (int i = 0; i < TRACK_CORNERS && track_take_rest(&state->track, &stroke); i++)
        remove_stroke(state, blank, &stroke, STROKE_WHOLE);
}

// A feed move cuts, and so does a jog or the wheel for as long as it moves. A rapid is no cut, and
// one that passes through the stock only in memory must not clear it.
static bool is_cutting_move(const struct state *state, const struct cycle_data *cycle)
{
    struct vec2 step = vec2_from_to(state->track.tip, cycle->motion->tip);
    bool has_swept = state->track.count > 1 || state->track.reach > 0;
    return cycle->feeding || (!cycle->rapid && (vec2_dot(step, step) > 0 || !has_swept));
}

void stock_update_step(struct state *state, const struct cycle_data *cycle)
{
    const struct tool_motion *motion = cycle->motion;
    bool stopped = state->latch.in_charge && state->latch.fault != FAULT_NONE;
    bool may_cut = !cycle->spindle_stuck && !stopped && is_cutting_move(state, cycle);
    bool cuts = may_cut && state->stock.source != STOCK_NONE;
    if (may_cut && !cuts && cycle->feeding)
        stock_note_unseen_cut(&state->stock);
    // A stroke waits until the tool is past it, and the watcher has mostly looked by then. So only
    // a loss of certainty ends the track.
    bool certain = cuts_for_certain(state, cycle);
    bool thread_ended = state->track_is_thread && !state->thread.cutting;
    if (state->track.count > 0 &&
        (!cuts || motion->jumped || thread_ended || certain < state->track_is_certain))
        stock_update_finish(state, cycle->blank);
    if (!cuts)
        return;
    state->track_is_certain = certain;
    state->track_is_thread = state->thread.cutting;
    track_extend(&state->track, motion->tip, motion->resolution);
    struct stroke stroke;
    enum stroke_part part = track_take(&state->track, cycle->schedule.removal, &stroke);
    if (part != STROKE_NONE)
        remove_stroke(state, cycle->blank, &stroke, part);
}
