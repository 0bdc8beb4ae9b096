// SPDX-License-Identifier: GPL-2.0-or-later
// The corners run anticlockwise from the first in Z: along the inner side of the outline to the
// last in Z, and back along the outer. So at any Z two sides alone say what is inside.
#include "plant/outline.h"

#include "model/base/units.h"

#define BOX_MARGIN 1e-7 // mm; more than rounding, so that a box never hides a point that is inside
#define TOUCH 1e-10     // mm between two crossings that are really one point of touch

// A point of a slice, measured from the origin, with the two sides that lie at its Z.
struct probe {
    struct plant_point at;
    int inner, outer;
    bool inside;
};

// The part of a slice's side that is inside, in shares of its length.
struct passage {
    double enter, leave;
    int enter_side, leave_side; // of the outline
    bool misses;
};

static void find_extremes(struct plant_outline *outline)
{
    const struct plant_corner *corners = outline->corners;
    struct plant_box box = {corners[0].at, corners[0].at};
    outline->last_in_z = outline->innermost = outline->outermost = 0;
    for (int i = 1; i < outline->count; i++) {
        struct plant_point at = corners[i].at;
        outline->last_in_z = at.z > box.high.z ? i : outline->last_in_z;
        outline->innermost = at.r < box.low.r ? i : outline->innermost;
        outline->outermost = at.r > box.high.r ? i : outline->outermost;
        box.high = (struct plant_point){greater(at.z, box.high.z), greater(at.r, box.high.r)};
        box.low.r = lesser(at.r, box.low.r);
    }
    outline->box = box;
}

void plant_outline_set(struct plant_outline *outline, const struct plant_corner *corners, int count)
{
    int first = 0;
    double area = 0;
    for (int i = 1; i < count; i++) {
        first = corners[i].at.z < corners[first].at.z ? i : first;
        area += plant_turn(corners[0].at, corners[i - 1].at, corners[i].at);
    }
    outline->rolling = area > 0 ? 1 : -1;

    struct plant_corner *hull = outline->corners;
    int kept = 0;
    for (int i = 0, next = first; i <= count && count > 0; i++) {
        while (kept >= 2 && plant_turn(hull[kept - 2].at, hull[kept - 1].at, corners[next].at) <= 0)
            kept--;
        hull[kept++] = corners[next];
        next += area > 0 ? 1 : count - 1;
        next -= next >= count ? count : 0;
    }
    outline->count = kept - 1;
    find_extremes(outline);
    if (outline->count < 3 || outline->last_in_z == 0)
        outline->count = 0;
}

// Positive inside one side.
static double inset(const struct plant_outline *outline, int side, struct plant_point at)
{
    return plant_turn(outline->corners[side].at, outline->corners[side + 1].at, at);
}

// These two walk from the side that was found last, which is near.
static int inner_side(const struct plant_outline *outline, int side, double z)
{
    while (side + 1 < outline->last_in_z && outline->corners[side + 1].at.z <= z)
        side++;
    while (side > 0 && outline->corners[side].at.z > z)
        side--;
    return side;
}

static int outer_side(const struct plant_outline *outline, int side, double z)
{
    while (side + 1 < outline->count && outline->corners[side + 1].at.z >= z)
        side++;
    while (side > outline->last_in_z && outline->corners[side].at.z < z)
        side--;
    return side;
}

static struct plant_point from_origin(const struct plant_outline *outline, struct plant_point point)
{
    return (struct plant_point){point.z - outline->origin.z, point.r - outline->origin.r};
}

static inline void move_probe(const struct plant_outline *outline, struct probe *probe,
                              struct plant_point point)
{
    probe->at = from_origin(outline, point);
    probe->inner = inner_side(outline, probe->inner, probe->at.z);
    probe->outer = outer_side(outline, probe->outer, probe->at.z);
    probe->inside =
        inset(outline, probe->inner, probe->at) > 0 && inset(outline, probe->outer, probe->at) > 0;
}

// Feed marks lie close under a tool, inside the box round it, so its shape is tried as well.
static bool clear_of(const struct plant_outline *outline, struct probe *probe, struct plant_box box)
{
    struct plant_point low = from_origin(outline, box.low);
    struct plant_point high = from_origin(outline, box.high);
    low = (struct plant_point){low.z - BOX_MARGIN, low.r - BOX_MARGIN};
    high = (struct plant_point){high.z + BOX_MARGIN, high.r + BOX_MARGIN};
    if (low.z > outline->box.high.z || high.z < outline->box.low.z || low.r > outline->box.high.r ||
        high.r < outline->box.low.r)
        return true;

    double z = clamp(outline->corners[outline->innermost].at.z, low.z, high.z);
    probe->inner = inner_side(outline, probe->inner, z);
    if (inset(outline, probe->inner, (struct plant_point){low.z, high.r}) < 0 &&
        inset(outline, probe->inner, high) < 0)
        return true;
    z = clamp(outline->corners[outline->outermost].at.z, low.z, high.z);
    probe->outer = outer_side(outline, probe->outer, z);
    return inset(outline, probe->outer, low) < 0 &&
           inset(outline, probe->outer, (struct plant_point){high.z, low.r}) < 0;
}

