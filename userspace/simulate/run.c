// SPDX-License-Identifier: GPL-2.0-or-later
#include "simulate/run.h"

#include <stdlib.h>

#include "simulate/pins.h"
#include "simulate/verdicts.h"
#include "watch/tool_table.h"

// The INI does not say how fast a spindle gathers speed. These are the figures of sim_cupcut.
#define SPINDLE_RAMP 25.0 // turns/s2
#define AT_SPEED 0.02
#define TASK_DELAY 0.02   // s for which the axes rest when LinuxCNC waits for them
#define LONGEST_WAIT 5.0  // s of a dwell that are stepped; after that nothing changes
#define ARRIVED 1e-7      // mm
#define FASTEST_RPM 30000 // for G96 with no D, on a machine that names no top speed

static double commanded_spindle(const struct run *run)
{
    const struct spindle_command *command = &run->step->modes.spindle;
    double speed = lesser(command->speed, run->most_spindle);
    double circle = TURN * fabs(run->place.x - command->axis);
    return command->surface > 0 && circle * speed > command->surface ? command->surface / circle
                                                                     : speed;
}

static void step_period(struct run *run, int motion_type, double to_go)
{
    double period = run->job->period, most = SPINDLE_RAMP * period;
    run->spindle = clamp(commanded_spindle(run), run->spindle - most, run->spindle + most);
    run->turns += run->spindle * period;
    pins_step(run, motion_type, to_go);
}

static void rest(struct run *run, double seconds)
{
    long periods = lround(ceil(lesser(seconds, LONGEST_WAIT) / run->job->period));
    run->speed = run->carried = 0;
    for (long i = 0; i < periods; i++)
        step_period(run, MOTION_NONE, 0);
    run->tally->time += greater(seconds - LONGEST_WAIT, 0);
}

static void await_spindle(struct run *run)
{
    double wanted = commanded_spindle(run);
    while (wanted > 0 && fabs(run->spindle - wanted) > AT_SPEED * wanted)
        step_period(run, MOTION_NONE, 0);
    run->awaits_spindle = false;
}

// Motion already calls this a feed move.
static void await_index(struct run *run, double to_go)
{
    run->frame.in.index_enable = true;
    for (double index = floor(run->turns) + 1; run->turns < index;)
        step_period(run, MOTION_FEED, to_go);
    run->frame.in.index_enable = false;
}

static double wanted_speed(const struct run *run, const struct planned_step *move)
{
    const struct program_step *step = &move->step;
    double scale =
        run->frame.in.adaptive_feed_on ? run->overrides[run->periods % OVERRIDE_DELAY] : 1;
    if (step_is_rapid(step))
        return move->top_speed * scale;
    if (step->kind == STEP_THREAD)
        return lesser(step->path.pitch * run->spindle, move->top_speed);
    double feed = step->modes.feed * (step->modes.per_turn ? run->spindle : 1);
    return lesser(feed * scale, move->top_speed);
}

static int motion_type_of(const struct program_step *step)
{
    static const int types[] = {[STEP_RAPID] = MOTION_RAPID,
                                [STEP_CHANGE_MOVE] = MOTION_TOOL_CHANGE,
                                [STEP_FEED] = MOTION_FEED,
                                [STEP_PROBE] = MOTION_PROBE,
                                [STEP_THREAD] = MOTION_FEED};
    return step->path.angle != 0 ? MOTION_ARC : types[step->kind];
}

// A period that passes the end of a move which blends is stepped in the move that it ends in.
static void travel(struct run *run, const struct planned_step *move)
{
    const struct planned_step *following = NULL;
    double most_at_end = planner_end_speed(&run->planner, &following);
    double period = run->job->period, gain = move->acceleration * period, along = run->carried;
    int type = motion_type_of(&move->step);
    for (bool advanced = along > 0; along < move->length - ARRIVED; advanced = true) {
        if (advanced) {
            run->place = path_place(&move->step.path, along / move->length);
            step_period(run, type, move->length - along);
        }
        double end = most_at_end > 0 ? lesser(most_at_end, wanted_speed(run, following)) : 0;
        double can_brake =
            sqrt(square(end) + 2 * move->acceleration * (move->length - along) + square(gain / 2));
        double wanted = lesser(wanted_speed(run, move), greater(can_brake - gain / 2, end));
        run->speed = clamp(wanted, run->speed - gain, run->speed + gain);
        along += run->speed * period;
    }
    run->carried = greater(along - move->length, ARRIVED);
    if (most_at_end > 0)
        return;
    run->place = move->step.path.to;
    run->speed = run->carried = 0;
    step_period(run, type, 0);
}

