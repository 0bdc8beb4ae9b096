// SPDX-License-Identifier: GPL-2.0-or-later
// Reads the section at one place.
#include "model/cutting/stock.h"

// mm. Between two columns the surface is taken to run straight. Where they differ by more than this
// it is a shoulder, which is best guessed to stand half way.
#define STEEPEST_STEP 1.0
// In cells: so that a tool which comes exactly to the stated face, or to a column, counts as there.
#define ROUNDING 1e-6

static const struct stock_page *page_of(const struct stock *stock, enum stock_bound bound, int cell)
{
    return cell < 0 ? NULL : stock_cut_page(stock, bound, cell / PAGE_CELLS);
}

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
    const struct stock_page *page = page_of(stock, bound, cell);
    if (!page)
        return column_of(stated.rings[0].inside, greater(outside, 0));
    const struct stock_column *cut = &page->columns[cell % PAGE_CELLS];
    for (int i = 0, count = 0; i < column_ring_count(cut); i++)
        if (greater(cut->rings[i].inside, 0) < outside)
            column.rings[count++] =
                (struct ring){cut->rings[i].inside, (float)lesser(cut->rings[i].outside, outside)};
    return column;
}

static inline double depth_in_cell(const struct stock *stock, const struct blank *blank,
                                   enum stock_bound bound, int cell, double radius)
{
    struct ring stated = stock_stated_column(stock, blank, cell).rings[0];
    if (stated.outside == 0)
        return -STEEPEST_STEP;
    const struct stock_page *page = page_of(stock, bound, cell);
    double uncut =
        page ? column_overlap(&page->columns[cell % PAGE_CELLS], (struct range){radius, radius})
             : radius - stated.inside;
    return lesser(uncut, stated.outside + stock->bounds[bound].oversize - radius);
}

// Where a flat face stands after a cell, as a share of the pitch; negative if none does.
static double face_after(const struct stock *stock, enum stock_bound bound, int cell, double radius)
{
    const struct stock_page *page = page_of(stock, bound, cell);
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

double stock_depth_at(const struct stock *stock, const struct blank *blank, enum stock_bound bound,
                      struct vec2 place)
{
    double at = stock_cell_at(stock, place.axial);
    // An endless bar's cuts beyond the last page are not remembered, so nothing there is certain.
    double last = lesser(stock_last_cell(stock), bound == BOUND_MUST ? STOCK_CELLS - 1 : INFINITY);
    double from_ends = lesser(at - stock_cell_at(stock, stock->bounds[bound].front), last - at);
    int cell = whole_below(at);
    double depth =
        between(depth_in_cell(stock, blank, bound, cell, place.radial),
                depth_in_cell(stock, blank, bound, cell + 1, place.radial), at - cell,
                face_after(stock, bound, cell, place.radial), page_of(stock, bound, cell + 1));
    return lesser(depth, from_ends);
}
