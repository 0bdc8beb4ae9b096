// SPDX-License-Identifier: GPL-2.0-or-later
#include "program/canon.h"

#include <stdlib.h>
#include <string.h>

#include "model/base/units.h"
#include "program/canon_moves.h"
#include "program/marks.h"

#define FOOT (12 * INCH)

static void take_numbers(struct call *call, const char *text)
{
    for (int i = 0; i < MOST_NUMBERS; i++) {
        char *end;
        call->numbers[i] = strtod(text, &end);
        text = end + strspn(end, ", ");
    }
}

static struct xz in_mm(const struct canon *canon, double x, double z)
{
    return (struct xz){x * canon->unit, z * canon->unit};
}

static void on_dwell(struct canon *canon, const struct call *call)
{
    canon->next.seconds = call->numbers[0];
    canon_emit(canon, STEP_DWELL);
}

static void on_units(struct canon *canon, const struct call *call)
{
    canon->unit = strstr(call->text, "INCHES") ? INCH : 1;
}

static void on_plane(struct canon *canon, const struct call *call)
{
    canon->plane = strstr(call->text, "XZ")   ? PLANE_XZ
                   : strstr(call->text, "YZ") ? PLANE_YZ
                                              : PLANE_XY;
}

static void on_g5x(struct canon *canon, const struct call *call)
{
    canon->next.modes.work_system = (int32_t)call->numbers[0];
    canon->next.modes.g5x = in_mm(canon, call->numbers[1], call->numbers[3]);
}

static void on_g92(struct canon *canon, const struct call *call)
{
    canon->next.modes.g92 = in_mm(canon, call->numbers[0], call->numbers[2]);
}

static void on_tool_offset(struct canon *canon, const struct call *call)
{
    canon->next.modes.tool_offset = in_mm(canon, call->numbers[0], call->numbers[2]);
}

static void on_feed_mode(struct canon *canon, const struct call *call)
{
    canon->next.modes.per_turn = call->numbers[1] != 0;
}

static void on_feed_rate(struct canon *canon, const struct call *call)
{
    struct modes *modes = &canon->next.modes;
    modes->feed = call->numbers[0] * canon->unit / (modes->per_turn ? 1 : 60);
}

static void on_path_control(struct canon *canon, const struct call *call)
{
    const char *comma = strchr(call->text, ',');
    canon->next.modes.tolerance = comma ? strtod(comma + 1, NULL) * canon->unit : 0;
    canon->next.modes.path_control = strstr(call->text, "EXACT_STOP")   ? PATH_EXACT_STOP
                                     : strstr(call->text, "EXACT_PATH") ? PATH_EXACT
                                                                        : PATH_BLENDED;
}

static void on_lock(struct canon *canon, const struct call *call)
{
    canon->pitch = fabs(call->numbers[0]) * canon->unit;
}

// LinuxCNC takes the axis for G96 from the offsets that are in force at the S or M3 word.
static void command_spindle(struct canon *canon)
{
    struct spindle_command command = {0};
    if (canon->turning && canon->speed > 0 && canon->css_most > 0)
        command = (struct spindle_command){canon->css_most * RPM,
                                           canon->speed * (canon->unit == 1 ? METRE : FOOT) / 60,
                                           canon_joints(canon, 0, 0).x};
    else if (canon->turning)
        command.speed = canon->speed * RPM;
    canon->next.modes.spindle = command;
    canon->next.new_spindle = true;
}

static void on_spindle_mode(struct canon *canon, const struct call *call)
{
    canon->css_most = fabs(call->numbers[1]);
}

static void on_speed(struct canon *canon, const struct call *call)
{
    if (call->numbers[0] != 0)
        return; // another spindle
    canon->speed = fabs(call->numbers[1]);
    command_spindle(canon);
}

static void on_start(struct canon *canon, const struct call *call)
{
    canon->turning |= call->numbers[0] == 0;
    command_spindle(canon);
}

static void on_stop(struct canon *canon, const struct call *call)
{
    canon->turning &= call->numbers[0] != 0;
    command_spindle(canon);
}

static void emit_tool(struct canon *canon)
{
    const struct watch_tool *row = table_row(&canon->tools, canon->next.modes.tool);
    canon->next.row = row ? *row : (struct watch_tool){.number = -1};
    canon_emit(canon, STEP_TOOL);
}

static void on_select(struct canon *canon, const struct call *call)
{
    canon->selected = (int32_t)call->numbers[0];
}

static void on_change(struct canon *canon, const struct call *call)
{
    (void)call;
    if (!canon->only_number &&
        lathe_number(canon->lathe, "EMCIO", "TOOL_CHANGE_WITH_SPINDLE_ON", 0) == 0)
        on_stop(canon, &(struct call){0});
    canon->next.modes.tool = canon->selected;
    canon->to_change_place = false;
    emit_tool(canon);
}

// G10 L1 and its like: the row, the tool, nine offsets in inches, I, J and Q.
static void on_table_entry(struct canon *canon, const struct call *call)
{
    const double *numbers = call->numbers;
    struct watch_tool *row = table_row(&canon->tools, (int32_t)numbers[1]);
    if (!row)
        return;
    *row = (struct watch_tool){row->number, (int32_t)numbers[13], row->diameter,    numbers[11],
                               numbers[12], numbers[2] * INCH,    numbers[4] * INCH};
    if (row->number == canon->next.modes.tool)
        emit_tool(canon);
}

