// SPDX-License-Identifier: GPL-2.0-or-later
// Finds the spindle's axis from the work offsets: on a lathe, X0 of the program is the axis.
//
// Where tools are told apart by their work offsets, or have been touched off again, the program's
// Z0 moves with the tool too, and the remembered stock must move with it.
#ifndef CUPCUT_MODEL_MEASURE_WORK_OFFSETS_H
#define CUPCUT_MODEL_MEASURE_WORK_OFFSETS_H

#include <stdbool.h>
#include <stdint.h>

// The offsets in force: the work system's, with G52 or G92. Lengths are in mm.
struct offsets_seen {
    double x, z;
    int32_t system; // 1 for G54; 0: not known
    bool shifted;   // G52 or G92 has a part in Z
    bool running;   // a program is
};

struct work_offsets {
    double axis;      // mm, machine X
    bool holds_blank; // the blank was stated in work coordinates, so a touch-off moves it
    struct offsets_seen last;
};

// The blank call says where X0 and Z0 are, in step with the program.
void work_offsets_state(struct work_offsets *offsets, double x, double z);

// Takes the offsets that `cupcut watch` has seen. Returns the mm of machine Z by which the stock
// now lies elsewhere.
double work_offsets_follow(struct work_offsets *offsets, struct offsets_seen now);

// mm. A program that shifts X by less leaves an allowance, and does not mean that the axis is
// elsewhere.
#define LARGEST_ALLOWANCE 3.0

#endif
