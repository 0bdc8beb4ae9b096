// SPDX-License-Identifier: GPL-2.0-or-later
// A seeded whole part, between its drawing (random_parts.c) and its program (part_program.c).
#ifndef CUPCUT_RIG_PART_H
#define CUPCUT_RIG_PART_H

#include "rig/draw.h"

// In the order of their tool numbers, from 1.
enum role {
    ROLE_FACING_CUP,
    ROLE_DRILL,
    ROLE_INSERT,
    ROLE_TURNING_CUP,
    ROLE_BORING_CUP,
    ROLE_BORING_BAR,
    ROLE_BLADE,
    ROLE_THREADER,
    ROLE_COUNT
};

struct cutting_data {
    bool used;
    struct rig_tool *tool;
    double depth; // mm a pass
    double feed;  // mm a turn, as programmed
    struct spindle_speed speed;
};

// From the face: a journal, a taper or two arcs up to a land, and a shoulder with a fillet.
// Lengths are in mm.
struct part {
    struct plan plan;
    struct rig_job *job;
    struct cutting_data roles[ROLE_COUNT];
    double radius, hole; // of the bar, and of its bore or the drill
    double journal, journal_length, rise_length, land, land_length, fillet;
    bool curved; // the rise is two arcs
    double bore_length;
    double face; // Z of the foremost stock, as the program goes on
};

// Adds the whole program to the job.
void program_part(struct part *part);

#endif