static bool is_mark(const char *text, const char *name, struct call *rest)
{
    size_t lead = strlen("\"" MARK), length = strlen(name);
    if (strncmp(text, "\"" MARK, lead) != 0 || strncmp(text + lead, name, length) != 0)
        return false;
    take_numbers(rest, text + lead + length);
    return true;
}

static void on_remark(struct canon *canon, const struct call *call)
{
    struct call mark;
    const double *numbers = mark.numbers;
    if (is_mark(call->text, MARK_LINE, &mark)) {
        canon->next.line = (int32_t)clamp(numbers[0], 0, INT32_MAX);
        canon->lines_run++;
        canon->to_change_place = canon->only_number = false;
    } else if (is_mark(call->text, MARK_TURN, &mark)) {
        canon->loop_line = (int32_t)clamp(numbers[0], 0, INT32_MAX);
        canon->lines_run++;
    } else if (is_mark(call->text, MARK_BLANK, &mark)) {
        double unit = canon->unit, x_unit = numbers[4] != 0 ? unit / 2 : unit;
        canon->next.blank = (struct step_blank){numbers[0] * x_unit, numbers[1] * unit,
                                                numbers[2] * unit, numbers[3] * x_unit};
        canon->program->states_blank = canon->next.after_rest = true;
        canon_emit(canon, STEP_BLANK);
    } else {
        canon->to_change_place |= is_mark(call->text, MARK_CHANGE, &mark);
        canon->only_number |= is_mark(call->text, MARK_NUMBER, &mark);
        canon->next.after_rest |= is_mark(call->text, MARK_REST, &mark);
    }
}

// A name stands for all that begin with it. With `rests`, LinuxCNC first waits for the axes.
static const struct {
    const char *name;
    void (*take)(struct canon *, const struct call *);
    bool rests;
} calls[] = {
    {"COMMENT", on_remark, false},
    {"STRAIGHT_FEED", canon_feed, false},
    {"STRAIGHT_TRAVERSE", canon_traverse, false},
    {"ARC_FEED", canon_arc, false},
    {"STRAIGHT_PROBE", canon_probe, false},
    {"RIGID_TAP", canon_tap, false},
    {"MESSAGE", on_remark, false},
    {"DWELL", on_dwell, true},
    {"USE_LENGTH_UNITS", on_units, false},
    {"SELECT_PLANE", on_plane, false},
    {"SET_G5X_OFFSET", on_g5x, true},
    {"SET_G92_OFFSET", on_g92, true},
    {"USE_TOOL_LENGTH_OFFSET", on_tool_offset, true},
    {"SET_FEED_MODE", on_feed_mode, false},
    {"SET_FEED_RATE", on_feed_rate, false},
    {"SET_MOTION_CONTROL_MODE", on_path_control, false},
    {"START_SPEED_FEED_SYNC", on_lock, false},
    {"STOP_SPEED_FEED_SYNC", on_lock, false},
    {"SET_SPINDLE_MODE", on_spindle_mode, false},
    {"SET_SPINDLE_SPEED", on_speed, true},
    {"START_SPINDLE", on_start, true},
    {"STOP_SPINDLE", on_stop, true},
    {"SELECT_TOOL", on_select, false},
    {"CHANGE_TOOL(", on_change, true},
    {"SET_TOOL_TABLE_ENTRY", on_table_entry, true},
    {"FLOOD_", NULL, true},
    {"MIST_", NULL, true},
    {"SET_AUX_OUTPUT", NULL, true},
    {"CLEAR_AUX_OUTPUT", NULL, true},
    {"PROGRAM_STOP", NULL, true},
    {"OPTIONAL_PROGRAM_STOP", NULL, true},
};

static void take_switch(struct canon *canon, const char *name)
{
    struct modes *modes = &canon->next.modes;
    bool *mode = strstr(name, "ABLE_ADAPTIVE_FEED")    ? &modes->adaptive_feed
                 : strstr(name, "ABLE_FEED_HOLD")      ? &modes->feed_hold
                 : strstr(name, "ABLE_SPEED_OVERRIDE") ? &modes->feed_inhibit
                                                       : NULL;
    if (!mode)
        return;
    *mode = *name == 'E';
    canon->next.after_rest = true;
}

// A line is a count, an N word or dots, and the call.
void canon_take(struct canon *canon, char *text)
{
    char *open = strchr(text, '('), *name = open;
    if (!open)
        return;
    while (name > text && name[-1] != ' ')
        name--;
    for (size_t i = 0; i < sizeof calls / sizeof *calls; i++) {
        if (strncmp(name, calls[i].name, strlen(calls[i].name)) != 0)
            continue;
        struct call call = {.text = open + 1};
        if (calls[i].take != on_remark)
            take_numbers(&call, call.text);
        canon->next.after_rest |= calls[i].rests;
        if (calls[i].take)
            calls[i].take(canon, &call);
        return;
    }
    take_switch(canon, name);
}

void canon_begin(struct canon *canon, struct program *program, const struct lathe_files *lathe,
                 struct problems *problems)
{
    memset(canon, 0, sizeof *canon);
    canon->program = program;
    canon->lathe = lathe;
    canon->problems = problems;
    canon->tools = lathe->tools;
    canon->place = lathe->home;
    canon->unit = 1;
    canon->next.modes = (struct modes){.work_system = 1, .feed_hold = true, .feed_inhibit = true};
}
