// SPDX-License-Identifier: GPL-2.0-or-later
#include "settings/read.h"

#include <stdlib.h>
#include <string.h>

#include "settings/external_offsets.h"
#include "settings/wiring.h"
#include "text/decode.h"
#include "text/words.h"

// False if the list is full.
static bool add_tool(struct setup *setup, int32_t number)
{
    for (int i = 0; i < setup->tool_count; i++)
        if (setup->tools[i].number == number)
            return true;
    if (setup->tool_count == SETUP_MAX_TOOLS)
        return false;
    setup->tools[setup->tool_count++].number = number;
    return true;
}

// One word of TOOLS: 3, T3 or 3-6.
static const char *add_tools(struct setup *setup, char *word)
{
    const char *from = strsep(&word, "-"), *to = word ? word : from;
    int32_t first = tool_number(from + (*from == 'T' || *from == 't'));
    int32_t last = tool_number(to + (*to == 'T' || *to == 't'));
    if (first < 0 || last < first)
        return "write tool numbers such as 1 2 5, or all";
    for (int32_t number = first; number <= last; number++)
        if (!add_tool(setup, number))
            return "that is more than 64 tools; list fewer, or write all";
    return NULL;
}

static bool read_tools(struct sections *sections, struct setup *setup)
{
    const struct entry *entry = &sections->common.entries[KEY_TOOLS];
    if (!entry->text) {
        complain(&sections->problems, sections->common.place,
                 "TOOLS is missing; add it to this section (%s)", keys[KEY_TOOLS].meaning);
        return false;
    }
    setup->all_tools = is_one_of(entry->text, "all");
    char *copy = allocated(strdup(entry->text)), *rest = setup->all_tools ? NULL : copy;
    const char *problem = NULL;
    for (char *word; !problem && (word = strsep(&rest, BLANKS ",;"));)
        problem = *word ? add_tools(setup, word) : NULL;
    free(copy);
    if (!problem && !setup->all_tools && setup->tool_count == 0)
        problem = "write the numbers of the tools to govern, or all";
    if (problem)
        complain(&sections->problems, entry->place, "TOOLS is '%.60s'; %s", entry->text, problem);
    return !problem;
}

struct builder {
    struct sections *sections;
    struct machine machine;
    bool advise;
};

static void add_shape(const struct builder *builder, const struct section *own, struct setup *setup)
{
    struct draft draft;
    draft_read(&draft, builder->sections, own, builder->machine);
    draft_check_shape(&draft, false);
    struct setup_shape *shape = &setup->shapes[setup->shape_count++];
    shape->number = own->tool;
    shape->tool_width = draft.settings.tool_width;
    shape->drill_diameter = draft.settings.drill_diameter;
}

// A cup that was left out of TOOLS would cut at the full programmed feed, so that is refused.
static void add_sections(const struct builder *builder, struct setup *setup, bool listed)
{
    struct sections *sections = builder->sections;
    for (int i = 0; i < sections->tool_count; i++) {
        const struct section *section = &sections->tools[i];
        bool governed = setup_find_tool(setup, section->tool);
        if (!governed && section_is_only_a_shape(section)) {
            add_shape(builder, section, setup);
            continue;
        }
        if (listed && !governed)
            complain(&sections->problems, section->place,
                     "tool %d has a section but is not in TOOLS; add it there, take the section "
                     "out, or give only TOOL_WIDTH or DRILL_DIAMETER in it",
                     section->tool);
        add_tool(setup, section->tool);
    }
}

static void build_tool(const struct builder *builder, const struct section *own,
                       struct tool_settings *settings)
{
    struct draft draft;
    draft_read(&draft, builder->sections, own ? own : &builder->sections->common, builder->machine);
    draft_require(&draft);
    draft_check_geometry(&draft);
    draft_check_shape(&draft, true);
    if (builder->advise)
        draft_advise(&draft);
    draft_drop_foreign_keys(&draft);
    memcpy(settings, &draft.settings, sizeof *settings); // with its zero padding
}

