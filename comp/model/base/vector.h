// SPDX-License-Identifier: GPL-2.0-or-later
// Vectors in the lathe's frame (docs/model.md): axial points to the headstock (machine -Z),
// radial from the spindle axis to the tool, and tangential the way the work moves at the tip.
#ifndef CUPCUT_MODEL_BASE_VECTOR_H
#define CUPCUT_MODEL_BASE_VECTOR_H

#include "model/base/units.h"

struct vec3 {
    double axial, radial, tangential;
};

// The plane in which the tool moves.
struct vec2 {
    double axial, radial;
};

static inline double vec3_dot(struct vec3 a, struct vec3 b)
{
    return a.axial * b.axial + a.radial * b.radial + a.tangential * b.tangential;
}

static inline double vec3_length(struct vec3 a)
{
    return sqrt(vec3_dot(a, a));
}

static inline struct vec3 vec3_scale(struct vec3 a, double by)
{
    return (struct vec3){a.axial * by, a.radial * by, a.tangential * by};
}

// a + b * by
static inline struct vec3 vec3_add(struct vec3 a, struct vec3 b, double by)
{
    return (struct vec3){a.axial + b.axial * by, a.radial + b.radial * by,
                         a.tangential + b.tangential * by};
}

static inline double vec2_dot(struct vec2 a, struct vec2 b)
{
    return a.axial * b.axial + a.radial * b.radial;
}

// Positive if `b` lies to the left of `a`, with axial drawn to the right and radial upwards.
static inline double vec2_cross(struct vec2 a, struct vec2 b)
{
    return a.axial * b.radial - a.radial * b.axial;
}

// A quarter turn to the left.
static inline struct vec2 vec2_left(struct vec2 a)
{
    return (struct vec2){-a.radial, a.axial};
}

static inline double vec2_length(struct vec2 a)
{
    return sqrt(vec2_dot(a, a));
}

static inline struct vec2 vec2_scale(struct vec2 a, double by)
{
    return (struct vec2){a.axial * by, a.radial * by};
}

// a + b * by
static inline struct vec2 vec2_add(struct vec2 a, struct vec2 b, double by)
{
    return (struct vec2){a.axial + b.axial * by, a.radial + b.radial * by};
}

static inline struct vec2 vec2_from_to(struct vec2 from, struct vec2 to)
{
    return vec2_add(to, from, -1);
}

// From one radius to another, or from one place along an edge to another.
struct range {
    double from, to;
};

static inline struct range range_hull(struct range a, struct range b)
{
    return (struct range){lesser(a.from, b.from), greater(a.to, b.to)};
}

// Holds nothing, and adds nothing to a hull.
#define NO_RANGE ((struct range){INFINITY, -INFINITY})

static inline bool range_is_empty(struct range range)
{
    return !(range.to >= range.from);
}

#endif
