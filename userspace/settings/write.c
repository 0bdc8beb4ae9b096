// SPDX-License-Identifier: GPL-2.0-or-later
// A setup as INI text.
#include <stdlib.h>

#include "model/base/units.h"
#include "settings/keys.h"
#include "settings/read.h"

// With as few digits as read back to the same bits.
static void write_number(FILE *out, double value)
{
    char text[32];
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(text, sizeof text, "%.*g", digits, value);
        if (strtod(text, NULL) == value)
            break;
    }
    fputs(text, out);
}

static void write_key(FILE *out, const struct tool_settings *settings, enum key_id id)
{
    fprintf(out, "%s = ", keys[id].name);
    if (keys[id].type == TYPE_CHOICE)
        fputs(key_word(id, (int)key_get(settings, id)).text, out);
    else
        write_number(out, key_get(settings, id));
    const char *unit = quantity_unit(key_quantity(settings, id));
    bool with_unit = key_is_real(id) && *unit;
    fprintf(out, "%s%s\n", with_unit ? " " : "", with_unit ? unit : "");
}

// A value that is out of its range is the 0 of a key that was not given.
static void write_tool(FILE *out, const struct tool_settings *settings)
{
    for (enum key_id id = 0; id < KEY_COUNT; id++)
        if (key_has_field(id) &&
            (keys[id].type == TYPE_CHOICE || key_in_range(id, key_get(settings, id))))
            write_key(out, settings, id);
}

static void write_shape(FILE *out, const struct setup_shape *shape)
{
    struct tool_settings settings = {.tool_width = shape->tool_width,
                                     .drill_diameter = shape->drill_diameter};
    fprintf(out, "\n[CUPCUT_TOOL_%d]\n", shape->number);
    write_key(out, &settings, shape->tool_width ? KEY_TOOL_WIDTH : KEY_DRILL_DIAMETER);
}

// Without it, RETRACT would be refused.
static void write_offset_share(FILE *out, char axis, double share)
{
    if (share == 0)
        return;
    fprintf(out, "\n\n[AXIS_%c]\nOFFSET_AV_RATIO = ", axis);
    write_number(out, share);
}

void setup_write(FILE *out, const struct setup *setup)
{
    fputs("[TRAJ]\nLINEAR_UNITS = ", out);
    if (setup->mm_per_unit == 1 || setup->mm_per_unit == INCH)
        fputs(setup->mm_per_unit == 1 ? "mm" : "inch", out);
    else
        write_number(out, 1 / setup->mm_per_unit);
    write_offset_share(out, 'X', setup->x_offset_share);
    write_offset_share(out, 'Z', setup->z_offset_share);
    fprintf(out, "\n\n[CUPCUT]\nTOOLS =%s", setup->all_tools ? " all" : "");
    for (int i = 0; i < setup->tool_count && !setup->all_tools; i++)
        fprintf(out, " %d", setup->tools[i].number);
    fputc('\n', out);
    if (setup->all_tools)
        write_tool(out, &setup->others);
    for (int i = 0; i < setup->tool_count; i++) {
        fprintf(out, "\n[CUPCUT_TOOL_%d]\n", setup->tools[i].number);
        write_tool(out, &setup->tools[i].settings);
    }
    for (int i = 0; i < setup->shape_count; i++)
        write_shape(out, &setup->shapes[i]);
}
