// SPDX-License-Identifier: GPL-2.0-or-later
#include "rig/compare.h"

#include "model/base/units.h"

#define ALONG 0.05      // mm between the sections that are compared
#define ACROSS 1.0      // mm between the places tried in each, besides the plant's surfaces
#define LEAST_GAP 0.004 // mm: the first circle that is searched round a place
#define GROWTH 1.05     // from one circle to the next
enum { DIRECTIONS = 16, BEYOND = 20 /* sections in front of the blank's face */ };

// A part to compare with the plant's. Only what it holds is asked, so no depth need be exact.
struct other_part {
    bool (*holds)(const void *part, double z, double radius);
    const void *part;
    double proud, shy; // mm by which it stands out of the plant's part, and falls short of it
};

static bool on_circle(const struct other_part *other, struct place centre, double size,
                      bool material)
{
    for (int i = 0; i < DIRECTIONS; i++) {
        double angle = TURN * i / DIRECTIONS;
        if (other->holds(other->part, centre.z + size * sin(angle),
                         fabs(centre.x + size * cos(angle))) == material)
            return true;
    }
    return false;
}

// The plant has material at a place, or air. How far is it to the same in the other part?
static void seek(struct other_part *other, struct place place, bool material)
{
    double *gap = material ? &other->shy : &other->proud, size = LEAST_GAP;
    if (*gap >= LARGEST_GAP || other->holds(other->part, place.z, place.x) == material ||
        on_circle(other, place, *gap, material))
        return;
    while (size < LARGEST_GAP && !on_circle(other, place, size, material))
        size *= GROWTH;
    *gap = clamp(size, *gap, LARGEST_GAP);
}

static void compare_section(struct other_part *other, const struct plant_span *spans, int count,
                            struct place corner)
{
    for (int i = 0; i < 2 * count; i++) {
        struct place surface = {i % 2 ? spans[i / 2].outer : spans[i / 2].inner, corner.z};
        for (int material = 0; material <= 1 && surface.x > 0; material++)
            seek(other, surface, material);
    }
    for (int step = 0; step * ACROSS < corner.x + ACROSS; step++) {
        double radius = (step + 0.5) * ACROSS;
        bool inside = false;
        for (int i = 0; i < count; i++)
            inside |= radius >= spans[i].inner && radius <= spans[i].outer;
        seek(other, (struct place){radius, corner.z}, inside);
    }
}

static void compare(const struct lathe *lathe, enum plant_slices slices, struct other_part *others,
                    int other_count)
{
    const struct outline *blank = &lathe->job->blank;
    for (int i = -BEYOND; (i + 1) * ALONG < outline_length(blank); i++) {
        struct place corner = {blank->sections[0].diameter / 2, blank->face - (i + 0.5) * ALONG};
        struct plant_span spans[PLANT_MAX_SPANS];
        int count = plant_spans(&lathe->plant, corner.z, slices, spans);
        for (int k = 0; k < other_count; k++)
            compare_section(&others[k], spans, count, corner);
    }
}

static bool in_theory(const void *stock, double z, double radius)
{
    return theory_holds(stock, z, radius);
}

static bool in_bound(const struct lathe *lathe, enum stock_bound bound, double z, double radius)
{
    return stock_depth_at(&lathe->state.stock, &lathe->blank, bound,
                          (struct vec2){.axial = -z, .radial = radius}) > 0;
}

static bool may_be_there(const void *lathe, double z, double radius)
{
    return in_bound(lathe, BOUND_MAY, z, radius);
}

static bool must_be_there(const void *lathe, double z, double radius)
{
    return in_bound(lathe, BOUND_MUST, z, radius);
}

void compare_parts(const struct lathe *lathe, const struct theory_stock *stock,
                   struct result *result)
{
    struct other_part parts[] = {{.holds = may_be_there, .part = lathe},
                                 {.holds = must_be_there, .part = lathe},
                                 {.holds = in_theory, .part = stock}};
    const struct other_part *may = &parts[0], *must = &parts[1], *theory = &parts[2];
    compare(lathe, PLANT_EVERY_SLICE, parts, stock ? 3 : 2);
    // What may be there holds the feed marks, so it is proud only where it stands over their
    // crests.
    if (lathe->state.stock.in_doubt) {
        struct other_part over_marks = {.holds = may_be_there, .part = lathe};
        compare(lathe, PLANT_ANY_SLICE, &over_marks, 1);
        parts[0].proud = over_marks.proud;
    }
    result->part_outside = greater(greater(may->shy, must->proud), result->part_outside);
    result->part_gap =
        greater(greater(may->proud, must->shy), greater(result->part_outside, result->part_gap));
    result->theory_gap = greater(theory->proud, theory->shy);
}
