// SPDX-License-Identifier: GPL-2.0-or-later
#include "status/outline.h"

#define SHORTEST_VIEW 50.0 // mm

// Of a blank with no end: all that the edge has been near, in steps so that the picture is calm.
static int cells_worth_showing(const struct stock *stock)
{
    int cells = (int)(SHORTEST_VIEW / BLANK_PITCH);
    for (int page = 0; page < STOCK_PAGES; page++)
        while (stock_cut_page(stock, BOUND_MAY, page) && cells < (page + 1) * PAGE_CELLS)
            cells *= 2;
    return cells < BLANK_MAX_CELLS ? cells : BLANK_MAX_CELLS;
}

void outline_trace(struct outline *outline, const struct snapshot *now)
{
    const struct mailbox *mailbox = &now->shared->mailbox;
    const struct stock *stock = &now->shared->state.stock;
    const struct blank *blank = &mailbox->blanks[handover_front(mailbox->blank_handover.word)];
    *outline = (struct outline){.face = -stock->face, .endless = stock->endless};
    int cells = stock->cell_count;
    if (stock->endless)
        cells = cells_worth_showing(stock);
    if (!now->out.stock_known || cells < 1)
        return;
    outline->count = cells < OUTLINE_SLICES ? cells : OUTLINE_SLICES;
    outline->length = (cells - 1) * BLANK_PITCH;
    outline->sunk = stock->bounds[BOUND_MAY].floor - stock->face;
    for (int cell = 0; cell < cells; cell++) {
        int slice = cell * outline->count / cells;
        outline->stated[slice] =
            greater(2 * stock_stated_column(stock, blank, STOCK_FACE_CELL + cell).rings[0].outside,
                    outline->stated[slice]);
        outline->present[slice] = greater(
            2 * stock_column(stock, blank, BOUND_MAY, STOCK_FACE_CELL + cell).rings[0].outside,
            outline->present[slice]);
    }
}