// Cyrus and Beck's clipping, by the sides of the outline from one number to another.
static inline void narrow(struct passage *passage, const struct plant_outline *outline, int one,
                          int other, const struct probe *from, const struct probe *to)
{
    int last = one > other ? one : other;
    for (int side = one + other - last; side <= last && !passage->misses; side++) {
        double start = inset(outline, side, from->at);
        double end = inset(outline, side, to->at);
        if ((start > 0) == (end > 0)) {
            passage->misses = start <= 0 && from->inside == to->inside;
            continue;
        }
        double share = start / (start - end);
        if (end > 0 && share >= passage->enter) {
            passage->enter = share;
            passage->enter_side = side;
        } else if (start > 0 && share <= passage->leave) {
            passage->leave = share;
            passage->leave_side = side;
        }
    }
}

static struct plant_crossing crossing_at(const struct plant_outline *outline, int outline_side,
                                         const struct plant_slice *slice, int side, double share)
{
    struct plant_point from = plant_slice_point(slice, side);
    struct plant_point to = plant_slice_point(slice, side + 1);
    struct plant_point at = {from.z + share * (to.z - from.z), from.r + share * (to.r - from.r)};
    struct plant_point start = plant_outline_point(outline, outline_side);
    struct plant_point end = plant_outline_point(outline, outline_side + 1);
    double along = ((at.z - start.z) * (end.z - start.z) + (at.r - start.r) * (end.r - start.r)) /
                   (square(end.z - start.z) + square(end.r - start.r));
    return (struct plant_crossing){at, side, outline_side + clamp(along, 0, 1 - 1e-12)};
}

// Where a corner only touches, rounding could put the two crossings in either order. Both go.
static void add_crossing(struct plant_crossings *crossings, struct plant_crossing crossing)
{
    if (crossings->count > 0) {
        const struct plant_crossing *last = &crossings->list[crossings->count - 1];
        if (crossing.side - last->side <= 1 &&
            fabs(crossing.at.z - last->at.z) + fabs(crossing.at.r - last->at.r) < TOUCH) {
            crossings->count--;
            return;
        }
    }
    crossings->list[crossings->count++] = crossing;
}

// The ends alone decide whether a side enters or leaves, so the two always come by turns.
static void cross_side(const struct plant_outline *outline, const struct plant_slice *slice,
                       int side, const struct probe *from, const struct probe *to,
                       struct plant_crossings *crossings)
{
    struct passage passage = {0, 1, from->inner, to->inner, false};
    narrow(&passage, outline, from->outer, to->outer, from, to);
    narrow(&passage, outline, from->inner, to->inner, from, to);
    if (from->inside == to->inside && (passage.misses || passage.enter >= passage.leave))
        return;
    if (!from->inside)
        add_crossing(crossings,
                     crossing_at(outline, passage.enter_side, slice, side, passage.enter));
    if (!to->inside)
        add_crossing(crossings,
                     crossing_at(outline, passage.leave_side, slice, side, passage.leave));
}

// For a slice that starts inside the outline.
static void put_first_last(struct plant_crossings *crossings)
{
    struct plant_crossing first = crossings->list[0];
    for (int i = 1; i < crossings->count; i++)
        crossings->list[i - 1] = crossings->list[i];
    crossings->list[crossings->count - 1] = first;
}

bool plant_outline_cross(const struct plant_outline *outline, struct plant_slice *slice,
                         struct plant_crossings *crossings)
{
    struct probe probe = {.outer = outline->last_in_z};
    bool starts_inside = false;
    crossings->count = 0;
    for (int side = 0, end = 0; side < slice->count && outline->count > 0; side = end) {
        if (clear_of(outline, &probe, plant_slice_box(slice, side, &end)))
            continue;
        move_probe(outline, &probe, plant_slice_point(slice, side));
        starts_inside |= side == 0 && probe.inside;
        for (; side < end; side++) {
            if (crossings->count + 2 > PLANT_MAX_CROSSINGS)
                return false;
            struct probe from = probe;
            move_probe(outline, &probe, plant_slice_point(slice, side + 1));
            if (!from.inside || !probe.inside)
                cross_side(outline, slice, side, &from, &probe, crossings);
        }
    }
    crossings->swallowed = starts_inside && crossings->count == 0;
    if (starts_inside && crossings->count > 0)
        put_first_last(crossings);
    return crossings->count % 2 == 0;
}
