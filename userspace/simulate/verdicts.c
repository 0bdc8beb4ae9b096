// SPDX-License-Identifier: GPL-2.0-or-later
#include "simulate/verdicts.h"

#include "report/table.h"
#include "simulate/pins.h"

#define LONGEST_MOVE (4 * 3600.0) // s
#define TRAVEL_SLACK 0.01         // mm, for the interpreter's four decimals

static struct place line_of(const struct run *run)
{
    return program_place(&run->job->program, run->step->line);
}

static void say(struct run *run, const char *name, const char *reason, const char *remedy)
{
    const struct outputs *out = &run->frame.out;
    double mm = run->job->setup.mm_per_unit;
    double z = (out->tip_z - work_offset(&run->step->modes).z) / mm;
    int decimals = mm == 1 ? 2 : 3;
    complain(&run->job->problems, line_of(run), "%s: %s (T%d at diameter %.*f, Z%.*f); %s", name,
             reason, run->step->modes.tool, decimals, out->tip_diameter / mm, decimals,
             rounded(z, decimals), remedy);
    if (run->sketch)
        sketch_fault(run->sketch, out, line_of(run).line);
}

// The remedies on the machine speak of its wiring and its sensors, which are not in question here.
static const char *remedy_for(enum fault fault)
{
    switch (fault) {
    case FAULT_NO_BLANK:
        return "put o<cupcut_blank> call [diameter] [Z of the face] [length] before it, or give "
               "--diameter or --stock";
    case FAULT_OVERRIDE_IGNORED:
        return "put M52 P1 before it";
    case FAULT_SPINDLE_AT_REST:
        return "give S and M3 before it";
    case FAULT_UNKNOWN_TOOL:
        return "give T, M6 and G43 before it, or --tool for the one that is in the holder";
    default:
        return fault_text(fault)->remedy;
    }
}

// On a machine, a blank may be stated by other means, and the tool need not start at HOME.
static bool rests_on_start(const struct run *run, enum fault fault)
{
    const struct simulated_job *job = run->job;
    struct xz from = run->step->path.from, home = job->lathe.home;
    bool by_home = step_is_move(run->step) && (from.x == home.x || from.z == home.z);
    return job->on_machine && ((fault == FAULT_NO_BLANK && !job->program.states_blank) ||
                               (fault == FAULT_RAPID_INTO_STOCK && by_home));
}

// A fault that lasts is named once: for its pass, or for as long as its cause stands.
static void name_fault(struct run *run, enum fault fault)
{
    struct verdicts *verdicts = &run->verdicts;
    bool *said = fault == FAULT_NO_BLANK       ? &verdicts->said_no_blank
                 : fault == FAULT_UNKNOWN_TOOL ? &verdicts->said_of_tool
                                               : &verdicts->said[fault];
    // A feed that is kept going after a fault seems to ignore the override.
    bool is_echo =
        fault == FAULT_OVERRIDE_IGNORED && verdicts->forced && run->frame.in.adaptive_feed_on;
    bool is_new = !*said && !is_echo && !rests_on_start(run, fault) &&
                  verdicts->last_line[fault] != run->step->line;
    verdicts->crashed = fault == FAULT_RAPID_INTO_STOCK ? run->periods : verdicts->crashed;
    *said = true;
    if (!is_new)
        return;
    verdicts->last_line[fault] = run->step->line;
    char name[64];
    snprintf(name, sizeof name, "fault %d, %s", fault, fault_text(fault)->name);
    struct xz from = run->step->path.from, home = run->job->lathe.home;
    bool from_home = step_is_rapid(run->step) && from.x == home.x && from.z == home.z;
    say(run, name, fault_text(fault)->reason,
        from_home && fault == FAULT_RAPID_INTO_STOCK
            ? "the program is assumed to start at HOME, so begin it with a move to a safe place"
            : remedy_for(fault));
    // These two say no more than this one has.
    verdicts->said_no_blank |= fault == FAULT_BAD_BLANK || fault == FAULT_OLD_BLANK_CALL;
}

static void clear_fault(struct run *run, enum fault fault)
{
    struct state *state = &run->state;
    struct outputs *out = &run->frame.out;
    state->latch.fault = FAULT_NONE;
    state->latch.rapid_held = out->hold = false;
    state->response = (struct override_response){0};
    run->verdicts.forced = true;
    run->verdicts.m52_given |= fault == FAULT_OVERRIDE_IGNORED;
    run->verdicts.g43_given |= fault == FAULT_NO_G43;
    pins_take_step(run);
    bool governing = state->job.governed && is_feed_move(run->frame.in.motion_type);
    out->feed_override = governing ? state->control.override : 1;
    out->limit = governing ? state->control.limit : LIMIT_NONE;
}

// The module leaves a tool outside TOOLS alone, but its rapid through the stock is a crash too.
static bool other_tool_crashes(struct run *run)
{
    struct state *state = &run->state;
    struct cycle_data cycle = {.period = run->job->period,
                               .cutter = &state->job.cutter,
                               .stock = &state->stock,
                               .blank = &run->job->shaped,
                               .motion = &state->motion,
                               .rapid = is_rapid_move(run->frame.in.motion_type),
                               .stock_known = run->frame.out.stock_known,
                               .place_known = true};
    return rapid_guard_step(&run->verdicts.guard, &cycle);
}

