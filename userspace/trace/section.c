// SPDX-License-Identifier: GPL-2.0-or-later
#include "trace/section.h"

#include <string.h>

#include "model/cutting/stock_pages.h"

// A model with another pitch or page must resample the columns here.
_Static_assert(PAGE_CELLS == 32 && STOCK_FACE_CELL == 64, "these are part of the format");

static void put_page(const struct stock_page *page, struct bytes *out)
{
    put_whole(out, page->face_count, 1);
    for (const struct flat_face *face = page->faces; face < page->faces + page->face_count;
         face++) {
        put_float(out, face->place);
        put_float(out, face->inside);
        put_float(out, face->outside);
    }
    for (int cell = 0; cell < PAGE_CELLS; cell++) {
        int count = column_ring_count(&page->columns[cell]);
        put_whole(out, count, 1);
        for (int i = 0; i < count; i++) {
            put_float(out, page->columns[cell].rings[i].inside);
            put_float(out, page->columns[cell].rings[i].outside);
        }
    }
}

void section_encode(const struct stock *stock, struct bytes *out)
{
    put_whole(out, stock->unsure, 1);
    for (enum stock_bound bound = 0; bound < BOUND_COUNT; bound++) {
        const struct bound_state *state = &stock->bounds[bound];
        put_double(out, -state->front);
        put_double(out, -state->floor);
        put_double(out, state->oversize);
        int count = 0;
        for (int number = 0; number < STOCK_PAGES; number++)
            count += stock_cut_page(stock, bound, number) != NULL;
        put_whole(out, count, 4);
        for (int number = 0; number < STOCK_PAGES; number++)
            if (stock_cut_page(stock, bound, number)) {
                put_whole(out, number, 4);
                put_page(stock_cut_page(stock, bound, number), out);
            }
    }
}

static bool take_column(struct stock_column *column, struct cursor *cursor)
{
    uint64_t count = take_whole(cursor, 1);
    double above = BLANK_MAX_RADIUS + MOST_OVERSIZE;
    *column = (struct stock_column){0};
    for (uint64_t i = 0; i < count && i < COLUMN_RINGS; i++) {
        struct ring *ring = &column->rings[i];
        ring->inside = take_float(cursor);
        ring->outside = take_float(cursor);
        if (!(ring->inside >= -NO_SURFACE && ring->outside > greater(ring->inside, 0) &&
              ring->outside <= above))
            return false;
        above = ring->inside;
    }
    return count <= COLUMN_RINGS;
}

static bool take_page(struct stock_page *page, struct cursor *cursor)
{
    uint64_t faces = take_whole(cursor, 1);
    bool good = faces <= PAGE_FACES;
    page->face_count = good ? (int32_t)faces : 0;
    for (struct flat_face *face = page->faces; face < page->faces + page->face_count; face++) {
        face->place = take_float(cursor);
        face->inside = take_float(cursor);
        face->outside = take_float(cursor);
        good &= face->place >= 0 && face->place < PAGE_CELLS;
    }
    for (int cell = 0; cell < PAGE_CELLS && good; cell++)
        good = take_column(&page->columns[cell], cursor);
    return good && !cursor->overrun;
}

static void begin_section(struct stock *stock)
{
    memset(stock->summaries, 0, sizeof stock->summaries);
    for (enum stock_bound bound = 0; bound < BOUND_COUNT; bound++)
        stock_restore(stock, bound);
}

static bool take_bound(const struct stock_view *view, struct cursor *cursor)
{
    struct bound_state *state = &view->stock->bounds[view->bound];
    state->front = -take_double(cursor);
    state->floor = -take_double(cursor);
    state->oversize = take_double(cursor);
    uint64_t count = take_whole(cursor, 4);
    bool good = usable(state->front) && isfinite(state->floor) &&
                fabs(state->oversize) <= MOST_OVERSIZE && count <= STOCK_PAGES;
    for (uint64_t i = 0; i < count && good; i++) {
        uint64_t number = take_whole(cursor, 4);
        good = number < STOCK_PAGES && take_page(stock_open_page(view, (int)number), cursor);
        if (good)
            stock_summarise_page(view, (int)number);
    }
    return good;
}

bool section_decode(struct stock *stock, const struct blank *blank, struct cursor *cursor)
{
    begin_section(stock);
    stock->unsure = take_whole(cursor, 1);
    bool good = true;
    for (enum stock_bound bound = 0; bound < BOUND_COUNT && good; bound++)
        good = take_bound(&(struct stock_view){stock, blank, bound}, cursor);
    return good;
}

static void turn_down(const struct stock_view *view, int cell, float radius)
{
    struct stock_page *page = stock_open_page(view, cell / PAGE_CELLS);
    column_remove(&page->columns[cell % PAGE_CELLS], (struct range){radius, INFINITY}, true);
}

bool section_decode_outside(struct stock *stock, const struct blank *blank, double floor,
                            struct cursor *cursor)
{
    uint64_t count = take_whole(cursor, 4);
    if (count > BLANK_MAX_CELLS || count * sizeof(float) > cursor->left)
        return false;
    stock->cell_count = (int32_t)lesser((double)count, STOCK_CELLS - STOCK_FACE_CELL);
    begin_section(stock);
    struct stock_view views[] = {{stock, blank, BOUND_MAY}, {stock, blank, BOUND_MUST}};
    for (int cell = STOCK_FACE_CELL; cell < STOCK_FACE_CELL + (int)count; cell++) {
        float radius = take_float(cursor);
        if (!(radius >= 0 && radius <= BLANK_MAX_RADIUS))
            return false;
        bool cut =
            cell < STOCK_CELLS && radius < stock_stated_column(stock, blank, cell).rings[0].outside;
        for (int i = 0; i <= BOUND_MUST && cut; i++)
            turn_down(&views[i], cell, radius);
    }
    for (int i = 0; i <= BOUND_MUST; i++) {
        stock->bounds[i].floor = floor;
        for (int number = stock->bounds[i].first_cut; number < stock->bounds[i].end_cut; number++)
            stock_summarise_page(&views[i], number);
    }
    return isfinite(floor);
}

void section_copy(struct stock *to, const struct stock *from)
{
    memcpy(to->summaries, from->summaries, sizeof to->summaries);
    for (enum stock_bound bound = 0; bound < BOUND_COUNT; bound++)
        for (int number = 0; number < STOCK_PAGES; number++)
            if (from->summaries[bound][number].revision != 0)
                to->pages[bound][number] = from->pages[bound][number];
}

void section_renumber(struct stock *stock, enum stock_bound bound, uint32_t filled_under)
{
    uint32_t generation = stock->bounds[bound].generation;
    for (int number = 0; number < STOCK_PAGES; number++) {
        struct page_summary *summary = &stock->summaries[bound][number];
        summary->generation = summary->generation == filled_under ? generation : generation - 1;
    }
}
