// SPDX-License-Identifier: GPL-2.0-or-later
#include "program/stand_ins.h"

#include <stdlib.h>
#include <string.h>

#include "model/base/units.h"
#include "program/marks.h"
#include "text/words.h"

#define HAL_NAME "#<_hal["
#define EXISTS "exists["
enum { FIRST_USER_CODE = 100, LAST_USER_CODE = 199 };

static struct place here(const struct copier *copier)
{
    return program_place(copier->program, copier->line);
}

bool hal_values_are_valid(const char *list)
{
    for (char *end;; list = end + 1) {
        const char *value = list + strcspn(list, "=,");
        if (value == list || *value != '=')
            return false;
        if (!usable(strtod(value + 1, &end)) || end == value + 1 || *end != ',')
            return end != value + 1 && !*end && usable(strtod(value + 1, NULL));
    }
}

// NAN if it is not in the list.
static double hal_value(const char *list, const char *name, size_t length)
{
    for (; list; list = strchr(list, ',') ? strchr(list, ',') + 1 : NULL)
        if (strncasecmp(list, name, length) == 0 && list[length] == '=')
            return strtod(list + length + 1, NULL);
    return NAN;
}

static void replace_hal(struct copier *copier, char *code)
{
    for (char *at = code, *end; (at = strstr(at, HAL_NAME)) && (end = strstr(at, "]>"));) {
        char *name = at + strlen(HAL_NAME), number[64];
        int length = (int)(end - name), lead = strlen(EXISTS);
        double value = hal_value(copier->request->hal_values, name, length);
        bool asks = at - code >= lead && strncmp(at - lead, EXISTS, lead) == 0 && end[2] == ']';
        if (isnan(value))
            caution(copier->problems, here(copier),
                    asks ? "assumed that HAL has %.*s"
                         : "assumed that %.*s in HAL is 0; --hal NAME=VALUE gives another value",
                    length, name);
        snprintf(number, sizeof number, "[%.9f]", isnan(value) ? 0 : value);
        at = asks ? text_replace(code, at - lead, (int)(end + 3 - at) + lead, "[1]")
                  : text_replace(code, at, (int)(end + 2 - at), number);
    }
}

static void replace_name(char *code, const char *name, const char *value)
{
    for (char *at = code; (at = strstr(at, name));) {
        int lead = strlen(EXISTS);
        bool asks = at - code >= lead && strncmp(at - lead, EXISTS, lead) == 0;
        at = asks ? at + 1 : text_replace(code, at, (int)strlen(name), value);
    }
}

// The interpreter keeps offsets in inches, but the program expects machine units. `after` gets the
// line that brings what this one assigns back to inches.
static void convert_lengths(struct copier *copier, char *code, char *after)
{
    double scale = INCH / copier->request->lathe->mm_per_unit;
    if (scale == 1)
        return;
    for (char *at = code, *end; (at = strchr(at, '#')); at = end) {
        long parameter = strspn(at + 1, DIGITS) ? strtol(at + 1, NULL, 10) : 0;
        end = at + 1 + strspn(at + 1, DIGITS);
        if (at[1] == '[' && memmem(at, word_length(at), "52", 2))
            caution(copier->problems, here(copier),
                    "assumed that this computed parameter is no offset, or it is read in inches");
        if (!is_machine_length(parameter))
            continue;
        char text[64];
        snprintf(text, sizeof text, *end == '=' ? "#%1$ld=[#%1$ld/%2$g]" : "[#%1$ld*%2$g]",
                 parameter, scale);
        if (*end == '=')
            text_replace(after, after, 0, text);
        else
            end = text_replace(code, at, (int)(end - at), text);
    }
}

void stand_ins_go_to(FILE *out, struct xz place)
{
    fprintf(out,
            "#<cupcut_x>=#5181 #<cupcut_z>=#5183 #5181=%.10f #5183=%.10f\nG30\n"
            "#5181=#<cupcut_x> #5183=#<cupcut_z>\n",
            place.x / INCH, place.z / INCH);
}

