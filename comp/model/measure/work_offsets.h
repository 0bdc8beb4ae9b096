// SPDX-License-Identifier: GPL-2.0-or-later
// Finds the spindle's axis from the work offsets: on a lathe, X0 of the program is the axis.
//
// Where tools are told apart by their work offsets, or have been touched off again, the program's
// Z0 moves with the tool too, and the remembered stock must move with it.
#ifndef CUPCUT_MODEL_MEASURE_WORK_OFFSETS_H
#define CUPCUT_MODEL_MEASURE_WORK_OFFSETS_H

#include <stdbool.h>
#include <stdint.h>

// mm. A program that shifts X by less leaves an allowance, and does not mean that the axis is
// elsewhere.
#define LARGEST_ALLOWANCE 3.0

// mm of machine X and Z
struct work_offset {
    double x, z;
};

// The offsets in force are the sum of the two.
struct offsets_seen {
    struct work_offset g5x, g92; // the second is G52's too
    int32_t system;              // 1 for G54; 0: not known
    bool running;                // a program is
};

struct work_offsets {
    double axis;      // mm, machine X
    bool holds_blank; // the blank was stated in work coordinates, so a touch-off moves it
    bool unseen_stop; // since the last look there has been time to touch off
    double look_age;  // s since the last look, or the blank call
    // The offsets that place the axis and the stock: those in force, less any allowance. After the
    // blank call only their sum is known, and the system is 0.
    struct offsets_seen frame;
    struct offsets_seen last;
};

// What a look means for the remembered stock.
struct stock_move {
    double z;     // mm of machine Z by which it now lies elsewhere
    bool guessed; // an allowance would have looked the same
};

// The blank call says where X0 and Z0 are, in step with the program.
void work_offsets_state(struct work_offsets *offsets, double x, double z);

// Takes the offsets that `cupcut watch` has seen.
struct stock_move work_offsets_follow(struct work_offsets *offsets, struct offsets_seen now);

#endif
