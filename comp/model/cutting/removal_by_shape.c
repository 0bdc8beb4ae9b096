// SPDX-License-Identifier: GPL-2.0-or-later
// Removes what a convex tool sweeps along a straight stroke.
//
// Until the last stroke, what lies in the front half of the tool is left. The next stroke takes it,
// and meanwhile the leading edge finds its chip in columns that no cut has disturbed.
#include "model/cutting/removal.h"

#define SQUARE_FACE 0.003 // mm along Z by which a stroke may be off and still leave a flat face
#define LEAST_FACE 0.01   // mm across

struct sweep {
    const struct edge_shape *shape;
    const struct cutter *cutter;
    struct vec2 from, way;
    struct vec2 sides[2]; // the tool's farthest points to the left and right of the way
    struct range radii;   // nothing is taken beyond these
};

// With the tip a share of the way along.
static struct range radii_at(const struct sweep *sweep, double axial, double share)
{
    struct vec2 tip = vec2_add(sweep->from, sweep->way, share);
    return sweep->shape->across(sweep->cutter, tip.radial, axial - tip.axial);
}

// The share of the way at which an offset of the tool passes an axial place.
static double share_at(const struct sweep *sweep, double axial, double offset)
{
    return (axial - offset - sweep->from.axial) / sweep->way.axial;
}

// The tool reaches farthest in and out as its two sides pass, or as near to that as it comes.
static struct range swept_radii(const void *context, double axial, int cell)
{
    (void)cell;
    const struct sweep *sweep = context;
    struct range shares = {0, 1};
    double passing[2] = {0, 1};
    if (fabs(sweep->way.axial) > 1e-9) {
        double one = share_at(sweep, axial, sweep->cutter->reach.from);
        double other = share_at(sweep, axial, sweep->cutter->reach.to);
        shares = (struct range){greater(lesser(one, other), 0), lesser(greater(one, other), 1)};
        for (int i = 0; i < 2; i++)
            passing[i] =
                clamp(share_at(sweep, axial, sweep->sides[i].axial), shares.from, shares.to);
    }
    struct range radii = radii_at(sweep, axial, passing[0]);
    if (passing[1] != passing[0])
        radii = range_hull(radii, radii_at(sweep, axial, passing[1]));
    // A tilted cup comes nearest to the axis as its tip crosses it.
    if (sweep->from.radial * (sweep->from.radial + sweep->way.radial) < 0) {
        double crossing = clamp(-sweep->from.radial / sweep->way.radial, shares.from, shares.to);
        radii = range_hull(radii, radii_at(sweep, axial, crossing));
    }
    return (struct range){greater(radii.from, sweep->radii.from),
                          lesser(radii.to, sweep->radii.to)};
}

static struct range radial_reach(const struct sweep *sweep)
{
    const struct cutter *cutter = sweep->cutter;
    struct range reach = NO_RANGE;
    for (int end = 0; end < (sweep->way.radial != 0 ? 2 : 1); end++) {
        double tip_radius = sweep->from.radial + end * sweep->way.radial;
        reach = range_hull(reach, sweep->shape->across(cutter, tip_radius, cutter->lowest));
        reach = range_hull(reach, sweep->shape->across(cutter, tip_radius, cutter->highest));
    }
    if (lesser(sweep->from.radial, sweep->from.radial + sweep->way.radial) <= 0)
        reach.from = 0;
    return reach;
}

static void leave_front_half(struct sweep *sweep, struct stock_box *box, struct vec2 to)
{
    const struct vec2 *sides = sweep->sides;
    if (sweep->way.axial > fabs(sweep->way.radial))
        box->axial.to = to.axial + greater(sides[0].axial, sides[1].axial);
    else if (-sweep->way.axial > fabs(sweep->way.radial))
        box->axial.from = to.axial + lesser(sides[0].axial, sides[1].axial);
    else if (sweep->way.radial > 0)
        sweep->radii.to = greater(sides[0].radial, sides[1].radial);
    else if (to.radial > 0)
        sweep->radii.from = lesser(sides[0].radial, sides[1].radial);
}

// A radial stroke leaves a flat face at each end of the tool, and so may a square tool that stops.
static void note_faces(const struct stock_view *view, const struct sweep *sweep,
                       const struct stroke *stroke)
{
    bool radial = fabs(sweep->way.axial) < SQUARE_FACE;
    const struct cutter *cutter = sweep->cutter;
    for (int end = 0; end < 2 && (radial || stroke->last); end++) {
        double offset = end ? cutter->reach.to : cutter->reach.from;
        struct range radii = sweep->shape->across(cutter, stroke->to.radial, offset);
        if (radial)
            radii = range_hull(radii, sweep->shape->across(cutter, stroke->from.radial, offset));
        if (radial && stroke->from.radial * stroke->to.radial <= 0)
            radii = range_hull(radii, sweep->shape->across(cutter, 0, offset));
        if (radii.to - radii.from > LEAST_FACE)
            stock_add_face(view, stroke->to.axial + offset, radii);
    }
}

void removal_by_shape(const struct stock_view *view, const struct edge_shape *shape,
                      const struct cutter *cutter, const struct stroke *stroke)
{
    struct sweep sweep = {.shape = shape,
                          .cutter = cutter,
                          .from = stroke->from,
                          .way = vec2_from_to(stroke->from, stroke->to),
                          .radii = {0, INFINITY}};
    double length = vec2_length(sweep.way);
    struct vec2 left =
        length > 0 ? vec2_scale(vec2_left(sweep.way), 1 / length) : (struct vec2){0, 1};
    sweep.sides[0] = shape->farthest(cutter, stroke->to.radial, left);
    sweep.sides[1] = shape->farthest(cutter, stroke->to.radial, vec2_scale(left, -1));

    struct range axial = stroke_axial_range(stroke);
    struct stock_box box = {{axial.from + cutter->reach.from, axial.to + cutter->reach.to},
                            radial_reach(&sweep)};
    if (!stroke->last)
        leave_front_half(&sweep, &box, stroke->to);
    removal_by_column(view, box, swept_radii, &sweep);
    note_faces(view, &sweep, stroke);
}

void removal_sweep(const struct stock_view *view, const struct cutter *cutter,
                   const struct stroke *stroke)
{
    removal_by_shape(view, cutter_scheme(cutter)->shape, cutter, stroke);
}
