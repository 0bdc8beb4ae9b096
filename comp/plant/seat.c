// SPDX-License-Identifier: GPL-2.0-or-later
// The internal sphere. The tool moves in Z alone, so one number says how deep a slice is cut.
#include "model/base/units.h"
#include "plant/workpiece.h"

enum { INTERVALS = 12 }; // of Simpson's rule on each arc

struct ball {
    double radius, cup_radius; // mm
    double offset;             // mm from the sphere's centre to the plane of the edge
    double sin_axis, cos_axis;
};

void seat_mount(struct seat *seat, const struct plant_inputs *in)
{
    for (int slice = 0; slice < WORK_SLICES; slice++)
        seat->floor[slice] = in->stock_face * in->mm_per_unit;
}

static struct ball ball_of(const struct plant_inputs *in, const struct plant_tool *tool)
{
    double radius = greater(in->sphere_diameter, 1) / 2;
    double cup_radius = clamp(tool->cutter_diameter / 2, 0.5, radius);
    double offset = sqrt(square(radius) - square(cup_radius));
    double axis = clamp(in->axis_angle, 0.1, 90) * DEGREE;
    return (struct ball){radius, cup_radius, in->edge_at_holder ? -offset : offset, sin(axis),
                         cos(axis)};
}

// The angle along the edge at which it crosses a diameter about the spindle axis.
static double angle_at(const struct ball *ball, double diameter)
{
    double depth = sqrt(greater(square(ball->radius) - square(diameter / 2), 0));
    double cosine = (depth - ball->offset * ball->cos_axis) / (ball->cup_radius * ball->sin_axis);
    return acos(clamp(cosine, -1, 1));
}

static struct plant_piece piece_at(const struct ball *ball, double sine, double cosine)
{
    double out = ball->cup_radius * cosine;
    struct plant_vector place = {ball->offset * ball->cos_axis + out * ball->sin_axis,
                                 out * ball->cos_axis - ball->offset * ball->sin_axis,
                                 -ball->cup_radius * sine};
    return (struct plant_piece){.place = place,
                                .tangent = {sine * ball->sin_axis, sine * ball->cos_axis, cosine},
                                .away = {-place.a, -place.r, -place.t}};
}

static double simpson_weight(int node)
{
    if (node == 0 || node == INTERVALS)
        return 1.0 / 3;
    return node % 2 ? 4.0 / 3 : 2.0 / 3;
}

void seat_cut(struct seat *seat, const struct plant_inputs *in, const struct work_tool *tool,
              int slice, struct work_tip tip, struct plant_contact *contact)
{
    double advance = seat->floor[slice] - tip.z;
    if (advance < 1e-9)
        return;
    double hardness = plant_hardness(in, tip.z, seat->floor[slice]);
    seat->floor[slice] = tip.z;

    struct ball ball = ball_of(in, &tool->pins);
    double from = angle_at(&ball, in->band_inner_diameter);
    double step = (angle_at(&ball, in->band_outer_diameter) - from) / INTERVALS;
    for (int node = 0; node <= INTERVALS && step > 0; node++) {
        // At the very ends of the half circle the edge runs with the material and has no normal.
        double angle = clamp(from + node * step, 1e-4, M_PI - 1e-4);
        struct plant_piece cutting = piece_at(&ball, sin(angle), cos(angle));
        struct plant_piece burnishing = piece_at(&ball, -sin(angle), cos(angle));
        cutting.length = burnishing.length = simpson_weight(node) * step * ball.cup_radius;
        cutting.chip = greater(advance * cutting.place.a / ball.radius, 0);
        cutting.hardness = hardness;
        contact->thickest = greater(contact->thickest, cutting.chip);
        // The material crosses the edge at this many mm per radian of the spindle.
        double across = ball.radius * sin(angle) * ball.sin_axis;
        contact->removal += cutting.chip * cutting.length * across;
        contact->pieces[contact->count++] = cutting;
        if (in->flank_load > 0)
            contact->pieces[contact->count++] = burnishing;
    }
}
