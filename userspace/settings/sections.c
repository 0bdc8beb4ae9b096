// SPDX-License-Identifier: GPL-2.0-or-later
#include "settings/sections.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "text/number.h"
#include "text/words.h"

#define TOOL_PREFIX "CUPCUT_TOOL_"

static const struct {
    const char *section, *key;
} facts[FACTS] = {
    [FACT_UNITS] = {"TRAJ", "LINEAR_UNITS"},
    [FACT_TRAJ_ACCELERATION] = {"TRAJ", "MAX_LINEAR_ACCELERATION"},
    [FACT_X_ACCELERATION] = {"AXIS_X", "MAX_ACCELERATION"},
    [FACT_Z_ACCELERATION] = {"AXIS_Z", "MAX_ACCELERATION"},
    [FACT_X_OFFSET_SHARE] = {"AXIS_X", "OFFSET_AV_RATIO"},
    [FACT_Z_OFFSET_SHARE] = {"AXIS_Z", "OFFSET_AV_RATIO"},
    [FACT_NML_FILE] = {"LINUXCNC", "NML_FILE"},
    [FACT_EMC_NML_FILE] = {"EMC", "NML_FILE"},
    [FACT_RANDOM_CHANGER] = {"EMCIO", "RANDOM_TOOLCHANGER"},
};

int32_t tool_number(const char *text)
{
    if (!*text || text[strspn(text, DIGITS)])
        return -1;
    long long number = strtoll(text, NULL, 10);
    return number <= MAX_TOOL_NUMBER ? (int32_t)number : -1;
}

const struct section *sections_of_tool(const struct sections *sections, int32_t tool)
{
    for (int i = 0; i < sections->tool_count; i++)
        if (sections->tools[i].tool == tool)
            return &sections->tools[i];
    return NULL;
}

enum key_id section_shape(const struct section *section)
{
    enum key_id id = 0;
    while (id < KEY_COUNT && !(key_is_shape(id) && section->entries[id].text))
        id++;
    return id;
}

bool section_is_only_a_shape(const struct section *section)
{
    for (enum key_id id = 0; id < KEY_COUNT; id++)
        if (section->entries[id].text && !key_is_shape(id))
            return false;
    return section_shape(section) != KEY_COUNT;
}

static struct section *open_tool(struct sections *sections, int32_t tool, struct place place)
{
    struct section *section = (struct section *)sections_of_tool(sections, tool);
    if (section)
        return section;
    if (sections->tool_count == SETUP_MAX_TOOLS) {
        complain(&sections->problems, place,
                 "more than %d tools have a section; let like cups share [CUPCUT]",
                 SETUP_MAX_TOOLS);
        return NULL;
    }
    section = &sections->tools[sections->tool_count++];
    section->tool = tool;
    return section;
}

static bool looks_like_ours(const char *name)
{
    struct folded letters = fold(name + strspn(name, "[({<"));
    letters.text[strcspn(letters.text, DIGITS "])}>")] = '\0';
    size_t length = strlen(letters.text);
    return length >= 4 && length <= 12 &&
           (spelling_distance(letters.text, "cupcut") <= 2 ||
            spelling_distance(letters.text, "cupcuttool") <= 2 ||
            is_one_of(letters.text, "cuptool|cupcutter"));
}

static void note_look_alike(struct sections *sections, const struct ini_line *line)
{
    if (!looks_like_ours(line->name))
        return;
    sections->look_alike = line->place;
    snprintf(sections->look_alike_name, sizeof sections->look_alike_name, "%s", line->name);
}

// The section of ours that a heading opens, or NULL.
static struct section *own_section(struct sections *sections, const struct ini_line *line)
{
    size_t prefix = strlen(TOOL_PREFIX);
    if (line->kind == INI_SECTION && strcasecmp(line->name, "CUPCUT") == 0)
        return &sections->common;
    if (line->kind == INI_SECTION && strncasecmp(line->name, TOOL_PREFIX, prefix) == 0 &&
        tool_number(line->name + prefix) >= 0)
        return open_tool(sections, tool_number(line->name + prefix), line->place);
    note_look_alike(sections, line);
    return NULL;
}

static void open_section(struct sections *sections, const struct ini_line *line)
{
    // LinuxCNC itself minds nothing that follows the bracket.
    const char *name = line->name + (line->kind == INI_BAD_SECTION);
    snprintf(sections->current_name, sizeof sections->current_name, "%.*s", (int)strcspn(name, "]"),
             name);
    if (sections->facts_only)
        return;
    if (line->kind == INI_BAD_SECTION && sections->current && !strchr(name, ']'))
        complain(&sections->problems, line->place,
                 "'%.60s' is not a heading; write [NAME] alone on its line", line->name);
    sections->look_alike.file = NULL;
    sections->current = own_section(sections, line);
    if (sections->current && !sections->current->place.file)
        sections->current->place = line->place;
    if (sections->current || sections->own_file == line->place.file)
        sections->own_file = sections->current ? line->place.file : NULL;
}

