// SPDX-License-Identifier: GPL-2.0-or-later
// One point of the cutting edge: where it is, and how the material moves past it.
//
// Every speed here is in mm per radian of the spindle, so none depends on how fast it turns.
#ifndef CUPCUT_MODEL_CUTTING_EDGE_GEOMETRY_H
#define CUPCUT_MODEL_CUTTING_EDGE_GEOMETRY_H

#include "model/base/vector.h"
#include "model/cutting/cutter.h"

struct edge_point {
    struct vec3 place;  // mm; the origin is on the axis at the tip, or at the sphere's centre
    struct vec3 along;  // unit tangent, the way the cup rolls
    struct vec3 across; // unit: the material's motion square to the edge
    struct vec3 normal; // unit: out of the cut surface, into the tool
    double along_speed;
    double across_speed; // the cutting speed; never negative
};

// `angle` runs from the tip, positive towards the headstock, and at most 90 degrees each way.
struct edge_point edge_in_turning(const struct cutter *cutter, double tip_radius,
                                  struct angle angle);

// The edge cuts where the angle's sine is positive, and burnishes where it is negative.
struct edge_point edge_in_sphere(const struct cutter *cutter, struct angle angle);

// Whichever of the two the cup's scheme needs.
struct edge_point edge_at(const struct cutter *cutter, double tip_radius, struct angle angle);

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

// Turning: the squared distance from the spindle axis of the edge, `offset` mm along Z from the
// tip.
static inline double edge_radius_squared(const struct cutter *cutter, double tip_radius,
                                         double offset)
{
    double radius_squared = square(cutter->radius);
    double aside_squared = lesser(square(offset * cutter->stretch), radius_squared);
    return square(tip_radius + cutter->radius - sqrt(radius_squared - aside_squared)) +
           aside_squared * square(cutter->inclination.sin);
}

// Turning: the inverse. How far from the tip the edge leaves a cylinder; 0 if it is clear of it.
double edge_reach(const struct cutter *cutter, double tip_radius, double stock_radius);

// Turning: the offset along Z that parts the leading side of the edge from the trailing side.
double edge_watershed(const struct cutter *cutter, double tip_radius, struct vec2 heading);

#endif
