// SPDX-License-Identifier: GPL-2.0-or-later
// One point of the cutting edge: where it is, and how the material moves past it.
//
// Every speed here is in mm per radian of the spindle, so none depends on how fast it turns.
#ifndef CUPCUT_MODEL_CUTTING_EDGE_GEOMETRY_H
#define CUPCUT_MODEL_CUTTING_EDGE_GEOMETRY_H

#include "model/cutting/cutter.h"

struct edge_point {
    struct vec3 place;  // mm; the origin is on the axis at the tip, or at the sphere's centre
    struct vec3 along;  // unit tangent, the way the cup rolls
    struct vec3 across; // unit: the material's motion square to the edge
    struct vec3 normal; // unit: out of the cut surface, into the tool
    double along_speed;
    double across_speed; // the cutting speed; never negative
};

// `hand` is 1 if the tool lies to the left of `tangent`, and else -1. `way` is 1 if the cup rolls
// along the tangent, and else -1.
struct edge_point edge_point_from(struct vec3 place, struct vec3 tangent, double hand, double way);

// The chip's thickness for a given travel in one spindle turn.
static inline double edge_chip(const struct edge_point *point, struct vec2 feed)
{
    return greater(-feed.axial * point->normal.axial - feed.radial * point->normal.radial, 0);
}

// How fast the material slides along the edge when the cup makes `rolling` turns a spindle turn.
static inline double edge_slip(const struct cutter *cutter, const struct edge_point *point,
                               double rolling)
{
    return point->along_speed - rolling * cutter->radius;
}

// Where a point lies in the stock's section: its axial offset, and its distance from the axis.
static inline struct vec2 in_section(struct vec3 place)
{
    return (struct vec2){place.axial, sqrt(square(place.radial) + square(place.tangential))};
}

// The lever of any edge that cuts at its tip: the tangential force is about this much of the whole.
static inline double lever_at_tip(const struct cutter *cutter, double tip_radius)
{
    (void)cutter;
    return 0.8 * fabs(tip_radius);
}

#endif
