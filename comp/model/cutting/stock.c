// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/cutting/stock.h"

#include "model/cutting/edge_geometry.h"

#define CRUMB_SPACING (BLANK_PITCH * 0.55) // two of them span a cell
#define FAR_CELL 1e9                       // keeps a cell's number within an int
#define FINISHED 0.0002 // mm above the tip: the ridges that the crumbs leave, and no stock

void stock_restore(struct stock *stock)
{
    stock->generation++;
    stock->floor = stock->face;
    stock->crumb_count = 0;
}

static void start_blank(struct stock *stock, enum stock_source source, double face_z, int cells)
{
    stock->source = source;
    stock->cell_count = cells;
    stock->face = -face_z;
    stock->cylinder = stock->beyond = 0;
    stock_restore(stock);
}

bool stock_take_cylinder(struct stock *stock, double diameter, double face_z, double length)
{
    if (!(usable(face_z) && diameter >= 0 && diameter <= 2 * BLANK_MAX_RADIUS && length >= 0 &&
          length <= BLANK_MAX_LENGTH)) {
        start_blank(stock, STOCK_NONE, 0, 0);
        return false;
    }
    int cells = length > 0 ? (int)lround(length / BLANK_PITCH) + 1 : BLANK_MAX_CELLS;
    start_blank(stock, STOCK_CYLINDER, face_z, cells);
    stock->cylinder = diameter / 2;
    stock->beyond = length > 0 ? 0 : stock->cylinder;
    return true;
}

void stock_take_blank(struct stock *stock, const struct blank *blank)
{
    if (usable(blank->face) && blank->cell_count > 0 && blank->cell_count <= BLANK_MAX_CELLS)
        start_blank(stock, STOCK_SHAPED, blank->face, blank->cell_count);
    else
        start_blank(stock, STOCK_NONE, 0, 0);
}

bool stock_is_known(const struct stock *stock, const struct cutter *cutter)
{
    if (stock->source == STOCK_CYLINDER)
        return stock->cylinder > 0 || cutter->settings.scheme == SCHEME_SPHERE;
    return stock->source == STOCK_SHAPED;
}

double stock_stated_radius(const struct stock *stock, const struct blank *blank, int cell)
{
    if (cell < 0 || cell >= stock->cell_count)
        return stock_radius(stock, cell);
    if (stock->source == STOCK_SHAPED && blank)
        return clamp(blank->radius[cell], 0, BLANK_MAX_RADIUS);
    return stock->cylinder;
}

double stock_present_radius(const struct stock *stock, const struct blank *blank, int cell)
{
    bool filled = cell >= 0 && cell < stock->cell_count &&
                  stock->pages[cell / STOCK_PAGE_CELLS].generation == stock->generation;
    return filled ? stock->cells[cell] : stock_stated_radius(stock, blank, cell);
}

static void fill_page(struct stock *stock, const struct blank *blank, int number)
{
    double top = 0;
    for (int cell = number * STOCK_PAGE_CELLS; cell < (number + 1) * STOCK_PAGE_CELLS; cell++) {
        stock->cells[cell] = (float)stock_stated_radius(stock, blank, cell);
        top = greater(top, stock->cells[cell]);
    }
    stock->pages[number] = (struct stock_page){stock->generation, (float)top};
}

// Fills the span's pages, and returns a radius that none of its cells exceeds.
static double open_span(struct stock *stock, const struct blank *blank, struct stock_span span)
{
    double top = span.last >= stock->cell_count ? stock->beyond : 0;
    int first = span.first > 0 ? span.first : 0;
    int last = span.last < stock->cell_count ? span.last : stock->cell_count - 1;
    if (first > last)
        return top;
    for (int number = first / STOCK_PAGE_CELLS; number <= last / STOCK_PAGE_CELLS; number++) {
        if (stock->pages[number].generation != stock->generation)
            fill_page(stock, blank, number);
        top = greater(top, stock->pages[number].top);
    }
    return top;
}

// One cell more each way than `reach`, so that the edge's crossing lies between two of them.
static struct stock_span span_about(double tip, double reach)
{
    return (struct stock_span){whole_below(tip - reach / BLANK_PITCH),
                               whole_above(tip + reach / BLANK_PITCH), tip};
}

struct stock_span stock_under_edge(struct stock *stock, const struct blank *blank,
                                   const struct cutter *cutter, struct vec2 tip, struct vec2 margin)
{
    double tip_cell = clamp((tip.axial - stock->face) / BLANK_PITCH, -FAR_CELL, FAR_CELL);
    double wider = greater(margin.axial, 0);
    double top = open_span(stock, blank, span_about(tip_cell, cutter->half_width + wider));
    if (top + margin.radial <= tip.radial)
        return (struct stock_span){0, -1, tip_cell};
    double reach = edge_reach(cutter, tip.radial, top + margin.radial);
    return span_about(tip_cell, lesser(reach, cutter->half_width) + wider);
}

static void carve(struct stock *stock, const struct blank *blank, const struct cutter *cutter,
                  struct vec2 tip)
{
    if (cutter->settings.scheme == SCHEME_SPHERE) {
        stock->floor = greater(stock->floor, tip.axial);
        return;
    }
    struct stock_span span = stock_under_edge(stock, blank, cutter, tip, (struct vec2){0});
    int last = span.last - 1 < stock->cell_count ? span.last - 1 : stock->cell_count - 1;
    float finished = (float)(tip.radial + FINISHED);
    for (int cell = span.first >= 0 ? span.first + 1 : 0; cell <= last; cell++) {
        if (stock->cells[cell] <= finished) // as is nearly all that lies behind the tip
            continue;
        double edge = edge_radius_squared(cutter, tip.radial, (cell - span.tip) * BLANK_PITCH);
        if (edge < square(stock->cells[cell]))
            stock->cells[cell] = (float)sqrt(edge);
    }
}

void stock_sweep(struct stock *stock, const struct blank *blank, const struct cutter *cutter,
                 struct vec2 tip, bool convenient)
{
    struct vec2 stride = vec2_from_to(stock->crumbs[0], tip);
    if (stock->crumb_count > 0 &&
        vec2_dot(stride, stride) < square(convenient ? CRUMB_SPACING : 2 * CRUMB_SPACING))
        return;
    for (int i = STOCK_CRUMBS - 1; i > 0; i--)
        stock->crumbs[i] = stock->crumbs[i - 1];
    stock->crumbs[0] = tip;
    if (stock->crumb_count < STOCK_CRUMBS)
        stock->crumb_count++;
    if (stock->crumb_count == STOCK_CRUMBS)
        carve(stock, blank, cutter, stock->crumbs[STOCK_CRUMBS - 1]);
}

void stock_end_sweep(struct stock *stock, const struct blank *blank, const struct cutter *cutter,
                     struct vec2 tip)
{
    if (stock->crumb_count > 0)
        carve(stock, blank, cutter, tip);
    stock->crumb_count = 0;
}
