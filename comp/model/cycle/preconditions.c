// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/cycle/preconditions.h"

#include "model/cycle/changeover.h"
#include "model/cycle/stock_update.h"

#define USUAL_AGE 0.04         // s; a watcher that nothing holds up has looked more lately
#define QUICKEST_TOUCH_OFF 0.4 // s
#define ROUNDING 1e-6          // mm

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
    return (struct offsets_seen){.g5x = {(in->work_x_offset - in->g92_x_offset) * mm,
                                         (in->work_z_offset - in->g92_z_offset) * mm},
                                 .g92 = {in->g92_x_offset * mm, in->g92_z_offset * mm},
                                 .system = in->work_system,
                                 .running = in->program_running};
}

// An old copy of the blank call measures the diameter from machine X0, and does not say its Z0.
static void check_old_call(struct state *state, const struct inputs *in)
{
    struct job *job = &state->job;
    job->call_lacks_axis = false;
    work_offsets_state(&state->work_offsets, 0, in->work_z_offset * job->mm_per_unit);
    if (fabs(in->work_x_offset * job->mm_per_unit) <= LARGEST_ALLOWANCE)
        return;
    stock_take_cylinder(&state->stock, (struct cylinder){.diameter = -1});
    latch_raise(&state->latch, FAULT_OLD_BLANK_CALL);
}

static void take_look(struct state *state, const struct inputs *in)
{
    if (state->job.call_lacks_axis)
        check_old_call(state, in);
    double axis = state->work_offsets.axis;
    struct stock_move move =
        work_offsets_follow(&state->work_offsets, offsets_seen(in, state->job.mm_per_unit));
    if (move.z == 0 && fabs(axis - state->work_offsets.axis) < ROUNDING)
        return;
    // A move that has begun meanwhile has been followed in the wrong place.
    state->track.count = 0;
    stock_shift(&state->stock, -move.z);
    if (move.guessed)
        stock_forget_cuts(&state->stock);
    changeover_forget_cut(state);
}

void preconditions_follow_offsets(struct state *state, struct cycle_data *cycle,
                                  const struct inputs *in)
{
    struct job *job = &state->job;
    double age = in->watch_alive ? in->watch_age * cycle->period : INFINITY;
    tool_check_step(&state->tool_check, in, job->mm_per_unit);
    cycle->place_known = cycle->watcher_heard = is_up_to_date(state, cycle, in);
    cycle->watcher_late = !cycle->watcher_heard && age > USUAL_AGE;
    cycle->override_off = in->watch_alive && cycle->place_known && !in->adaptive_feed_on;
    cycle->hold_masked = in->watch_alive && !in->feed_hold_on && !in->feed_inhibit_on;
    job->since_blank += cycle->period;
    // What it saw before the blank call must not undo what that call said.
    bool fresh = age < job->since_blank && age <= state->work_offsets.look_age;
    state->work_offsets.look_age = lesser(age, job->since_blank);
    bool sound = usable(in->work_x_offset) && usable(in->work_z_offset) &&
                 usable(in->g92_x_offset) && usable(in->g92_z_offset);
    state->work_offsets.unseen_stop |=
        cycle->spindle_stuck && state->work_offsets.look_age > QUICKEST_TOUCH_OFF;
    if (finds_center(in) && fresh && sound)
        take_look(state, in);
}

static enum fault offset_fault(const struct state *state)
{
    if (!state->tool_check.missing_g43)
        return FAULT_NONE;
    return state->job.assumed_tool != 0 ? FAULT_UNKNOWN_TOOL : FAULT_NO_G43;
}

static void check_tool(struct state *state, struct cycle_data *cycle)
{
    const struct job *job = &state->job;
    bool cuts = state->latch.in_charge && cycle->feeding && !cycle->spindle_stuck;
    bool nameless = job->tool == 0 && !job->governed;
    latch_raise_if(&state->latch, cuts && nameless && state->stock.source != STOCK_NONE,
                   FAULT_UNKNOWN_TOOL);
    latch_raise_if(&state->latch, cuts && job->governed && cycle->place_known, offset_fault(state));
    // The tip is then placed by the table, or by the offsets last seen. That is good enough to stop
    // a rapid, but not to cut by.
    cycle->place_known = cycle->rapid || (cycle->place_known && !state->tool_check.missing_g43);
}

void preconditions_check(struct state *state, struct cycle_data *cycle, const struct inputs *in)
{
    check_tool(state, cycle);
    struct part_signs signs = {.watched = in->watch_needed,
                               .attended = in->program_running && !in->program_paused,
                               .age = in->watch_age * cycle->period,
                               .homed = in->homed,
                               .same = in->stock_same};
    if (part_change_step(&state->part_change, cycle, signs))
        changeover_forget_cut(state);
}

void preconditions_guard_rapid(struct state *state, const struct cycle_data *cycle,
                               const struct inputs *in)
{
    // Until the machine is homed, only a blank in work coordinates is where it was said to be.
    bool placed = in->homed || state->work_offsets.holds_blank;
    if (!placed || !rapid_guard_step(&state->rapid_guard, cycle))
        return;
    latch_raise(&state->latch, offset_fault(state));
    latch_raise(&state->latch, FAULT_RAPID_INTO_STOCK);
}

static bool rests_on_place(enum fault fault)
{
    return fault == FAULT_NEVER_ROLLED || fault == FAULT_LIMIT_UNMET || fault == FAULT_TOO_DEEP ||
           fault == FAULT_UNEXPECTED_STOCK || fault == FAULT_METER_HIGH ||
           fault == FAULT_RAPID_INTO_STOCK;
}

void preconditions_defer_fault(struct state *state, const struct cycle_data *cycle,
                               enum fault before)
{
    // The watcher may yet say that a program is running, and has skipped its blank call.
    bool may_pass = rests_on_place(state->latch.fault) ||
                    (state->latch.fault == FAULT_NO_BLANK && state->run.has_blank);
    if (cycle->watcher_heard || before != FAULT_NONE || !may_pass)
        return;
    state->latch.fault = FAULT_NONE;
    state->latch.rapid_held = false;
    state->wait.stage = WAIT_HELD;
    state->unexpected = (struct unexpected_stock){0};
    state->stall_monitor = (struct stall_monitor){.entry = state->motion.distance};
}
