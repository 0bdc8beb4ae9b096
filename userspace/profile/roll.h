// SPDX-License-Identifier: GPL-2.0-or-later
// The proof of a cutter: roll it along the part, and see what it really leaves.
//
// It uses the edge's points, joined by straight lines, and nothing of how they were found.
#ifndef CUPCUT_PROFILE_ROLL_H
#define CUPCUT_PROFILE_ROLL_H

#include "model/base/fast_math.h"
#include "profile/cutter.h"

// A part far along Z is rolled by many turns, and angle_of() holds for only one.
static inline struct angle roll_angle(double roll)
{
    return (struct angle){sin(roll), cos(roll)};
}

struct deviation {
    double size; // mm, square to the surface
    double z;
};

struct proof {
    struct deviation gouge, leftover;
};

struct proof roll_back(const struct contour *contour, const struct mounting *mounting,
                       const struct generating_cutter *cutter);

// Where a point of the cutter is after a roll: y along the part, z from the part's axis.
static inline struct flat_point rolled_to(const struct mounting *mounting, struct flat_point point,
                                          double roll, struct angle turned)
{
    return (struct flat_point){mounting->pitch_radius * roll + point.y * turned.cos -
                                   point.z * turned.sin,
                               mounting->pitch_line + mounting->pitch_radius -
                                   point.y * turned.sin - point.z * turned.cos};
}

#endif
