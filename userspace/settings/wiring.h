// SPDX-License-Identifier: GPL-2.0-or-later
// The keys that hal/cupcut.tcl acts on. It asks `cupcut check --wiring` for them, so that a file
// has only one reader.
#ifndef CUPCUT_SETTINGS_WIRING_H
#define CUPCUT_SETTINGS_WIRING_H

#include <stdio.h>

#include "settings/draft.h"

// Complains of names and numbers that no machine can have. `draft` is that of [CUPCUT].
void wiring_check(const struct draft *draft);

// A line of `KEY value file:line` for each that is given: flags as 1 or 0, lengths in machine
// units.
void wiring_write(FILE *out, const struct draft *draft, double mm_per_unit);

#endif
