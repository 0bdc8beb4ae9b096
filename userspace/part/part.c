// SPDX-License-Identifier: GPL-2.0-or-later
#include "part/part.h"

#include <stdatomic.h>
#include <string.h>

#include "trace/section.h"

// A tool in the cut changes the stock every few periods, and a copy takes far less than one.
enum { MOST_TRIES = 5 };
#define ALIKE 0.001 // mm of radius

static void copy_once(struct part *part, const struct stock *stock, const struct blank *blank)
{
    memcpy(&part->stock, stock, offsetof(struct stock, summaries));
    section_copy(&part->stock, stock);
    if (part->stock.source != STOCK_SHAPED)
        return;
    size_t count = (size_t)clamp(part->stock.cell_count, 0, BLANK_MAX_CELLS);
    memcpy(part->blank.radius, blank->radius, count * sizeof *blank->radius);
    memcpy(part->blank.bore, blank->bore, count * sizeof *blank->bore);
}

void part_copy(struct part *part, const struct stock *stock, const struct blank *blank)
{
    for (int try = 0; try < MOST_TRIES; try++) {
        copy_once(part, stock, blank);
        atomic_thread_fence(memory_order_seq_cst);
        if (part->stock.revision == stock->revision && part->stock.generation == stock->generation)
            return;
    }
}

int part_last_cell(const struct part *part)
{
    const struct stock *stock = &part->stock;
    double last = stock_last_cell(stock);
    if (stock->endless) {
        last = greater(STOCK_FACE_CELL, ceil(stock_cell_at(stock, stock->bounds[BOUND_MAY].front)));
        for (enum stock_bound bound = 0; bound < BOUND_COUNT; bound++)
            last = greater(last, stock->bounds[bound].end_cut * PAGE_CELLS);
    }
    return (int)lesser(last, STOCK_CELLS);
}

bool columns_are_alike(const struct stock_column *a, const struct stock_column *b)
{
    bool alike = true;
    for (int i = 0; i < COLUMN_RINGS; i++)
        alike &= fabsf(a->rings[i].outside - b->rings[i].outside) < ALIKE &&
                 fabs(greater(a->rings[i].inside, 0) - greater(b->rings[i].inside, 0)) < ALIKE;
    return alike;
}

// In cells: where a column gives way to the next. That is half way, unless a flat face stands
// there.
static double border_after(const struct stock *stock, enum stock_bound bound, int cell)
{
    double front = stock_cell_at(stock, stock->bounds[bound].front);
    if (cell < front - 1e-6)
        return front;
    if (cell >= stock_last_cell(stock))
        return cell;
    const struct stock_page *page = stock_cut_page(stock, bound, cell / PAGE_CELLS);
    for (int i = 0; page && i < page->face_count && i < PAGE_FACES; i++)
        if ((int)page->faces[i].place == cell % PAGE_CELLS)
            return cell - cell % PAGE_CELLS + (double)page->faces[i].place;
    return cell + 0.5;
}

void part_print_section(const struct part *part, FILE *out)
{
    static const char *const names[BOUND_COUNT] = {
        [BOUND_MAY] = "may", [BOUND_MUST] = "must", [BOUND_NEW_PART] = "new-part"};
    const struct stock *stock = &part->stock;
    int last = stock->source == STOCK_NONE ? -1 : part_last_cell(part);
    fputs("bound,z,inside,outside,z-from,z-to\n", out);
    for (enum stock_bound bound = 0; bound <= (stock->unsure ? BOUND_NEW_PART : BOUND_MUST);
         bound++)
        for (int cell = 0; cell <= last; cell++) {
            struct stock_column column = part_column(part, bound, cell);
            double from = part_z_at(part, border_after(stock, bound, cell - 1));
            double to = stock->endless && cell == last
                            ? -INFINITY
                            : part_z_at(part, border_after(stock, bound, cell));
            for (int i = 0; i < column_ring_count(&column); i++)
                fprintf(out, "%s,%.4f,%.4f,%.4f,%.4f,%.4f\n", names[bound],
                        part_z_at(part, cell) + 0.0, 2 * greater(column.rings[i].inside, 0),
                        2.0 * column.rings[i].outside, from + 0.0, to + 0.0);
        }
}
