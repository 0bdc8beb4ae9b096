// SPDX-License-Identifier: GPL-2.0-or-later
// What cupcut takes from LinuxCNC's own sections of the INI.
#ifndef CUPCUT_SETTINGS_MACHINE_H
#define CUPCUT_SETTINGS_MACHINE_H

#include "settings/read.h"
#include "settings/sections.h"

struct machine {
    double mm_per_unit;
    double acceleration; // mm/s2: that of the slower axis
};

// Complains only of a LINEAR_UNITS that it cannot read.
struct machine machine_facts(struct sections *sections);

// `path` is the INI's.
void machine_status_source(const struct sections *sections, const char *path,
                           struct status_source *source);

#endif
