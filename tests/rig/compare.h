// SPDX-License-Identifier: GPL-2.0-or-later
// How far the plant's part, below its feed marks, lies from what the model and the theory make of
// it.
#ifndef CUPCUT_RIG_COMPARE_H
#define CUPCUT_RIG_COMPARE_H

#include "rig/lathe.h"
#include "rig/result.h"
#include "rig/theory.h"

#define LARGEST_GAP 2.0 // mm; a larger one reads as this

// Raises part-gap and part-outside to what they are now, and sets theory-gap unless `stock` is
// NULL.
void compare_parts(const struct lathe *lathe, const struct theory_stock *stock,
                   struct result *result);

#endif
