// SPDX-License-Identifier: GPL-2.0-or-later
#include "adopt/setup_lines.h"

#include <string.h>

#include "adopt/edit.h"
#include "adopt/machine_lines.h"
#include "cli/whole_file.h"

#define SECTION "CUPCUT"
#define TOOL_PREFIX SECTION "_TOOL_"

static bool is_at(const struct config_line *line, struct place place)
{
    return line->kind == LINE_KEY && same_file(line->file->path, place.file) &&
           config_place(line->file, line->start).line == place.line;
}

// What follows the value on a key's line, with the blanks before it.
static const char *remark_of(const char *value)
{
    for (const char *at = value; *at; at++) {
        size_t blanks = strspn(at, " \t");
        if (blanks && at[blanks] && strchr("#;", at[blanks]))
            return at;
    }
    return "";
}

void setup_lines_replace(const struct setup_keys *setup)
{
    struct config *config = setup->config;
    int found[KEY_COUNT]; // a line keeps its index as others are replaced, but not its number
    for (enum key_id id = 0; id < KEY_COUNT; id++) {
        found[id] = -1;
        for (int i = 0; setup->values[id] && setup->places[id].file && i < config->line_count; i++)
            if (is_at(&config->lines[i], setup->places[id]))
                found[id] = i;
        if (setup->values[id] && setup->places[id].file && found[id] < 0)
            complain(&config->problems, setup->places[id],
                     "this line cannot be replaced; write it as %s = value", keys[id].name);
    }
    for (enum key_id id = 0; id < KEY_COUNT && !config->problems.errors; id++) {
        if (found[id] < 0)
            continue;
        const struct config_line *line = &config->lines[found[id]];
        edit_set_value(config, line,
                       config_format(config, "%s%s", setup->values[id], remark_of(line->value)));
    }
}

bool setup_has_tool_sections(const struct config *config)
{
    for (int i = 0; i < config->line_count; i++)
        if (strncasecmp(config->lines[i].section, TOOL_PREFIX, strlen(TOOL_PREFIX)) == 0)
            return true;
    return false;
}

static const struct config_line *own_heading(const struct config *config)
{
    for (int i = 0; i < config->line_count; i++)
        if (strcasecmp(config->lines[i].section, SECTION) == 0)
            return &config->lines[i];
    return NULL;
}

void setup_lines_add(const struct setup_keys *setup)
{
    struct config *config = setup->config;
    const char *text = "";
    for (enum key_id id = 0; id < KEY_COUNT; id++)
        if (setup->values[id] && !setup->places[id].file)
            text = config_format(config, "%s%s = %s\n", text, keys[id].name, setup->values[id]);
    if (!*text)
        return;
    const struct config_line *heading = own_heading(config), *wiring = machine_wiring_line(config);
    enum change_kind kind = setup_has_tool_sections(config) ? CHANGE_PLAIN : CHANGE_SETUP;
    if (heading)
        edit_add_below(config, section_end(config, heading), text, CHANGE_PLAIN);
    else if (wiring && wiring->file != config->ini) // every INI that includes it must still start
        edit_add_below(config, section_end(config, wiring),
                       config_format(config, "\n[" SECTION "]\n%s", text), kind);
    else
        edit_append(config, config_format(config, "[" SECTION "]\n%s", text), kind);
}
