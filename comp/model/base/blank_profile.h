// SPDX-License-Identifier: GPL-2.0-or-later
// A shaped blank, as `cupcut stock` hands it over: its radius at even steps along Z. Sampling it
// in userspace keeps the realtime cost independent of how many rows described it.
#ifndef CUPCUT_MODEL_BASE_BLANK_PROFILE_H
#define CUPCUT_MODEL_BASE_BLANK_PROFILE_H

#include <stdint.h>

#define BLANK_PITCH 0.05 // mm between cells
enum { BLANK_MAX_CELLS = 61440 };
#define BLANK_MAX_LENGTH 3000.0 // mm; a little less than the cells hold
#define BLANK_MAX_RADIUS 5000.0 // mm

struct blank {
    uint32_t serial; // differs from one blank to the next; never 0
    int32_t cell_count;
    double face; // mm, machine Z of cell 0; cell i lies at face - i * BLANK_PITCH
    // mm: the largest radius within half a pitch of the cell, so that no thin collar is lost
    float radius[BLANK_MAX_CELLS];
    float bore[BLANK_MAX_CELLS]; // mm: likewise the smallest radius of the bore; 0: solid
};

#endif
