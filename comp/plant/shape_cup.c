// SPDX-License-Identifier: GPL-2.0-or-later
// A cup's edge is a tilted circle. Each point of it cuts at its own distance from the axis, so its
// outline changes with X.
#include "model/base/units.h"
#include "plant/shape.h"

enum { HALF = PLANT_CIRCLE_SIDES / 2 };
// The sides at the tip over their mean length. Shallow cuts use only the edge near the tip.
#define TIP_FINENESS 0.25

struct cup {
    int kind;
    double radius, wear, tip; // mm
    double sin_tilt, cos_tilt;
};

void plant_shape_start(struct plant_shape *shape)
{
    for (int i = 0; i <= HALF; i++) {
        double share = (double)i / HALF;
        double angle = M_PI * share * (TIP_FINENESS + (1 - TIP_FINENESS) * share);
        shape->circle[i].sine = sin(angle);
        shape->circle[i].rise = 1 - cos(angle);
    }
}

bool plant_is_cup(const struct plant_tool *tool)
{
    return tool->kind == PLANT_TURNING || tool->kind == PLANT_FACING || tool->kind == PLANT_BORING;
}

// `number` counts from the tip. The radius is left for add_corner().
static inline struct plant_corner circle_point(const struct plant_shape *shape,
                                               const struct cup *cup, double way, int number)
{
    double sine = (number < 0 ? -way : way) * shape->circle[number < 0 ? -number : number].sine;
    double rise = shape->circle[number < 0 ? -number : number].rise;
    double across = cup->radius * sine * cup->cos_tilt;
    double along = cup->radius * sine * cup->sin_tilt;
    double back = cup->radius * rise + cup->wear;
    if (cup->kind == PLANT_FACING)
        return (struct plant_corner){{back, 0}, cup->tip - across, along, 0};
    return (struct plant_corner){
        {-across, 0}, cup->kind == PLANT_BORING ? cup->tip - back : cup->tip + back, along, 0};
}

// Positive where the material moves onto the rake face.
static double cutting(const struct cup *cup, struct plant_corner point)
{
    return cup->kind == PLANT_FACING ? point.out * cup->cos_tilt - point.along * cup->sin_tilt
                                     : point.out;
}

static inline void add_corner(struct plant_shape *shape, struct plant_corner point)
{
    double radius =
        sqrt(square(point.out) + square(point.along)) + point.blunt * shape->stance.wear;
    if (shape->count < PLANT_MAX_CORNERS)
        shape->corners[shape->count++] =
            (struct plant_corner){{point.at.z, radius}, point.out, point.along, point.blunt};
}

// Where the cutting part of the edge starts or ends between two points. The rake face is bounded
// there by a straight line, which for a turning or boring cup goes through the axis.
static void add_boundary(struct plant_shape *shape, const struct cup *cup, struct plant_corner from,
                         struct plant_corner to)
{
    double share = cutting(cup, from) / (cutting(cup, from) - cutting(cup, to));
    struct plant_corner point = {{from.at.z + share * (to.at.z - from.at.z), 0},
                                 from.out + share * (to.out - from.out),
                                 from.along + share * (to.along - from.along),
                                 1};
    // Once a facing cup's tip is past the axis, the axis lies in its body.
    if (cup->kind == PLANT_FACING && cup->tip < 0)
        point.out = point.along = 0;
    add_corner(shape, point);
    if (cup->kind != PLANT_FACING && cutting(cup, from) > 0)
        add_corner(shape, (struct plant_corner){.blunt = 1});
}

void plant_shape_cup(struct plant_shape *shape, const struct plant_tool *tool)
{
    const struct plant_stance *stance = &shape->stance;
    double tilt = clamp(tool->inclination, -89, 89) * DEGREE;
    struct cup cup = {tool->kind,   greater(tool->cutter_diameter, 1) / 2 - stance->wear,
                      stance->wear, stance->tip,
                      sin(tilt),    cos(tilt)};
    int last = 1;
    while (last < HALF && cup.radius * shape->circle[last].rise <= stance->depth)
        last++;

    // In the order in which the cup rolls.
    double way = copysign(1, tilt);
    bool was_cutting = cutting(&cup, circle_point(shape, &cup, way, last)) > 0;
    int first = last == HALF ? 1 - last : -last;
    for (int i = first; i <= last; i++) {
        struct plant_corner point = circle_point(shape, &cup, way, i);
        bool cuts = cutting(&cup, point) > 0;
        if (cuts != was_cutting)
            add_boundary(shape, &cup, circle_point(shape, &cup, way, i == first ? last : i - 1),
                         circle_point(shape, &cup, way, i));
        if (cuts)
            add_corner(shape, point);
        was_cutting = cuts;
    }
}