static void run_move(struct run *run, const struct planned_step *move)
{
    const struct program_step *step = &move->step;
    if (!verdicts_can_move(run, move)) {
        run->place = step->path.to;
        run->speed = run->carried = 0;
        return;
    }
    bool locks = step->kind == STEP_THREAD && !run->locked;
    run->locked = step->kind == STEP_THREAD;
    run->awaits_spindle |= locks || (step_is_rapid(step) && step->modes.spindle.surface > 0);
    if (run->awaits_spindle && !step_is_rapid(step))
        await_spindle(run);
    if (locks)
        await_index(run, move->length);
    travel(run, move);
}

// As `cupcut watch` would hand it over: with a shape that is possible, or none.
static struct watch_tool checked_row(const struct watch_tool *row)
{
    static struct watch_table fetched, earlier, table;
    fetched.count = 1;
    fetched.tools[0] = *row;
    tool_table_build(&table, &fetched, &earlier, false);
    if (earlier.count < WATCH_MAX_TOOLS)
        earlier.tools[earlier.count++] = *row;
    return table.count ? table.tools[0] : (struct watch_tool){.number = -1};
}

static void draw_part(struct run *run, int32_t tool)
{
    if (run->sketch)
        sketch_part(run->sketch, &run->state, &run->job->shaped, tool);
}

static bool is_time_for_blank(const struct run *run)
{
    struct xz now = work_offset(&run->step->modes), then = run->job->program.first_feed_offset;
    return run->job->plain.outside > 0 && run->state.stock.source == STOCK_NONE &&
           step_is_move(run->step) && now.x == then.x && now.z == then.z;
}

static void run_step(struct run *run, const struct planned_step *next,
                     const struct program_step *last)
{
    const struct program_step *step = &next->step;
    if (step->after_rest || !step_is_move(step)) {
        rest(run, TASK_DELAY / 2);
        run->locked = false;
    }
    if (step->kind == STEP_BLANK || step->modes.tool != last->modes.tool)
        draw_part(run, last->modes.tool);
    run->step = step;
    if (step->kind == STEP_TOOL)
        run->row = checked_row(&step->row);
    verdicts_begin_step(run, last);
    pins_take_step(run);
    if (step->after_rest)
        rest(run, TASK_DELAY / 2);
    run->awaits_spindle |= step->new_spindle;
    bool states_blank = step->kind == STEP_BLANK || is_time_for_blank(run);
    if (states_blank) {
        pins_state_blank(run, step->kind == STEP_BLANK ? &step->blank : &run->job->plain,
                         step->kind != STEP_BLANK || !run->job->old_blank_call);
        draw_part(run, step->modes.tool);
    }
    if (step->kind == STEP_DWELL)
        rest(run, step->seconds);
    if (step_is_move(step))
        run_move(run, next);
}

void run_program(struct simulated_job *job, struct tally *tally, struct sketch *sketch)
{
    struct run *run = allocated(calloc(1, sizeof *run));
    struct program_step last = {.kind = STEP_DWELL, .modes.work_system = 1};
    run->job = job;
    run->tally = tally;
    run->sketch = sketch;
    run->place = job->lathe.home;
    run->row.number = -1;
    run->most_spindle =
        greater(lathe_number(&job->lathe, "SPINDLE_0", "MAX_FORWARD_VELOCITY", FASTEST_RPM), 1) *
        RPM;
    run->step = &last;
    planner_begin(&run->planner, &job->program, &job->lathe);
    pins_begin(run);
    pins_take_step(run);
    rest(run, TASK_DELAY);
    draw_part(run, 0);
    for (const struct planned_step *next; (next = planner_next(&run->planner));) {
        run_step(run, next, &last);
        last = next->step;
        run->step = &last;
    }
    rest(run, TASK_DELAY);
    draw_part(run, last.modes.tool);
    verdicts_end(run);
    tally_end(tally);
    free(run);
}
