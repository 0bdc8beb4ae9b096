// SPDX-License-Identifier: GPL-2.0-or-later
// One slice of the work: a closed polygon in Z and radius, anticlockwise round the material.
//
// Its points lie in a circular buffer. A cut turns the polygon until the part that changes comes
// last, and rewrites only that. The next cut is close by, so it has few points to move.
#ifndef CUPCUT_PLANT_SLICE_H
#define CUPCUT_PLANT_SLICE_H

#include <stdbool.h>

enum {
    PLANT_SLICE_POINTS = 8192,
    PLANT_BLOCK_POINTS = 32, // neighbours in the buffer, with one box round them
    PLANT_BLOCKS = PLANT_SLICE_POINTS / PLANT_BLOCK_POINTS,
    // So that no block holds both the first points and the last.
    PLANT_SLICE_ROOM = PLANT_SLICE_POINTS - 2 * PLANT_BLOCK_POINTS
};

struct plant_point {
    double z, r; // mm
};

struct plant_box {
    struct plant_point low, high;
};

struct plant_slice {
    int first, count;
    double detail; // mm: the smallest feature that thinning keeps
    bool boxed[PLANT_BLOCKS];
    struct plant_box boxes[PLANT_BLOCKS];
    struct plant_point points[PLANT_SLICE_POINTS];
};

// `index` is below twice the count.
static inline struct plant_point plant_slice_point(const struct plant_slice *slice, int index)
{
    index -= index >= slice->count ? slice->count : 0;
    return slice->points[(slice->first + index) & (PLANT_SLICE_POINTS - 1)];
}

// Twice the area of a triangle, positive if it runs anticlockwise.
static inline double plant_turn(struct plant_point a, struct plant_point b, struct plant_point c)
{
    return (b.z - a.z) * (c.r - a.r) - (b.r - a.r) * (c.z - a.z);
}

void plant_slice_clear(struct plant_slice *slice);
// The caller sees to it that there is room.
void plant_slice_append(struct plant_slice *slice, struct plant_point point);
// Leaves `count` points, starting with the one at `index`.
void plant_slice_keep(struct plant_slice *slice, int index, int count);
// A box round the sides from `index` up to `*end`, which is where that block ends.
struct plant_box plant_slice_box(struct plant_slice *slice, int index, int *end);
// If the buffer is filling, drops the points that matter least. Those in `spared` stay.
void plant_slice_thin(struct plant_slice *slice, struct plant_box spared);

#endif
