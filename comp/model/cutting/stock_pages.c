// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/cutting/stock_pages.h"

#define SAME_FACE 0.05 // of a pitch; two faces that are closer than this are one

struct cell_span stock_cells_within(const struct stock *stock, struct range axial)
{
    double last = lesser(stock_last_cell(stock), STOCK_CELLS - 1);
    return (struct cell_span){whole_above(clamp(stock_cell_at(stock, axial.from), 0, last + 1)),
                              whole_below(clamp(stock_cell_at(stock, axial.to), -1, last))};
}

static struct ring with_room(struct ring stated)
{
    return (struct ring){stated.inside,
                         stated.outside > 0 ? stated.outside + (float)MOST_OVERSIZE : 0};
}

struct stock_column stock_uncut_column(const struct stock *stock, const struct blank *blank,
                                       int cell)
{
    return (struct stock_column){{with_room(stock_stated_ring(stock, blank, cell))}};
}

// What a summary says of the material, as it is being gathered.
struct material {
    struct range extent, solid;
};

static const struct material no_material = {{NO_SURFACE, 0}, {-NO_SURFACE, NO_SURFACE}};

static void add_column(struct material *material, struct ring outermost, double inside)
{
    material->extent =
        range_hull(material->extent,
                   (struct range){outermost.outside > 0 ? inside : NO_SURFACE, outermost.outside});
    material->solid =
        range_common(material->solid, (struct range){outermost.inside, outermost.outside});
}

static void note_material(struct page_summary *summary, struct material material)
{
    summary->bottom = (float)material.extent.from;
    summary->top = (float)material.extent.to;
    summary->solid_from = (float)material.solid.from;
    summary->solid_to = (float)material.solid.to;
}

void stock_summarise_blank(const struct stock_view *view, int number)
{
    struct stock *stock = view->stock;
    struct material material = no_material;
    struct range stated = NO_RANGE;
    int first = number * PAGE_CELLS, last = first + PAGE_CELLS - 1;
    struct page_summary *summary = &stock->summaries[view->bound][number];
    for (int cell = first; cell <= last; cell++) {
        struct ring ring = stock_stated_ring(stock, view->blank, cell);
        add_column(&material, with_room(ring), ring.inside);
        stated = range_hull(stated, (struct range){ring.outside, ring.outside});
        cell = stock_alike_until(stock, view->blank, view->bound, cell, last);
    }
    *summary = (struct page_summary){.generation = stock->bounds[view->bound].generation,
                                     .blank_low = (float)stated.from,
                                     .blank_high = (float)stated.to};
    note_material(summary, material);
}

void stock_summarise_page(const struct stock_view *view, int number)
{
    const struct stock_page *page = stock_cut_page(view->stock, view->bound, number);
    if (!page)
        return;
    struct material material = no_material;
    for (const struct stock_column *column = page->columns; column < page->columns + PAGE_CELLS;
         column++)
        add_column(&material, column->rings[0],
                   column->rings[1].outside > 0 ? column_inside(column) : column->rings[0].inside);
    note_material(&view->stock->summaries[view->bound][number], material);
}

struct stock_box stock_box_within(const struct stock_view *view, struct range axial)
{
    const struct stock *stock = view->stock;
    struct range ends = stock_ends(stock, view->bound);
    struct stock_box box = {{stock->bounds[view->bound].front, stock_axial_at(stock, ends.to)},
                            NO_RANGE};
    axial = range_common(axial, box.axial);
    if (range_is_empty(axial))
        return box;
    // The columns on either side count too, since the surface runs on to them.
    struct cell_span cells =
        stock_cells_within(stock, (struct range){axial.from - BLANK_PITCH, axial.to + BLANK_PITCH});
    int last = cells.first <= cells.last ? cells.last / PAGE_CELLS : -1;
    for (int number = cells.first / PAGE_CELLS; number <= last; number++)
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
    if (stock_page_summary(view, number)->revision == 0) {
        page->face_count = 0;
        for (int i = 0; i < PAGE_CELLS; i++)
            page->columns[i] = stock_uncut_column(stock, view->blank, number * PAGE_CELLS + i);
    }
    stock->revision = stock->revision % UINT32_MAX + 1;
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
