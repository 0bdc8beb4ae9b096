// SPDX-License-Identifier: GPL-2.0-or-later
// Reads the section at one place.
#include <string.h>

#include "model/cutting/stock.h"

// mm. Between two columns the surface is taken to run straight. Where they differ by more than this
// it is a shoulder, which is best guessed to stand half way.
#define STEEPEST_STEP 1.0
// In cells: so that a tool which comes exactly to the stated face, or to a column, counts as there.
#define ROUNDING 1e-6

static const struct range any_radius = {-NO_SURFACE, NO_SURFACE};

struct stock_column stock_column(const struct stock *stock, const struct blank *blank,
                                 enum stock_bound bound, int cell)
{
    const struct bound_state *state = &stock->bounds[bound];
    struct stock_column stated = stock_stated_column(stock, blank, cell);
    struct stock_column column = {0};
    if (cell + ROUNDING < stock_cell_at(stock, state->front) || cell > stock_last_cell(stock) ||
        stated.rings[0].outside == 0)
        return column;
    double outside = stated.rings[0].outside + state->oversize;
    const struct stock_page *page = stock_page_of(stock, bound, cell);
    if (!page)
        return column_of(stated.rings[0].inside, greater(outside, 0));
    const struct stock_column *cut = &page->columns[cell % PAGE_CELLS];
    for (int i = 0, count = 0; i < column_ring_count(cut); i++)
        if (greater(cut->rings[i].inside, 0) < outside)
            column.rings[count++] =
                (struct ring){cut->rings[i].inside, (float)lesser(cut->rings[i].outside, outside)};
    return column;
}

// `outside` is the bar's, which the rings may exceed.
static struct stock_layer layer_among(const struct ring *rings, int most, double outside,
                                      double radius)
{
    struct range gap = any_radius;
    for (int i = 0; i < most && rings[i].outside > 0; i++) {
        double top = lesser(rings[i].outside, outside), inside = rings[i].inside;
        if (inside < radius && radius < top)
            return (struct stock_layer){lesser(radius - inside, top - radius), {inside, top}};
        if (inside < radius) {
            gap.from = top;
            break;
        }
        gap.to = inside;
    }
    return (struct stock_layer){
        lesser(greater(gap.from - radius, radius - gap.to), outside - radius), gap};
}

struct stock_layer stock_layer_in_cell(const struct stock *stock, const struct blank *blank,
                                       enum stock_bound bound, int cell, double radius)
{
    struct ring stated = stock_stated_ring(stock, blank, cell);
    if (stated.outside == 0)
        return (struct stock_layer){-STEEPEST_STEP, any_radius};
    const struct stock_page *page = stock_page_of(stock, bound, cell);
    const struct ring uncut = {stated.inside, NO_SURFACE};
    return layer_among(page ? page->columns[(unsigned)cell % PAGE_CELLS].rings : &uncut,
                       page ? COLUMN_RINGS : 1, stated.outside + stock->bounds[bound].oversize,
                       radius);
}

static bool is_same_column(const struct stock_column *a, const struct stock_column *b)
{
    // NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): the same bits are the same column
    return memcmp(a, b, sizeof *a) == 0;
}

int stock_alike_until(const struct stock *stock, const struct blank *blank, enum stock_bound bound,
                      int cell, int last)
{
    int way = last > cell ? 1 : -1;
    const struct stock_page *page = stock_page_of(stock, bound, cell);
    const struct page_summary *summary = page ? &stock->summaries[bound][cell / PAGE_CELLS] : NULL;
    if (stock_is_shaped(stock, blank) && !(page && summary->blank_low == summary->blank_high)) {
        int row = stock_row_of(stock, cell), alike = cell;
        for (; alike != last; alike += way) {
            int next = stock_row_of(stock, alike + way);
            if (blank->radius[next] != blank->radius[row] || blank->bore[next] != blank->bore[row])
                break;
        }
        last = alike;
    }
    if (!page)
        return last;
    const struct stock_column *column = &page->columns[cell % PAGE_CELLS];
    for (; cell != last && is_same_column(column, column + way); column += way)
        cell += way;
    return cell;
}

// Where a flat face stands after a cell, as a share of the pitch; negative if none does.
static double face_after(const struct stock *stock, enum stock_bound bound, int cell, double radius)
{
    const struct stock_page *page = stock_page_of(stock, bound, cell);
    for (int i = 0; page && i < page->face_count; i++) {
        const struct flat_face *face = &page->faces[i];
        double share = (double)face->place - cell % PAGE_CELLS;
        if (share >= 0 && share < 1 && radius >= face->inside && radius <= face->outside)
            return share;
    }
    return -1;
}

static double between(double before, double after, double share, double face, bool cut)
{
    if (face >= 0) {
        double near = share < face ? before : after;
        bool crosses = (before > 0) != (after > 0);
        return crosses ? copysign(lesser(fabs(near), fabs(share - face)), near) : near;
    }
    // A blank's cell holds the most within half a pitch already, so its shoulder is not moved on.
    if (cut && fabs(after - before) > STEEPEST_STEP) {
        before = clamp(before, -STEEPEST_STEP, STEEPEST_STEP);
        after = clamp(after, -STEEPEST_STEP, STEEPEST_STEP);
    }
    return before + share * (after - before);
}

struct stock_layer stock_layer_at(const struct stock *stock, const struct blank *blank,
                                  enum stock_bound bound, struct vec2 place)
{
    double at = stock_cell_at(stock, place.axial);
    struct range ends = stock_ends(stock, bound);
    double from_ends = lesser(at - ends.from, ends.to - at);
    int cell = whole_below(at);
    struct stock_layer sides[2];
    for (int i = 0; i < 2; i++)
        sides[i] = stock_layer_in_cell(stock, blank, bound, cell + i, place.radial);
    double depth = between(sides[0].depth, sides[1].depth, at - cell,
                           face_after(stock, bound, cell, place.radial),
                           stock_page_of(stock, bound, cell + 1));
    bool agreed = from_ends > 0 && (sides[0].depth > 0) == (sides[1].depth > 0);
    return (struct stock_layer){lesser(depth, from_ends),
                                agreed ? range_common(sides[0].radii, sides[1].radii) : NO_RANGE};
}
