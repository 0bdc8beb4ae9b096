// SPDX-License-Identifier: GPL-2.0-or-later
// Follows one layer of material or air along Z: a page at a time where its summary tells, and else
// column by column.
#include "model/cutting/stock_pages.h"

enum { MOST_READS = 3 * PAGE_CELLS }; // of columns and summaries, in one call

// Empty if the summary cannot tell.
static struct range layer_in_page(const struct stock_view *view, int cell, double radius,
                                  bool solid)
{
    if (cell < 0 || cell >= STOCK_CELLS)
        return NO_RANGE;
    const struct page_summary *summary = stock_page_summary(view, cell / PAGE_CELLS);
    if (solid)
        return page_solid(view, summary);
    struct range extent = page_extent(view, summary);
    return radius >= extent.to
               ? (struct range){range_is_empty(extent) ? -NO_SURFACE : extent.to, NO_SURFACE}
               : (struct range){-NO_SURFACE, extent.from};
}

static struct range layer_in_cell(const struct stock_view *view, int cell, double radius,
                                  bool solid)
{
    struct stock_layer layer =
        stock_layer_in_cell(view->stock, view->blank, view->bound, cell, radius);
    return (layer.depth > 0) == solid ? layer.radii : NO_RANGE;
}

static bool holds(struct range outer, struct range inner)
{
    return outer.from <= inner.from && outer.to >= inner.to;
}

static int page_end(int cell, int way)
{
    return way > 0 ? cell | (PAGE_CELLS - 1) : cell & -PAGE_CELLS;
}

// The last cell that the layer reaches, from one that it has. `way` is 1 or -1.
static int last_cell(const struct stock_view *view, struct stock_layer *layer, double radius,
                     struct cell_span cells, int way)
{
    // It ends where it has lost half of its room to either side.
    const struct range least = {(layer->radii.from + radius) / 2, (layer->radii.to + radius) / 2};
    bool solid = layer->depth > 0;
    int cell = cells.first;
    for (int read = 0; read < MOST_READS && (cells.last - cell) * way > 0; read++) {
        // A column that is like the one before it need not be read.
        if (cell != page_end(cell, way))
            cell =
                stock_alike_until(view->stock, view->blank, view->bound, cell, page_end(cell, way));
        if ((cells.last - cell) * way <= 0)
            break;
        int next = cell + way;
        struct range radii =
            cell == page_end(cell, way) ? layer_in_page(view, next, radius, solid) : NO_RANGE;
        bool read_page = holds(radii, least);
        if (!read_page)
            radii = layer_in_cell(view, next, radius, solid);
        if (!holds(radii, least))
            break;
        layer->radii = range_common(layer->radii, radii);
        cell = read_page ? page_end(next, way) : next;
    }
    return cell;
}

double stock_follow_layer(const struct stock_view *view, struct vec2 place,
                          struct stock_layer *layer, double most)
{
    double at = stock_cell_at(view->stock, place.axial);
    int way = most > 0 ? 1 : -1;
    struct cell_span cells = {whole_below(at) + (way > 0),
                              whole_below(at + most * (1 / BLANK_PITCH)) + (way > 0)};
    int reached = last_cell(view, layer, place.radial, cells, way);
    return (cells.last - reached) * way > 0 ? fabs(reached - at) * BLANK_PITCH : NO_SURFACE;
}