static void warn_of_feed(struct run *run)
{
    struct verdicts *verdicts = &run->verdicts;
    const struct outputs *out = &run->frame.out;
    if (!out->active && run->state.tool_check.missing_g43 && !verdicts->said_of_tool) {
        verdicts->said_of_tool = true;
        caution(&run->job->problems, line_of(run),
                "T%d feeds without its offsets, so where it cuts is not known; give G43 after M6",
                run->step->modes.tool);
    }
    if (out->engaged && !run->frame.in.adaptive_feed_on && !verdicts->line_without_m52)
        verdicts->line_without_m52 = run->step->line;
}

void verdicts_end(struct run *run)
{
    const struct verdicts *verdicts = &run->verdicts;
    if (verdicts->line_without_m52 && !verdicts->m52_given)
        caution(&run->job->problems, program_place(&run->job->program, verdicts->line_without_m52),
                "M52 is off, so cupcut can stop this cut but not slow it; put M52 P1 before it");
}

void verdicts_step(struct run *run)
{
    struct outputs *out = &run->frame.out;
    if (!out->active && other_tool_crashes(run))
        name_fault(run, FAULT_RAPID_INTO_STOCK);
    if (out->fault) {
        name_fault(run, out->fault_code);
        clear_fault(run, out->fault_code);
    } else if (run->step->kind == STEP_FEED && run->speed > 0) {
        warn_of_feed(run);
    }
    if (run->verdicts.forced)
        run->state.latch.override = out->feed_override =
            greater(out->feed_override, run->state.job.cutter.settings.min_override);
}

static bool is_beyond(const struct lathe_files *lathe, const char *axis, double place)
{
    double mm = lathe->mm_per_unit;
    return place < lathe_number(lathe, axis, "MIN_LIMIT", -INFINITY) * mm - TRAVEL_SLACK ||
           place > lathe_number(lathe, axis, "MAX_LIMIT", INFINITY) * mm + TRAVEL_SLACK;
}

static void check_travel(struct run *run)
{
    const struct lathe_files *lathe = &run->job->lathe;
    struct xz end = run->step->path.to;
    bool in_x = is_beyond(lathe, "AXIS_X", end.x);
    if (run->verdicts.said_of_travel || !(in_x || is_beyond(lathe, "AXIS_Z", end.z)))
        return;
    run->verdicts.said_of_travel = true;
    say(run, "soft limit",
        in_x ? "LinuxCNC refuses the move that starts here, since it ends beyond the travel of X"
             : "LinuxCNC refuses the move that starts here, since it ends beyond the travel of Z",
        "check the program, the work offset and the tool's offsets");
}

void verdicts_begin_step(struct run *run, const struct program_step *last)
{
    struct verdicts *verdicts = &run->verdicts;
    const struct program_step *step = run->step;
    if (step_is_rapid(step) || !step_is_move(step) || step_is_rapid(last)) {
        // A rapid that starts where the one before it crashed is part of that crash.
        bool in_stock = verdicts->crashed > 0 && run->periods - verdicts->crashed <= 1;
        memset(verdicts->said, 0, sizeof verdicts->said);
        verdicts->said[FAULT_RAPID_INTO_STOCK] = in_stock;
        verdicts->forced = false;
        verdicts->guard.in_rapid = run->state.rapid_guard.in_rapid = false;
    }
    if (step->kind == STEP_TOOL)
        verdicts->said_of_tool = false;
    if (step->kind == STEP_TOOL || step->modes.tool_offset.x != last->modes.tool_offset.x ||
        step->modes.tool_offset.z != last->modes.tool_offset.z)
        verdicts->g43_given = false;
    if (step_is_move(step))
        check_travel(run);
}

// mm/s at the slowest place of the move.
static double programmed_speed(const struct program_step *step)
{
    const struct spindle_command *spindle = &step->modes.spindle;
    double radius =
        greater(fabs(step->path.from.x - spindle->axis), fabs(step->path.to.x - spindle->axis));
    double turns = spindle->surface > 0 ? lesser(spindle->surface / (TURN * radius), spindle->speed)
                                        : spindle->speed;
    if (step->kind == STEP_THREAD)
        return step->path.pitch * turns;
    return step->modes.feed * (step->modes.per_turn ? turns : 1);
}

bool verdicts_can_move(struct run *run, const struct planned_step *move)
{
    const struct program_step *step = &move->step;
    bool rapid = step_is_rapid(step), by_turn = step->kind == STEP_THREAD || step->modes.per_turn;
    if (!rapid && by_turn && step->modes.spindle.speed == 0) {
        if (!run->verdicts.said[FAULT_SPINDLE_AT_REST])
            say(run, "spindle at rest", "a feed per turn would wait here for ever",
                remedy_for(FAULT_SPINDLE_AT_REST));
        run->verdicts.said[FAULT_SPINDLE_AT_REST] = true;
        return false;
    }
    double speed = rapid ? move->top_speed : lesser(programmed_speed(step), move->top_speed);
    if (move->length < LONGEST_MOVE * speed)
        return true;
    say(run, "endless move", "it would take more than four hours, so it is left out",
        "check F, S and its end");
    return false;
}
