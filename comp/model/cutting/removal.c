// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/cutting/removal.h"

#define UNTOUCHED 0.0002 // mm; what a tool enters by less has only been retraced
#define FRAIL_PIP 1.0    // mm of radius; a part that hangs by less may have broken off

// The part is held at the headstock, so all before a cut that has gone right through is gone.
static void part_off_if_through(const struct stock_view *view, int cell)
{
    struct stock *stock = view->stock;
    struct bound_state *state = &stock->bounds[view->bound];
    double axial = stock_axial_at(stock, cell);
    if (axial < state->front)
        return;
    double left = stock_column(stock, view->blank, view->bound, cell).rings[0].outside;
    bool frail = view->bound == BOUND_MUST && left < FRAIL_PIP &&
                 stock_stated_column(stock, view->blank, cell).rings[0].outside > 2 * FRAIL_PIP;
    if (left == 0 || frail)
        state->front = axial;
    stock->in_doubt |= frail && left > 0;
}

// `cells` lie in one page.
static void remove_from_page(const struct stock_view *view, struct cell_span cells,
                             struct range within, removed_radii *radii, const void *context)
{
    struct stock *stock = view->stock;
    int number = cells.first / PAGE_CELLS;
    const struct stock_page *page = stock_cut_page(stock, view->bound, number);
    struct stock_page *opened = NULL;
    for (int cell = cells.first; cell <= cells.last; cell++) {
        struct stock_column column =
            page ? page->columns[cell % PAGE_CELLS] : stock_uncut_column(stock, view->blank, cell);
        if (column_overlap(&column, within) <= UNTOUCHED ||
            !column_remove(&column, radii(context, stock_axial_at(stock, cell), cell),
                           view->bound != BOUND_MUST))
            continue;
        // A column that is full has had to be rounded, each bound its own way.
        stock->in_doubt |= column.rings[COLUMN_RINGS - 1].outside > 0;
        opened = opened ? opened : stock_open_page(view, number);
        opened->columns[cell % PAGE_CELLS] = column;
        part_off_if_through(view, cell);
    }
    if (opened)
        stock_summarise_page(view, number);
}

void removal_by_column(const struct stock_view *view, struct stock_box box, removed_radii *radii,
                       const void *context)
{
    struct cell_span cells = stock_cells_within(view->stock, box.axial);
    for (int first = cells.first; first <= cells.last;) {
        struct cell_span part = cells_of_page(cells, first);
        const struct page_summary *summary = stock_page_summary(view, first / PAGE_CELLS);
        if (summary->top > box.radial.from + UNTOUCHED &&
            summary->bottom < box.radial.to - UNTOUCHED)
            remove_from_page(view, part, box.radial, radii, context);
        first = part.last + 1;
    }
}

static struct range radii_of_box(const void *box, double axial, int cell)
{
    (void)axial;
    (void)cell;
    return ((const struct stock_box *)box)->radial;
}

void removal_of_box(const struct stock_view *view, struct stock_box box)
{
    view->stock->in_doubt = true;
    removal_by_column(view, box, radii_of_box, &box);
}
