// SPDX-License-Identifier: GPL-2.0-or-later
// The material at one Z: a few rings about the spindle's axis.
#ifndef CUPCUT_MODEL_CUTTING_COLUMN_H
#define CUPCUT_MODEL_CUTTING_COLUMN_H

#include "model/base/vector.h"

static inline struct range range_common(struct range a, struct range b)
{
    return (struct range){greater(a.from, b.from), lesser(a.to, b.to)};
}

enum { COLUMN_RINGS = 4 }; // so a face can have three grooves
#define NO_SURFACE 1e5F    // mm: below the axis, the inside of a ring that is solid

// The outermost comes first, and the list ends at an outside of 0.
struct stock_column {
    struct ring {
        float inside, outside; // mm of radius
    } rings[COLUMN_RINGS];
};

// `bore` is a radius too; 0: solid.
static inline struct ring ring_of(double bore, double outside)
{
    if (outside <= bore)
        return (struct ring){0};
    return (struct ring){bore > 0 ? (float)bore : -NO_SURFACE, (float)outside};
}

static inline struct stock_column column_of(double bore, double outside)
{
    return (struct stock_column){{ring_of(bore, outside)}};
}

static inline int column_ring_count(const struct stock_column *column)
{
    int count = 0;
    while (count < COLUMN_RINGS && column->rings[count].outside > 0)
        count++;
    return count;
}

// mm to the nearest surface, straight in or out, from anywhere in a range of radii: positive by how
// far the range lies in the material, and negative by how far it is clear of it.
static inline double column_overlap(const struct stock_column *column, struct range radii)
{
    double overlap = -NO_SURFACE;
    for (int i = 0; i < COLUMN_RINGS && column->rings[i].outside > 0; i++) {
        const struct ring *ring = &column->rings[i];
        overlap = greater(overlap, lesser(ring->outside - radii.from, radii.to - ring->inside));
    }
    return overlap;
}

// The radius of the bore; -NO_SURFACE if it is solid, and NO_SURFACE if it is empty.
static inline double column_inside(const struct stock_column *column)
{
    int count = column_ring_count(column);
    return count ? column->rings[count - 1].inside : NO_SURFACE;
}

// Takes a range of radii away, and says whether that changed anything. If too many rings are left,
// `keep_more` fills the narrowest gap between two; otherwise the thinnest ring goes.
bool column_remove(struct stock_column *column, struct range radii, bool keep_more);

#endif
