// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/cutting/contact.h"

struct gauge {
    const struct cutter *cutter;
    const struct edge_shape *shape;
    double tip_radius;
    struct vec2 margin;
};

static struct range across(const struct gauge *gauge, double offset)
{
    return gauge->shape->across(gauge->cutter, gauge->tip_radius, offset);
}

// The radii that the tool fills if it is anywhere within the margin, or wherever within it it is.
static struct range radii_at(const struct gauge *gauge, double offset)
{
    double from = offset - gauge->margin.axial, to = offset + gauge->margin.axial;
    struct range radii;
    if (gauge->margin.axial < 0) {
        struct range one = across(gauge, from), other = across(gauge, to);
        radii = (struct range){greater(one.from, other.from), lesser(one.to, other.to)};
    } else {
        radii = range_hull(across(gauge, clamp(gauge->cutter->lowest, from, to)),
                           across(gauge, clamp(gauge->cutter->highest, from, to)));
    }
    return (struct range){radii.from - gauge->margin.radial, radii.to + gauge->margin.radial};
}

// The same for any offset in a range. The tool is convex, so two places tell.
static struct range radii_within(const struct gauge *gauge, struct range offsets)
{
    double wider = greater(gauge->margin.axial, 0);
    double from = offsets.from - wider, to = offsets.to + wider;
    struct range radii = range_hull(across(gauge, clamp(gauge->cutter->lowest, from, to)),
                                    across(gauge, clamp(gauge->cutter->highest, from, to)));
    return (struct range){radii.from - gauge->margin.radial, radii.to + gauge->margin.radial};
}

static double overlap_of(const struct stock_view *view, const struct gauge *gauge, double tip_axial,
                         struct cell_span cells)
{
    double overlap = 0;
    for (int cell = cells.first; cell <= cells.last; cell++) {
        struct range radii = radii_at(gauge, stock_axial_at(view->stock, cell) - tip_axial);
        struct stock_column column = stock_column(view->stock, view->blank, view->bound, cell);
        if (!range_is_empty(radii))
            overlap = greater(overlap, column_overlap(&column, radii));
    }
    return overlap;
}

double contact_overlap(const struct stock_view *view, const struct cutter *cutter, struct vec2 tip,
                       struct vec2 margin)
{
    const struct stock *stock = view->stock;
    struct gauge gauge = {cutter, cutter_scheme(cutter)->shape, tip.radial, margin};
    struct range axial = {tip.axial + cutter->reach.from - margin.axial,
                          tip.axial + cutter->reach.to + margin.axial};
    axial.from = greater(axial.from, stock->bounds[view->bound].front - BLANK_PITCH);
    struct cell_span cells = stock_cells_within(stock, axial);
    double overlap = 0;
    for (int first = cells.first; first <= cells.last;) {
        struct cell_span part = cells_of_page(cells, first);
        struct range extent = page_extent(view, stock_page_summary(view, first / PAGE_CELLS));
        struct range radii =
            radii_within(&gauge, (struct range){stock_axial_at(stock, part.first) - tip.axial,
                                                stock_axial_at(stock, part.last) - tip.axial});
        if (lesser(extent.to - radii.from, radii.to - extent.from) > overlap)
            overlap = greater(overlap, overlap_of(view, &gauge, tip.axial, part));
        first = part.last + 1;
    }
    return overlap;
}