static void complain_of_look_alike(struct sections *sections)
{
    const char *name = sections->look_alike_name, *digits = name + strcspn(name, DIGITS);
    char meant[sizeof TOOL_PREFIX + 10] = "CUPCUT";
    if (*digits)
        snprintf(meant, sizeof meant, TOOL_PREFIX "%.*s", (int)strspn(digits, DIGITS), digits);
    else if (strcasestr(name, "tool"))
        snprintf(meant, sizeof meant, TOOL_PREFIX "n");
    complain(&sections->problems, sections->look_alike,
             "unknown section '%s'; did you mean [%s], alone on its line?", name, meant);
}

// Other sections are not ours to judge, unless one of our keys has plainly strayed into one.
static void check_for_stray(struct sections *sections, const struct ini_line *line)
{
    if (sections->facts_only || key_named(line->name) == KEY_COUNT)
        return;
    if (sections->look_alike.file)
        complain_of_look_alike(sections);
    else if (!*sections->current_name)
        complain(&sections->problems, line->place, "%s is in no section; move it below [CUPCUT]",
                 line->name);
    else if (sections->own_file == line->place.file)
        complain(&sections->problems, line->place,
                 "%s falls into [%s], which an #INCLUDE has opened; move it above that #INCLUDE",
                 line->name, sections->current_name);
}

static void store(struct entry *entry, const struct ini_line *line)
{
    *entry = (struct entry){allocated(strdup(line->value)), line->place};
}

static void take_foreign_key(struct sections *sections, const struct ini_line *line)
{
    // Of a repeated key LinuxCNC takes the first.
    for (enum fact fact = 0; fact < FACTS; fact++)
        if (strcasecmp(sections->current_name, facts[fact].section) == 0 &&
            strcasecmp(line->name, facts[fact].key) == 0 && !sections->facts[fact].text)
            store(&sections->facts[fact], line);
    check_for_stray(sections, line);
}

static void note_decimal_mark(struct sections *sections, const char *value)
{
    struct number number;
    if (!number_parse(value, &number) || number.two_ways)
        return;
    sections->has_decimal_comma |= number.mark == ',';
    sections->has_decimal_point |= number.mark == '.';
}

static void complain_of_unknown_key(struct sections *sections, const struct ini_line *line)
{
    enum key_id meant = key_like(line->name);
    if (strcasecmp(line->name, facts[FACT_UNITS].key) == 0)
        complain(&sections->problems, line->place, "%s belongs in [TRAJ]; move it there",
                 line->name);
    else if (meant != KEY_COUNT)
        complain(&sections->problems, line->place, "unknown key '%.60s'; did you mean %s?",
                 line->name, keys[meant].name);
    else
        complain(&sections->problems, line->place,
                 "unknown key '%.60s'; take it out, or see 'cupcut check --keys'", line->name);
}

static void take_key(struct sections *sections, const struct ini_line *line)
{
    enum key_id id = key_named(line->name);
    if (id == KEY_COUNT) {
        complain_of_unknown_key(sections, line);
        return;
    }
    struct entry *entry = &sections->current->entries[id];
    if (keys[id].type == TYPE_MACHINE && sections->current != &sections->common)
        complain(&sections->problems, line->place,
                 "%s holds for the whole machine; move it to [CUPCUT]", keys[id].name);
    else if (entry->text)
        complain(&sections->problems, line->place,
                 "%s is repeated: it is also at %s:%d; keep one of the two", keys[id].name,
                 entry->place.file, entry->place.line);
    else
        store(entry, line);
    if (key_is_real(id))
        note_decimal_mark(sections, line->value);
}

static void visit(void *user, const struct ini_line *line)
{
    struct sections *sections = user;
    if (sections->problems.shown == PROBLEMS_MAX_SHOWN)
        return;
    if (line->kind == INI_SECTION || line->kind == INI_BAD_SECTION)
        open_section(sections, line);
    else if (line->kind == INI_KEY)
        (sections->current ? take_key : take_foreign_key)(sections, line);
    else if (sections->current)
        complain(&sections->problems, line->place,
                 "'%.60s' is not a setting; write KEY = value, or start a remark with #",
                 line->name);
    else
        note_look_alike(sections, line); // a heading that has lost its first bracket
}

struct sections *sections_new(void)
{
    struct sections *sections = allocated(calloc(1, sizeof *sections));
    sections->common.tool = -1;
    sections->reader.visit = visit;
    sections->reader.user = sections;
    sections->reader.problems = &sections->problems;
    return sections;
}

static void free_entries(struct entry *entries, int count)
{
    for (int i = 0; i < count; i++)
        free(entries[i].text);
}

void sections_free(struct sections *sections)
{
    free_entries(sections->common.entries, KEY_COUNT);
    for (int i = 0; i < sections->tool_count; i++)
        free_entries(sections->tools[i].entries, KEY_COUNT);
    free_entries(sections->facts, FACTS);
    ini_close(&sections->reader);
    free(sections);
}
