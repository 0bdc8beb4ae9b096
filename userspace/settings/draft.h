// SPDX-License-Identifier: GPL-2.0-or-later
// One tool's settings while they are read: each value, and the line that it came from.
#ifndef CUPCUT_SETTINGS_DRAFT_H
#define CUPCUT_SETTINGS_DRAFT_H

#include "settings/machine.h"

struct draft {
    struct tool_settings settings;
    const struct entry *from[KEY_COUNT]; // NULL: the default, or a MATERIAL's
    bool bad[KEY_COUNT];                 // refused or missing, and already complained of
    double numbers[KEY_COUNT];           // as read, even of keys that have no field
    const struct section *own;           // the tool's section, or [CUPCUT]
    bool decimal_commas;                 // the other values show that 1,250 is 1.25
    struct problems *problems;
};

// Reads the values of `own` over those of [CUPCUT], and complains of each bad one.
void draft_read(struct draft *draft, struct sections *sections, const struct section *own,
                struct machine machine);

// Complains of required keys that are missing.
void draft_require(struct draft *draft);

// Complains of geometry that cannot cut or roll. See geometry.c.
void draft_check_geometry(struct draft *draft);

// Complains of a shape in the draft's own section that the tool cannot have. A tool outside TOOLS
// is not `governed`, and has no scheme. See geometry.c.
void draft_check_shape(struct draft *draft, bool governed);

// Takes from an insert what [CUPCUT] says of cups, and from a cup what it says of other tools.
void draft_drop_foreign_keys(struct draft *draft);

// Warns of what is allowed but seldom meant. See advice.c.
void draft_advise(const struct draft *draft);

// The line that gives a key; failing that, the heading of the tool's section.
struct place draft_place(const struct draft *draft, enum key_id id);

#endif