static void build_tools(const struct builder *builder, struct setup *setup)
{
    if (setup->all_tools || setup->tool_count == 0)
        build_tool(builder, NULL, &setup->others);
    for (int i = 0; i < setup->tool_count; i++)
        build_tool(builder, sections_of_tool(builder->sections, setup->tools[i].number),
                   &setup->tools[i].settings);
}

static bool build(struct sections *sections, const char *name, bool advise, struct setup *result)
{
    if (!sections->common.place.file) {
        complain(&sections->problems, (struct place){name, 1},
                 "there is no [CUPCUT] section; add one, with TOOLS, the geometry, the material "
                 "and the encoders' counts");
        return false;
    }
    struct builder builder = {sections, machine_facts(sections), false};
    struct setup setup;
    memset(&setup, 0, sizeof setup);
    setup.serial = 1;
    setup.mm_per_unit = builder.machine.mm_per_unit;
    add_sections(&builder, &setup, read_tools(sections, &setup));
    struct draft common; // its values are judged even if every tool overrides them
    draft_read(&common, sections, &sections->common, builder.machine);
    draft_check_shape(&common, true);
    wiring_check(&common);
    build_tools(&builder, &setup);
    external_offsets_require(sections, &setup);
    if (sections->problems.errors)
        return false;
    builder.advise = advise;
    if (advise)
        build_tools(&builder, &setup);
    memcpy(result, &setup, sizeof setup);
    return true;
}

bool setup_check_sections(struct sections *sections)
{
    struct setup setup;
    return build(sections, sections->common.place.file, true, &setup);
}

bool setup_check_tools(struct sections *sections)
{
    struct setup setup = {0};
    return read_tools(sections, &setup);
}

const char *running_ini(void)
{
    const char *path = getenv("INI_FILE_NAME");
    return path && *path ? path : NULL;
}

static const char *path_or_running_ini(const char *path)
{
    if (!path && !running_ini())
        fputs("cupcut: no INI file; name one, or set INI_FILE_NAME\n", stderr);
    return path ? path : running_ini();
}

static bool read_file(const char *path, bool advise, struct setup *setup)
{
    path = path_or_running_ini(path);
    if (!path)
        return false;
    struct sections *sections = sections_new();
    bool good =
        ini_read(&sections->reader, path) && build(sections, text_name(path), advise, setup);
    sections_free(sections);
    return good;
}

bool setup_read(const char *path, struct setup *setup)
{
    return read_file(path, false, setup);
}

bool setup_read_and_warn(const char *path, struct setup *setup)
{
    return read_file(path, true, setup);
}

bool setup_read_text(const char *name, const char *text, size_t length, struct setup *setup)
{
    struct sections *sections = sections_new();
    bool good = ini_read_bytes(&sections->reader, name, text, length) &&
                build(sections, name, false, setup);
    sections_free(sections);
    return good;
}

bool setup_print_wiring(const char *path, FILE *out)
{
    path = path_or_running_ini(path);
    if (!path)
        return false;
    struct sections *sections = sections_new();
    bool good = ini_read(&sections->reader, path);
    struct machine machine = machine_facts(sections);
    struct draft common;
    draft_read(&common, sections, &sections->common, machine);
    wiring_check(&common);
    good &= sections->problems.errors == 0;
    if (good) {
        wiring_write(out, &common, machine.mm_per_unit);
        external_offsets_write_wiring(out, sections);
    }
    sections_free(sections);
    return good;
}

bool setup_read_unit(const char *path, double *mm_per_unit)
{
    struct sections *sections = sections_new();
    sections->facts_only = true;
    bool good = ini_read(&sections->reader, path);
    *mm_per_unit = machine_facts(sections).mm_per_unit;
    good &= sections->problems.errors == 0;
    sections_free(sections);
    return good;
}

bool setup_read_status_source(const char *path, struct status_source *source)
{
    path = path_or_running_ini(path);
    if (!path)
        return false;
    struct sections *sections = sections_new();
    sections->facts_only = true;
    bool good = ini_read(&sections->reader, path);
    if (good)
        machine_status_source(sections, path, source);
    sections_free(sections);
    return good;
}
