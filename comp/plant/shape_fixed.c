// SPDX-License-Identifier: GPL-2.0-or-later
// Inserts, blades and drills: edges in the plane of the slice. Each is drawn in machine Z and X, as
// arcs joined by their tangents. Angles run from +Z towards +X.
#include "model/base/units.h"
#include "plant/shape.h"

#define SHARP 0.002       // mm: the radius of a corner that has none; it is more than any wear
#define ARC_ERROR 1e-4    // mm between an arc and its sides
#define EDGE_LENGTH 20.0  // mm of an insert's straight edges
#define ROUND_INSERT 3.0  // mm: the least nose diameter that, with no angles, is a round insert
#define BLADE_LENGTH 50.0 // mm
#define DRILL_LENGTH 50.0 // mm; behind that it is in its own hole
#define BLUNTEST (179.99 * DEGREE) // between an insert's edges; an outline must turn at each corner
#define DRILL_POINT (118 * DEGREE)
#define CLEARANCE (1 * DEGREE) // of the sides of a blade or a drill, which would otherwise rub

// By orientation: which way the nose's centre lies from the controlled point, and the edges of a
// 60 degree insert, for a tool whose angles are not given.
static const struct orientation {
    double z, x, front, back;
} orientations[] = {{0, 0, 85, 25},    {-1, 1, 95, 155},   {1, 1, 85, 25},
                    {1, -1, 275, 335}, {-1, -1, 265, 205}, {-1, 0, 150, 210},
                    {0, 1, 60, 120},   {1, 0, -30, 30},    {0, -1, 240, 300}};

static int orientation_of(const struct plant_tool *tool)
{
    return tool->orientation >= 1 && tool->orientation <= 8 ? tool->orientation : 0;
}

static struct plant_point moved(struct plant_point from, double angle, double distance)
{
    return (struct plant_point){from.z + distance * cos(angle), from.r + distance * sin(angle)};
}

static void add_point(struct plant_shape *shape, struct plant_point point)
{
    double radius = shape->stance.side * point.r;
    if (shape->count < PLANT_MAX_CORNERS)
        shape->corners[shape->count++] = (struct plant_corner){{point.z, radius}, radius, 0, 0};
}

// Anticlockwise. A whole circle leaves out its last point, which is its first.
static void add_arc(struct plant_shape *shape, struct plant_point centre, double radius,
                    double from, double sweep)
{
    double step = greater(sqrt(8 * ARC_ERROR / radius), TURN / PLANT_CIRCLE_SIDES);
    int sides = 1 + (int)(sweep / step);
    for (int i = 0; i < sides + (sweep < TURN); i++)
        add_point(shape, moved(centre, from + sweep * i / sides, radius - shape->stance.wear));
}

// A nose between two straight edges; `second` lies anticlockwise of `first` by up to half a turn.
static void add_wedge(struct plant_shape *shape, struct plant_point centre, double radius,
                      double first, double second)
{
    double worn = radius - shape->stance.wear;
    double length = EDGE_LENGTH - shape->stance.wear;
    add_point(shape, moved(moved(centre, second + TURN / 4, worn), second, length));
    add_arc(shape, centre, radius, second + TURN / 4, TURN / 2 - (second - first));
    add_point(shape, moved(moved(centre, first - TURN / 4, worn), first, length));
    // Gives a blunt wedge a body too.
    add_point(shape, moved(centre, (first + second) / 2, length));
}

void plant_shape_insert(struct plant_shape *shape, const struct plant_tool *tool)
{
    const struct orientation *usual = &orientations[orientation_of(tool)];
    double radius = greater(tool->nose_diameter / 2, SHARP);
    struct plant_point centre = {usual->z * radius, usual->x * radius};
    double front = tool->front_angle;
    double back = tool->back_angle;
    if (front == back && tool->nose_diameter >= ROUND_INSERT) {
        add_arc(shape, centre, radius, 0, TURN);
        return;
    }
    if (front == back) {
        double mirror = orientation_of(tool) == 0 ? shape->stance.side : 1;
        front = mirror * usual->front;
        back = mirror * usual->back;
    }
    double between = remainder(front - back, 360) * DEGREE;
    double first = remainder(back, 360) * DEGREE + lesser(between, 0);
    add_wedge(shape, centre, radius, first, first + lesser(fabs(between), BLUNTEST));
}

// The direction in which a blade's body lies from its edge.
static double blade_body(int orientation, double side)
{
    static const double quarter_turns[] = {0, 1, 1, -1, -1, 2, 1, 0, -1};
    return (orientation == 0 ? side : quarter_turns[orientation]) * TURN / 4;
}

void plant_shape_blade(struct plant_shape *shape, const struct plant_tool *tool)
{
    int orientation = orientation_of(tool);
    double half = greater(tool->width / 2, 4 * SHARP);
    double radius = clamp(tool->nose_diameter / 2, SHARP, half);
    double body = blade_body(orientation, shape->stance.side);
    double spans = orientation == 0 ? 1 : orientation <= 4 ? orientations[orientation].z : 0;
    struct plant_point middle = {spans * half, 0};
    double clearance = lesser(CLEARANCE, half / 2 / BLADE_LENGTH);
    double left = body + TURN / 4;

    struct plant_point front = moved(middle, body, radius);
    struct plant_point back = moved(middle, body, radius + BLADE_LENGTH - shape->stance.wear);
    double back_half = half - clearance * BLADE_LENGTH - shape->stance.wear;
    add_point(shape, moved(back, left, back_half));
    add_arc(shape, moved(front, left, half - radius), radius, left, TURN / 4);
    add_arc(shape, moved(front, left, radius - half), radius, left + TURN / 4, TURN / 4);
    add_point(shape, moved(back, left, -back_half));
}

void plant_shape_drill(struct plant_shape *shape, const struct plant_tool *tool)
{
    double wear = shape->stance.wear;
    double radius = greater(tool->drill_diameter / 2, 4 * SHARP) - wear;
    double shoulder = wear + radius / tan(DRILL_POINT / 2);
    double end = shoulder + DRILL_LENGTH - 2 * wear;
    double shank = radius - lesser(CLEARANCE * DRILL_LENGTH, radius / 2);
    add_point(shape, (struct plant_point){end, shank});
    add_point(shape, (struct plant_point){shoulder, radius});
    add_point(shape, (struct plant_point){wear, 0});
    add_point(shape, (struct plant_point){shoulder, -radius});
    add_point(shape, (struct plant_point){end, -shank});
}
