// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/cutting/stock_pages.h"

#define SAME_FACE 0.05 // of a pitch; two faces that are closer than this are one

struct cell_span stock_cells_within(const struct stock *stock, struct range axial)
{
    double last = lesser(stock_last_cell(stock), STOCK_CELLS - 1);
    return (struct cell_span){whole_above(clamp(stock_cell_at(stock, axial.from), 0, last + 1)),
                              whole_below(clamp(stock_cell_at(stock, axial.to), -1, last))};
}

struct stock_column stock_uncut_column(const struct stock *stock, const struct blank *blank,
                                       int cell)
{
    struct stock_column stated = stock_stated_column(stock, blank, cell);
    if (stated.rings[0].outside > 0)
        stated.rings[0].outside += (float)MOST_OVERSIZE;
    return stated;
}

static void add_column(struct page_summary *summary, const struct stock_column *column,
                       float stated)
{
    struct ring outermost = column->rings[0];
    summary->bottom = (float)lesser(summary->bottom, column_inside(column));
    summary->top = (float)greater(summary->top, outermost.outside);
    summary->solid_from = (float)greater(summary->solid_from, outermost.inside);
    summary->solid_to = (float)lesser(summary->solid_to, outermost.outside);
    summary->blank_low = (float)lesser(summary->blank_low, stated);
    summary->blank_high = (float)greater(summary->blank_high, stated);
}

void stock_summarise_page(const struct stock_view *view, int number)
{
    struct stock *stock = view->stock;
    const struct stock_page *page = stock_cut_page(stock, view->bound, number);
    struct page_summary *kept = &stock->summaries[view->bound][number];
    struct page_summary summary = {.generation = stock->bounds[view->bound].generation,
                                   .revision = page ? kept->revision : 0,
                                   .bottom = NO_SURFACE,
                                   .solid_from = -NO_SURFACE,
                                   .solid_to = NO_SURFACE,
                                   .blank_low = NO_SURFACE};
    int cells = page || stock->source == STOCK_SHAPED ? PAGE_CELLS : 1;
    for (int i = 0; i < cells; i++) {
        struct stock_column stated =
            stock_stated_column(stock, view->blank, number * PAGE_CELLS + i);
        struct stock_column uncut = stock_uncut_column(stock, view->blank, number * PAGE_CELLS + i);
        add_column(&summary, page ? &page->columns[i] : &uncut, stated.rings[0].outside);
    }
    *kept = summary;
}

struct stock_box stock_box_within(const struct stock_view *view, struct range axial)
{
    const struct stock *stock = view->stock;
    struct stock_box box = {{greater(axial.from, stock->bounds[view->bound].front),
                             lesser(axial.to, stock_axial_at(stock, stock_last_cell(stock)))},
                            NO_RANGE};
    if (range_is_empty(box.axial))
        return box;
    // The columns on either side count too, since the surface runs on to them.
    struct cell_span cells = stock_cells_within(
        stock, (struct range){box.axial.from - BLANK_PITCH, box.axial.to + BLANK_PITCH});
    for (int number = cells.first / PAGE_CELLS;
         cells.first <= cells.last && number <= cells.last / PAGE_CELLS; number++)
        box.radial = range_hull(box.radial, page_extent(view, stock_page_summary(view, number)));
    if (stock->endless && cells.last == STOCK_CELLS - 1)
        box.radial = (struct range){
            0, greater(box.radial.to, stock->cylinder + stock->bounds[view->bound].oversize)};
    return box;
}

struct stock_page *stock_open_page(const struct stock_view *view, int number)
{
    struct stock *stock = view->stock;
    struct bound_state *state = &stock->bounds[view->bound];
    struct stock_page *page = &stock->pages[view->bound][number];
    if (!stock_cut_page(stock, view->bound, number)) {
        page->face_count = 0;
        for (int i = 0; i < PAGE_CELLS; i++)
            page->columns[i] = stock_uncut_column(stock, view->blank, number * PAGE_CELLS + i);
    }
    stock->revision = stock->revision % UINT32_MAX + 1;
    stock->summaries[view->bound][number].generation = state->generation;
    stock->summaries[view->bound][number].revision = stock->revision;
    state->first_cut = number < state->first_cut ? number : state->first_cut;
    state->end_cut = number < state->end_cut ? state->end_cut : number + 1;
    return page;
}

static bool joins(const struct flat_face *a, const struct flat_face *b)
{
    return fabsf(a->place - b->place) < SAME_FACE && (int)a->place == (int)b->place &&
           a->inside <= b->outside + BLANK_PITCH && b->inside <= a->outside + BLANK_PITCH;
}

// A full page forgets its oldest face, which its columns then place to half a pitch.
static void add_face(struct stock_page *page, struct flat_face face)
{
    int replaced = 0;
    while (replaced < page->face_count && !joins(&page->faces[replaced], &face))
        replaced++;
    if (replaced < page->face_count) {
        face.inside = (float)lesser(face.inside, page->faces[replaced].inside);
        face.outside = (float)greater(face.outside, page->faces[replaced].outside);
    } else if (page->face_count < PAGE_FACES) {
        page->face_count++;
    } else {
        replaced--;
    }
    for (int i = replaced; i > 0; i--)
        page->faces[i] = page->faces[i - 1];
    page->faces[0] = face;
}

static bool has_material(const struct stock_view *view, int cell, struct range radii)
{
    struct stock_column column = stock_column(view->stock, view->blank, view->bound, cell);
    return column_overlap(&column, radii) > 0;
}

void stock_add_face(const struct stock_view *view, double axial, struct range radii)
{
    double place = stock_cell_at(view->stock, axial);
    int cell = whole_below(place);
    if (cell < 0 || cell >= STOCK_CELLS ||
        !(has_material(view, cell, radii) || has_material(view, cell + 1, radii)))
        return;
    int number = cell / PAGE_CELLS;
    // Kept below the next cell, to which a float might round it.
    double within = cell % PAGE_CELLS + lesser(place - cell, 0.9999);
    bool was_cut = stock_cut_page(view->stock, view->bound, number);
    add_face(stock_open_page(view, number),
             (struct flat_face){(float)within, (float)radii.from, (float)radii.to});
    if (!was_cut)
        stock_summarise_page(view, number);
}
