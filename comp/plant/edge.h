// SPDX-License-Identifier: GPL-2.0-or-later
// The force law, summed over the pieces of the edge that touch the work.
//
// Vectors are (a, r, t): along the spindle towards the headstock, towards the tool, and the way
// the work moves past the tool. A reversed spindle is the mirror image.
#ifndef CUPCUT_PLANT_EDGE_H
#define CUPCUT_PLANT_EDGE_H

#include "plant/signals.h"

struct plant_vector {
    double a, r, t;
};

struct plant_piece {
    struct plant_vector place;   // mm; only its distance from the spindle axis matters
    struct plant_vector tangent; // unit, the way the cup rolls
    struct plant_vector away;    // any direction out of the material
    double length;               // mm of edge
    double chip;                 // mm; 0 where the edge only burnishes
    double hardness;             // multiplies kc
};

enum { PLANT_MAX_PIECES = 96 };

struct plant_contact {
    struct plant_piece pieces[PLANT_MAX_PIECES];
    int count;
    double thickest;   // mm
    double removal;    // mm3 per radian of the spindle
    double flank_wear; // N/mm over flank-load
};

struct plant_load {
    struct plant_vector force; // N on the tool
    double torque;             // N m on the spindle
    // Friction turns the cup with (cup_drive * spindle speed - cup_damping * its own speed) N m,
    // speeds in rad/s.
    double cup_drive, cup_damping;
};

// Speeds are in rad/s and not negative.
struct plant_load plant_sum(const struct plant_contact *contact, const struct plant_inputs *in,
                            const struct plant_tool *tool, double spindle_speed, double cup_speed);

// What multiplies kc, on average, between two values of machine Z in mm.
double plant_hardness(const struct plant_inputs *in, double z_low, double z_high);

#endif
