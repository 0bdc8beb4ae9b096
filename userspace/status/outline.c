// SPDX-License-Identifier: GPL-2.0-or-later
#include "status/outline.h"

#define SHORTEST_VIEW 50.0 // mm

// Of a blank with no end: all that a tool has been near, in steps so that the picture is calm.
static int cells_worth_showing(const struct part *part)
{
    int cells = (int)(SHORTEST_VIEW / BLANK_PITCH);
    while (cells < part_last_cell(part) - STOCK_FACE_CELL)
        cells *= 2;
    return cells < part->stock.cell_count ? cells : part->stock.cell_count;
}

void outline_trace(struct outline *outline, const struct part *part)
{
    const struct stock *stock = &part->stock;
    *outline = (struct outline){.face = -stock->face, .endless = stock->endless};
    int cells = stock->endless ? cells_worth_showing(part) : stock->cell_count;
    if (stock->source == STOCK_NONE || cells < 1)
        return;
    outline->count = cells < OUTLINE_SLICES ? cells : OUTLINE_SLICES;
    outline->length = (cells - 1) * BLANK_PITCH;
    outline->sunk = stock->bounds[BOUND_MAY].floor - stock->face;
    for (int cell = 0; cell < cells; cell++) {
        int slice = cell * outline->count / cells;
        outline->stated[slice] = greater(
            2 * stock_stated_column(stock, &part->blank, STOCK_FACE_CELL + cell).rings[0].outside,
            outline->stated[slice]);
        outline->present[slice] =
            greater(2 * part_column(part, BOUND_MAY, STOCK_FACE_CELL + cell).rings[0].outside,
                    outline->present[slice]);
    }
    for (int slice = 0; slice < outline->count; slice++) {
        int cell = STOCK_FACE_CELL + (2 * slice + 1) * cells / (2 * outline->count);
        outline->stated_rings[slice] = stock_stated_column(stock, &part->blank, cell);
        outline->may[slice] = part_column(part, stock_may_bound(stock), cell);
        outline->must[slice] = part_column(part, BOUND_MUST, cell);
    }
}
