// SPDX-License-Identifier: GPL-2.0-or-later
// The part, coarse enough to draw.
#ifndef CUPCUT_STATUS_OUTLINE_H
#define CUPCUT_STATUS_OUTLINE_H

#include "part/part.h"

enum { OUTLINE_SLICES = 160 };

// All in mm. The slices are of even length, from the face towards -Z.
struct outline {
    int count; // 0: no blank is stated
    double face, length;
    bool endless;                                           // only the first `length` of it is here
    double stated[OUTLINE_SLICES], present[OUTLINE_SLICES]; // the largest diameter in each slice
    double sunk;                                            // sphere: how far the seat has gone in
    // The columns in the middle of each slice.
    struct stock_column stated_rings[OUTLINE_SLICES], may[OUTLINE_SLICES], must[OUTLINE_SLICES];
};

void outline_trace(struct outline *outline, const struct part *part);

#endif
