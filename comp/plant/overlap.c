// SPDX-License-Identifier: GPL-2.0-or-later
// Weiler and Atherton's clipping, for a convex tool.
#include "plant/overlap.h"

#include "model/base/units.h"

#define SAME_PLACE 1e-10 // of a side of the outline: rounding may put such places out of order
#define SAME_Z 1e-6      // mm

// One of the pieces that a cut leaves.
struct remnant {
    int crossing; // where its longest run starts
    double z_low, z_high;
    double area; // mm2, with its arcs taken as straight
};

// How far the outline runs anticlockwise between two places, in sides.
static double arc_span(const struct plant_outline *outline, double from, double to)
{
    return to - from < -SAME_PLACE ? to - from + outline->count : to - from;
}

static bool pair_crossings(struct plant_overlap *overlap, const struct plant_outline *outline)
{
    const struct plant_crossing *list = overlap->crossings.list;
    int count = overlap->crossings.count;
    for (int leaving = 1; leaving < count; leaving += 2)
        overlap->partner[leaving] = -1;
    for (int entering = 0; entering < count; entering += 2) {
        int nearest = 1;
        double least = INFINITY;
        for (int leaving = 1; leaving < count; leaving += 2) {
            double span = arc_span(outline, list[leaving].place, list[entering].place);
            nearest = span < least ? leaving : nearest;
            least = lesser(span, least);
        }
        // Only where rounding has folded a sliver over. The next turn meets it at another place.
        if (overlap->partner[nearest] >= 0)
            return false;
        overlap->partner[nearest] = entering;
        overlap->partner[entering] = nearest;
    }
    return true;
}

bool plant_overlap_find(struct plant_overlap *overlap, const struct plant_outline *outline,
                        struct plant_slice *slice)
{
    return plant_outline_cross(outline, slice, &overlap->crossings) &&
           (overlap->crossings.count > 0 || overlap->crossings.swallowed) &&
           pair_crossings(overlap, outline);
}

struct plant_run plant_overlap_run(const struct plant_overlap *overlap,
                                   const struct plant_slice *slice, int crossing)
{
    int from = overlap->crossings.list[crossing].side;
    int count = overlap->crossings.list[(crossing + 1) % overlap->crossings.count].side - from;
    // A side that has left a convex tool cannot enter it again, so that run goes all the way round.
    if (count < 0 || (count == 0 && crossing % 2 == 1))
        count += slice->count;
    return (struct plant_run){(from + 1) % slice->count, count};
}

struct plant_run plant_overlap_arc(const struct plant_overlap *overlap,
                                   const struct plant_outline *outline, int crossing)
{
    double from = overlap->crossings.list[crossing].place;
    double to = overlap->crossings.list[overlap->partner[crossing]].place;
    int count = (int)to - (int)from + (to - from < -SAME_PLACE ? outline->count : 0);
    return (struct plant_run){(int)from + 1, count > 0 ? count : 0};
}

// From where one run outside the tool starts, to where the next of the same remnant does.
static int next_run(const struct plant_overlap *overlap, int crossing)
{
    return overlap->partner[(crossing + 1) % overlap->crossings.count];
}

// Marks the remnant's runs, and finds the longest. Returns how many there are.
static int follow_remnant(const struct plant_overlap *overlap, const struct plant_slice *slice,
                          struct remnant *remnant, bool *seen)
{
    int runs = 0;
    int longest = 0;
    for (int crossing = remnant->crossing; !seen[crossing]; runs++) {
        int count = plant_overlap_run(overlap, slice, crossing).count;
        remnant->crossing = count > longest ? crossing : remnant->crossing;
        longest = count > longest ? count : longest;
        seen[crossing] = true;
        crossing = next_run(overlap, crossing);
    }
    return runs;
}

static void measure_remnant(const struct plant_overlap *overlap, const struct plant_slice *slice,
                            struct remnant *remnant)
{
    const struct plant_crossing *list = overlap->crossings.list;
    struct plant_point start = list[remnant->crossing].at;
    struct plant_point before = start;
    remnant->z_low = remnant->z_high = start.z;
    int crossing = remnant->crossing;
    do {
        struct plant_run run = plant_overlap_run(overlap, slice, crossing);
        for (int i = -1; i <= run.count; i++) {
            struct plant_point point = list[(crossing + (i >= 0)) % overlap->crossings.count].at;
            if (i >= 0 && i < run.count)
                point = plant_slice_point(slice, run.first + i);
            remnant->z_low = lesser(point.z, remnant->z_low);
            remnant->z_high = greater(point.z, remnant->z_high);
            remnant->area += plant_turn(start, before, point) / 2;
            before = point;
        }
        crossing = next_run(overlap, crossing);
    } while (crossing != remnant->crossing);
}

// The chuck holds the remnant that reaches farthest towards -Z, and of several the largest.
static struct remnant held_remnant(const struct plant_overlap *overlap,
                                   const struct plant_slice *slice, double *parted_at)
{
    bool seen[PLANT_MAX_CROSSINGS] = {false};
    struct remnant held = {.crossing = 1, .z_low = INFINITY};
    double z_high = -INFINITY;
    for (int crossing = 1; crossing < overlap->crossings.count; crossing += 2) {
        struct remnant remnant = {.crossing = crossing};
        int runs = follow_remnant(overlap, slice, &remnant, seen);
        if (2 * runs == overlap->crossings.count)
            return remnant;
        if (runs == 0)
            continue;
        measure_remnant(overlap, slice, &remnant);
        z_high = greater(remnant.z_high, z_high);
        if (remnant.z_low < held.z_low - SAME_Z ||
            (remnant.z_low < held.z_low + SAME_Z && remnant.area > held.area))
            held = remnant;
    }
    if (held.z_high < z_high)
        *parted_at = held.z_high;
    return held;
}

// Lists the remnant's points from the end of its longest run round to the start. Returns how many
// there are, or -1 if that is more than `room`.
static int rewrite(struct plant_overlap *overlap, const struct plant_outline *outline,
                   const struct plant_slice *slice, int longest, int room)
{
    struct plant_point *points = overlap->rewritten;
    int count = 0;
    int crossing = longest;
    do {
        crossing = next_run(overlap, crossing);
        struct plant_run arc = plant_overlap_arc(overlap, outline, crossing);
        struct plant_run run = plant_overlap_run(overlap, slice, crossing);
        run.count = crossing == longest ? 0 : run.count;
        if (count + arc.count + run.count + 2 > room)
            return -1;
        points[count++] = overlap->crossings.list[overlap->partner[crossing]].at;
        for (int i = arc.count - 1; i >= 0; i--)
            points[count++] = plant_outline_point(outline, arc.first + i);
        points[count++] = overlap->crossings.list[crossing].at;
        for (int i = 0; i < run.count; i++)
            points[count++] = plant_slice_point(slice, run.first + i);
    } while (crossing != longest);
    return count;
}

double plant_overlap_remove(struct plant_overlap *overlap, const struct plant_outline *outline,
                            struct plant_slice *slice)
{
    double parted_at = INFINITY;
    if (overlap->crossings.swallowed) {
        plant_slice_clear(slice);
        return parted_at;
    }
    int longest = held_remnant(overlap, slice, &parted_at).crossing;
    struct plant_run run = plant_overlap_run(overlap, slice, longest);
    int count = rewrite(overlap, outline, slice, longest, PLANT_SLICE_ROOM - run.count);
    if (count < 0)
        return INFINITY;
    plant_slice_keep(slice, run.first, run.count);
    for (int i = 0; i < count; i++)
        plant_slice_append(slice, overlap->rewritten[i]);
    return parted_at;
}