static void move_to_change_place(struct copier *copier)
{
    const struct lathe_files *lathe = copier->request->lathe;
    struct xz place;
    if (lathe_number(lathe, "EMCIO", "TOOL_CHANGE_AT_G30", 0) != 0)
        fputs("G30\n", copier->out);
    if (lathe_change_place(lathe, &place)) {
        fputs("(" MARK MARK_CHANGE ")\n", copier->out);
        stand_ins_go_to(copier->out, place);
    }
}

void stand_ins_take_row(struct copier *copier)
{
    const struct watch_table *table = &copier->request->lathe->tools;
    bool any_high = false;
    for (int i = 0; i < table->count; i++)
        any_high |= table->tools[i].number >= WATCH_MAX_TOOLS;
    long label = ftell(copier->out);
    if (any_high)
        fprintf(copier->out,
                "o<cupcut_row_%ld> if [#<_selected_tool> ge %d]\n"
                "m61 q#<_selected_tool>\ng10 l1 p#<_selected_tool> y0\n"
                "o<cupcut_row_%ld> endif\n",
                label, WATCH_MAX_TOOLS, label);
}

// A tool change gets a line of its own. With G43 in the same line, the interpreter by itself loses
// track of where the tool is. And its M61 does not take the tool's row.
static void split_tool_change(struct copier *copier, char *code)
{
    char *change = word_with_number(code, 'm', 6), *number = word_with_number(code, 'm', 61);
    char *tool = word_with_letter(code, change ? 't' : 'q');
    if (!change && !(number && tool))
        return;
    if (change)
        move_to_change_place(copier);
    else
        fputs("(" MARK MARK_NUMBER ")\n", copier->out);
    if (tool)
        fprintf(copier->out, "t%.*s", word_length(tool) - 1, tool + 1);
    fputs("m6\n", copier->out);
    stand_ins_take_row(copier);
    word_remove(code, tool);
    word_remove(code, word_with_number(code, 'm', change ? 6 : 61));
}

// M100 to M199 run the user's programs.
static void leave_out_user_code(struct copier *copier, char *code)
{
    for (char *word = code; (word = word_with_letter(word, 'm')); word += word_length(word)) {
        long number = strtol(word + 1, NULL, 10);
        if (number < FIRST_USER_CODE || number > LAST_USER_CODE)
            continue;
        caution(copier->problems, here(copier), "assumed that M%ld changes nothing; it was not run",
                number);
        fputs("(" MARK MARK_REST ")\n", copier->out);
        word_remove(code, word);
        word_remove(code, word_with_letter(code, 'p'));
        word_remove(code, word_with_letter(code, 'q'));
        return;
    }
}

// An input that is waited for comes at once.
static void answer_input(struct copier *copier, char *code, char *after)
{
    if (!word_with_number(code, 'm', 66))
        return;
    bool high = word_with_number(code, 'l', 1) || word_with_number(code, 'l', 3);
    caution(copier->problems, here(copier), "assumed that M66 reads %d at once", high);
    fputs("(" MARK MARK_REST ")\n", copier->out);
    text_replace(after, after, 0, high ? "#5399=1" : "#5399=0");
}

void stand_ins_write(struct copier *copier, struct line_text *line)
{
    char *code = line->code, after[LINE_ROOM];
    *after = '\0';
    bool metric = copier->request->lathe->mm_per_unit == 1;
    if (strchr(code, '#')) {
        replace_hal(copier, code);
        replace_name(code, "#<_task>", "[1]");
        replace_name(code, "#<_metric_machine>", metric ? "[1]" : "[0]");
        convert_lengths(copier, code, after);
    }
    if (*code != 'o' && strchr(code, 'm')) {
        split_tool_change(copier, code);
        leave_out_user_code(copier, code);
        answer_input(copier, code, after);
    }
    fprintf(copier->out, "%s%s\n", code, line->comment);
    if (*after)
        fprintf(copier->out, "%s\n", after);
}
