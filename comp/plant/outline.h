// SPDX-License-Identifier: GPL-2.0-or-later
// What a tool takes from a slice that passes it: a convex polygon in Z and radius.
#ifndef CUPCUT_PLANT_OUTLINE_H
#define CUPCUT_PLANT_OUTLINE_H

#include "plant/slice.h"

enum { PLANT_CIRCLE_SIDES = 512, PLANT_MAX_CORNERS = PLANT_CIRCLE_SIDES + 8 };

struct plant_corner {
    struct plant_point at; // mm from the origin
    double out, along;     // mm: the edge's true place there, as r and t of a plant_vector
    double blunt;          // 1 where the outline is drawn by the rake face and not by the edge
};

// A place on the outline is the number of a corner, plus a share of the side that starts there.
struct plant_outline {
    struct plant_point origin;
    struct plant_box box; // from the origin
    int count;
    int last_in_z, innermost, outermost; // corners; corner 0 is the first in Z
    double rolling;                      // 1: the cup rolls the way that the corners run; or -1
    struct plant_corner corners[PLANT_MAX_CORNERS + 1]; // the first comes again at the end
};

// Where a side of a slice enters or leaves the outline.
struct plant_crossing {
    struct plant_point at;
    int side;     // of the slice
    double place; // on the outline
};

enum { PLANT_MAX_CROSSINGS = 512 };

// In their order round the slice. Those with even numbers enter the outline.
struct plant_crossings {
    int count;
    bool swallowed; // there are none, since the whole slice is inside
    struct plant_crossing list[PLANT_MAX_CROSSINGS];
};

// Takes corners that run either way round, and fills in any hollow between them. Sets all but the
// origin. A cup is taken to roll the way that they are given.
void plant_outline_set(struct plant_outline *outline, const struct plant_corner *corners,
                       int count);

// False if there are too many to hold.
bool plant_outline_cross(const struct plant_outline *outline, struct plant_slice *slice,
                         struct plant_crossings *crossings);

// `corner` is below twice the count.
static inline struct plant_point plant_outline_point(const struct plant_outline *outline,
                                                     int corner)
{
    struct plant_point at =
        outline->corners[corner - (corner >= outline->count ? outline->count : 0)].at;
    return (struct plant_point){outline->origin.z + at.z, outline->origin.r + at.r};
}

#endif
