// SPDX-License-Identifier: GPL-2.0-or-later
// Whether a mounting generates a part: the cutter, its proof, and what stands in the way.
#ifndef CUPCUT_PROFILE_DESIGN_H
#define CUPCUT_PROFILE_DESIGN_H

#include "profile/roll.h"

#define DEFAULT_TOLERANCE 0.002 // mm

enum obstacle_kind {
    OBSTACLE_UNREACHED,      // the rake face misses the part
    OBSTACLE_FULL_TURN,      // the edge would go more than once round the cutter
    OBSTACLE_INNER_CORNER,   // the edge doubles back at a corner
    OBSTACLE_DOUBLES_BACK,   // or on a curve
    OBSTACLE_CORNER_REVERSE, // the roll runs backwards at a corner
    OBSTACLE_REVERSE,        // or on a curve
    OBSTACLE_GOUGE,
    OBSTACLE_LEFTOVER,
};

struct obstacle {
    enum obstacle_kind kind;
    double from, to; // z
};

enum { MAX_OBSTACLES = 8 };

struct job {
    const struct contour *contour;
    struct mounting mounting;
    // mm. If it is given, the proof alone decides, and the edge may be a trimmed one. With NAN,
    // the envelope must also run forwards all the way.
    double tolerance;
};

struct design {
    struct mounting mounting; // with its defaults filled in
    struct generating_cutter cutter;
    bool rolled; // `proof` is known
    struct proof proof;
    struct obstacle obstacles[MAX_OBSTACLES]; // the first few; none if the cutter will do
    int obstacle_count;
    size_t effort; // about how many points were worked out
};

enum design_depth {
    DESIGN_TRIAL, // stops at the first stage that fails
    DESIGN_FULL,
};

// Free its cutter afterwards.
struct design design_cutter(const struct job *job, enum design_depth depth);

// Prints each obstacle, and the nearest mountings that are proved to have none.
void design_explain(const struct job *job, const struct design *design);

#endif
