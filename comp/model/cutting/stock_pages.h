// SPDX-License-Identifier: GPL-2.0-or-later
// The pages of one bound of the stock: their summaries, and changes to them.
#ifndef CUPCUT_MODEL_CUTTING_STOCK_PAGES_H
#define CUPCUT_MODEL_CUTTING_STOCK_PAGES_H

#include "model/cutting/stock.h"

struct stock_view {
    struct stock *stock;
    const struct blank *blank;
    enum stock_bound bound;
};

// Cells, both ends included.
struct cell_span {
    int first, last;
};

// The cells within an axial range that a tool can cut.
struct cell_span stock_cells_within(const struct stock *stock, struct range axial);

// Those of `cells` from `first` to the end of its page.
static inline struct cell_span cells_of_page(struct cell_span cells, int first)
{
    int last = first - first % PAGE_CELLS + PAGE_CELLS - 1;
    return (struct cell_span){first, last < cells.last ? last : cells.last};
}

// What a page holds at a cell until a tool cuts it: the blank, and room for any oversize.
struct stock_column stock_uncut_column(const struct stock *stock, const struct blank *blank,
                                       int cell);

// The first is for a page whose summary is stale, and the second for one that has been changed.
void stock_summarise_blank(const struct stock_view *view, int number);
void stock_summarise_page(const struct stock_view *view, int number);

static inline const struct page_summary *stock_page_summary(const struct stock_view *view,
                                                            int number)
{
    const struct page_summary *summary = &view->stock->summaries[view->bound][number];
    if (summary->generation != view->stock->bounds[view->bound].generation)
        stock_summarise_blank(view, number);
    return summary;
}

// The radii beyond which a page has no material.
static inline struct range page_extent(const struct stock_view *view,
                                       const struct page_summary *summary)
{
    double outside = summary->blank_high + view->stock->bounds[view->bound].oversize;
    return (struct range){summary->bottom, lesser(summary->top, outside)};
}

// Radii between which every column of a page has material.
static inline struct range page_solid(const struct stock_view *view,
                                      const struct page_summary *summary)
{
    double outside = summary->blank_low + view->stock->bounds[view->bound].oversize;
    return (struct range){summary->solid_from, lesser(summary->solid_to, outside)};
}

struct stock_box {
    struct range axial, radial;
};

// The stock's ends, and the radii of all its material in an axial range: empty if there is none.
struct stock_box stock_box_within(const struct stock_view *view, struct range axial);

// Gives a page to be changed. Call stock_summarise_page() afterwards.
struct stock_page *stock_open_page(const struct stock_view *view, int number);

// Notes a flat face that a tool has left.
void stock_add_face(const struct stock_view *view, double axial, struct range radii);

// ---- stock_layers.c

// mm along Z for which the layer at a place goes on, whatever the stock's ends: towards the
// headstock if `most` is positive, and NO_SURFACE if it goes that far. Its radii are narrowed to
// those that hold all the way.
double stock_follow_layer(const struct stock_view *view, struct vec2 place,
                          struct stock_layer *layer, double most);

#endif
