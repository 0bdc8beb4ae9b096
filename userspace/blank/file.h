// SPDX-License-Identifier: GPL-2.0-or-later
// A shaped blank from a table with the columns z, diameter and perhaps bore.
#ifndef CUPCUT_BLANK_FILE_H
#define CUPCUT_BLANK_FILE_H

#include <stdbool.h>

#include "model/base/blank_profile.h"

// Bare numbers are in machine units. On failure it has printed why.
bool blank_read(const char *path, double mm_per_unit, struct blank *blank);

#endif
