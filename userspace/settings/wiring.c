// SPDX-License-Identifier: GPL-2.0-or-later
#include "settings/wiring.h"

#include <string.h>

#include "text/words.h"

// An empty name or number counts as absent, as in a template that has yet to be filled in.
static bool is_given(const struct draft *draft, enum key_id id)
{
    return keys[id].type == TYPE_MACHINE && id != KEY_TOOLS && draft->from[id] &&
           *draft->from[id]->text;
}

static bool is_numbered(enum key_id id)
{
    return id == KEY_SPINDLE || id == KEY_ANALOG_OUT || id == KEY_DIGITAL_OUT;
}

static bool is_none(enum key_id id, const char *text)
{
    return id == KEY_ANALOG_OUT && is_one_of(text, "none");
}

static const char *remedy_for(enum key_id id, const char *text)
{
    if (!is_numbered(id))
        return strpbrk(text, BLANKS) ? "write one signal or pin, and start a remark with #" : NULL;
    if (tool_number(text) >= 0 || is_none(id, text))
        return NULL;
    return id == KEY_ANALOG_OUT ? "write a number, counting from 0, or none"
                                : "write a number, counting from 0";
}

void wiring_check(const struct draft *draft)
{
    for (enum key_id id = 0; id < KEY_COUNT; id++) {
        if (!is_given(draft, id) || !key_is_free_text(id))
            continue;
        const struct entry *entry = draft->from[id];
        const char *remedy = remedy_for(id, entry->text);
        if (remedy)
            complain(draft->problems, entry->place, "%s is '%.60s'; %s", keys[id].name, entry->text,
                     remedy);
    }
}

static void write_value(FILE *out, const struct draft *draft, enum key_id id, double mm_per_unit)
{
    const char *text = draft->from[id]->text;
    if (keys[id].words)
        fprintf(out, "%d", is_one_of(text, "yes|true|on|1"));
    else if (keys[id].quantity == QUANTITY_LENGTH)
        fprintf(out, "%.15g", draft->numbers[id] / mm_per_unit);
    else if (is_none(id, text))
        fputs("none", out);
    else if (is_numbered(id))
        fprintf(out, "%d", tool_number(text));
    else
        fputs(text, out);
}

void wiring_write(FILE *out, const struct draft *draft, double mm_per_unit)
{
    fprintf(out, "machine-unit %.15g mm\n", mm_per_unit);
    for (enum key_id id = 0; id < KEY_COUNT; id++) {
        if (!is_given(draft, id))
            continue;
        fprintf(out, "%s ", keys[id].name);
        write_value(out, draft, id, mm_per_unit);
        fprintf(out, " %s:%d\n", draft->from[id]->place.file, draft->from[id]->place.line);
    }
}
