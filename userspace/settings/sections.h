// SPDX-License-Identifier: GPL-2.0-or-later
// The lines of an INI that concern cupcut, sorted by section and key but still as text.
#ifndef CUPCUT_SETTINGS_SECTIONS_H
#define CUPCUT_SETTINGS_SECTIONS_H

#include "settings/keys.h"
#include "text/ini_file.h"

struct entry {
    char *text; // NULL: not given
    struct place place;
};

struct section {
    int32_t tool;       // -1 for [CUPCUT]
    struct place place; // of its heading; no file: there is none
    struct entry entries[KEY_COUNT];
};

// What is taken from LinuxCNC's own sections.
enum fact {
    FACT_UNITS,
    FACT_TRAJ_ACCELERATION,
    FACT_X_ACCELERATION,
    FACT_Z_ACCELERATION,
    FACT_X_OFFSET_SHARE,
    FACT_Z_OFFSET_SHARE,
    FACT_NML_FILE,
    FACT_EMC_NML_FILE,
    FACT_RANDOM_CHANGER,
    FACTS
};

struct sections {
    struct section common; // [CUPCUT]
    struct section tools[SETUP_MAX_TOOLS];
    int tool_count;
    struct entry facts[FACTS];
    bool has_decimal_comma, has_decimal_point; // in some value that cannot be read otherwise
    bool facts_only;                           // pass over cupcut's own sections

    struct problems problems;
    struct ini_reader reader; // read with this to fill the rest

    struct section *current; // NULL in a section that is not ours
    char current_name[64];
    struct place look_alike; // the current heading, if its name is nearly one of ours
    char look_alike_name[64];
    const char *own_file; // the file whose latest heading is ours
};

struct sections *sections_new(void);
void sections_free(struct sections *sections);

// NULL if the tool has no section.
const struct section *sections_of_tool(const struct sections *sections, int32_t tool);

// The shape key that a section gives, or KEY_COUNT; and whether it gives that and nothing else.
enum key_id section_shape(const struct section *section);
bool section_is_only_a_shape(const struct section *section);

// Digits only. -1 if `text` is not a tool's number.
int32_t tool_number(const char *text);

#endif
