// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/cycle/preconditions.h"

#include "model/cycle/changeover.h"
#include "model/cycle/stock_update.h"

// Offsets and M52 change only while the axes rest. So the watcher's word holds for a move if it
// looked after the last rest, however long ago that was.
static bool is_up_to_date(struct state *state, const struct cycle_data *cycle,
                          const struct inputs *in)
{
    bool resting = in->motion_type == MOTION_NONE;
    state->since_rest = resting ? 0 : state->since_rest + cycle->period;
    if (!in->watch_needed)
        return true;
    double age = in->watch_age * cycle->period;
    bool now = in->watch_alive && (resting || age < state->since_rest);
    state->watched_move = !resting && (state->watched_move || now);
    return now || state->watched_move;
}

static struct offsets_seen offsets_seen(const struct inputs *in, double mm)
{
    return (struct offsets_seen){.x = in->work_x_offset * mm,
                                 .z = in->work_z_offset * mm,
                                 .system = in->work_system,
                                 .shifted = in->work_z_shifted,
                                 .running = in->program_running};
}

void preconditions_follow_offsets(struct state *state, struct cycle_data *cycle,
                                  const struct inputs *in)
{
    struct job *job = &state->job;
    cycle->place_known = cycle->watcher_heard = is_up_to_date(state, cycle, in);
    cycle->override_off = in->watch_alive && cycle->place_known && !in->adaptive_feed_on;
    cycle->hold_masked = in->watch_alive && !in->feed_hold_on && !in->feed_inhibit_on;
    job->since_blank += cycle->period;
    // What it saw before the blank call must not undo what that call said.
    bool newer = in->watch_alive && in->watch_age * cycle->period < job->since_blank;
    if (!finds_center(in) || !newer || !usable(in->work_x_offset) || !usable(in->work_z_offset))
        return;
    struct offsets_seen seen = offsets_seen(in, job->mm_per_unit);
    // An old copy of the blank call measures the diameter from machine X0.
    if (job->call_lacks_axis && fabs(seen.x) > LARGEST_ALLOWANCE)
        stock_take_cylinder(&state->stock, (struct cylinder){.diameter = -1});
    latch_raise_if(&state->latch, job->call_lacks_axis && fabs(seen.x) > LARGEST_ALLOWANCE,
                   FAULT_OLD_BLANK_CALL);
    if (job->call_lacks_axis)
        state->work_offsets.last = seen;
    job->call_lacks_axis = false;

    double axis = state->work_offsets.axis;
    double moved = work_offsets_follow(&state->work_offsets, seen);
    if (moved == 0 && axis == state->work_offsets.axis)
        return;
    // A move that has begun meanwhile has been followed in the wrong place.
    state->track.count = 0;
    stock_shift(&state->stock, -moved);
    changeover_forget_cut(state);
}

static void check_tool(struct state *state, struct cycle_data *cycle, const struct inputs *in)
{
    const struct job *job = &state->job;
    tool_check_step(&state->tool_check, in, job->mm_per_unit);
    bool cuts = state->latch.in_charge && cycle->feeding && !cycle->spindle_stuck;
    bool nameless = job->tool == 0 && !job->governed;
    latch_raise_if(&state->latch, cuts && nameless && state->stock.source != STOCK_NONE,
                   FAULT_UNKNOWN_TOOL);
    latch_raise_if(&state->latch,
                   cuts && job->governed && cycle->place_known && state->tool_check.missing_g43,
                   job->tool == in->tool_number ? FAULT_NO_G43 : FAULT_UNKNOWN_TOOL);
    cycle->place_known &= !state->tool_check.missing_g43;
}

void preconditions_check(struct state *state, struct cycle_data *cycle, const struct inputs *in)
{
    check_tool(state, cycle, in);
    struct part_signs signs = {.watched = in->watch_needed,
                               .attended = in->program_running && !in->program_paused,
                               .age = in->watch_age * cycle->period,
                               .homed = in->homed,
                               .same = in->stock_same};
    if (part_change_step(&state->part_change, cycle, signs))
        changeover_forget_cut(state);
}
