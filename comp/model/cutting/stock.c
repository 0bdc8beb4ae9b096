// SPDX-License-Identifier: GPL-2.0-or-later
// Takes in a blank.
#include "model/cutting/stock.h"

enum { FACE_SAMPLES = 4, FACE_SAMPLE_CELLS = 16 };
enum { MOST_BLANK_CELLS = STOCK_CELLS - STOCK_FACE_CELL };

void stock_restore(struct stock *stock, enum stock_bound bound)
{
    struct bound_state *state = &stock->bounds[bound];
    *state = (struct bound_state){.generation = state->generation + 1,
                                  .first_cut = STOCK_PAGES,
                                  .front = stock->face,
                                  .floor = stock->face};
    state->oversize = bound == BOUND_MUST ? -stock->tolerance : stock->tolerance;
    stock->in_doubt = true;
}

void stock_allow_for(struct stock *stock, double diameter_tolerance)
{
    stock->tolerance = clamp(diameter_tolerance / 2, 0, MOST_OVERSIZE);
    for (enum stock_bound bound = 0; bound < BOUND_COUNT; bound++)
        stock_restore(stock, bound);
    stock->in_doubt = stock->tolerance > 0;
}

void stock_shift(struct stock *stock, double axial)
{
    stock->face += axial;
    for (struct bound_state *state = stock->bounds; state < stock->bounds + BOUND_COUNT; state++) {
        state->front += axial;
        state->floor += axial;
    }
}

void stock_forget_cuts(struct stock *stock)
{
    for (enum stock_bound bound = 0; bound < BOUND_COUNT; bound++)
        stock_restore(stock, bound);
    stock->bounds[BOUND_MUST].front = stock->bounds[BOUND_MUST].floor =
        stock_axial_at(stock, FAR_CELL);
    stock->unsure = false;
    stock_note_unseen_cut(stock);
}

void stock_doubt_cuts(struct stock *stock)
{
    stock_restore(stock, stock_may_bound(stock));
    stock->bounds[stock_may_bound(stock)].unseen_cuts = 1;
}

bool stock_may_be_turned(const struct stock *stock, const struct blank *blank, double depth)
{
    double turned_by =
        stock_stated_ring(stock, blank, STOCK_FACE_CELL).outside - stock->former_radius;
    return stock->unsure || stock->former_unseen || stock->bounds[BOUND_MAY].unseen_cuts ||
           (stock->former_radius > 0 && turned_by > 0 && turned_by < depth);
}

// The face may have been cut back, so the first column that is left counts.
static void note_former_part(struct stock *stock)
{
    stock->former_unseen = stock->bounds[BOUND_MAY].unseen_cuts;
    for (int i = FACE_SAMPLES; i > 0; i--) {
        int cell = STOCK_FACE_CELL + i * FACE_SAMPLE_CELLS - FACE_SAMPLE_CELLS / 2;
        const struct stock_page *page = stock_cut_page(stock, BOUND_MAY, cell / PAGE_CELLS);
        double radius = page ? page->columns[cell % PAGE_CELLS].rings[0].outside : 0;
        stock->former_radius = radius > 0 ? radius : stock->former_radius;
    }
}

static void start_blank(struct stock *stock, enum stock_source source, double face_z, int cells)
{
    note_former_part(stock);
    stock->source = source;
    stock->cell_count = cells;
    stock->face = -face_z;
    stock->cylinder = stock->bore = 0;
    stock->generation++;
    stock->endless = stock->unsure = false;
    stock_allow_for(stock, 0);
}

static bool is_sound(struct cylinder blank)
{
    return usable(blank.face_z) && blank.diameter >= 0 && blank.diameter <= 2 * BLANK_MAX_RADIUS &&
           blank.length >= 0 && blank.length <= BLANK_MAX_LENGTH &&
           (blank.bore == 0 || (blank.bore > 0 && blank.bore < blank.diameter));
}

bool stock_take_cylinder(struct stock *stock, struct cylinder cylinder)
{
    if (!is_sound(cylinder)) {
        start_blank(stock, STOCK_NONE, 0, 0);
        return false;
    }
    bool endless = cylinder.length == 0;
    int cells = endless ? MOST_BLANK_CELLS : (int)(cylinder.length / BLANK_PITCH + 0.5) + 1;
    start_blank(stock, STOCK_CYLINDER, cylinder.face_z, cells);
    stock->cylinder = cylinder.diameter / 2;
    stock->bore = cylinder.bore / 2;
    stock->endless = endless;
    return true;
}

void stock_take_blank(struct stock *stock, const struct blank *blank)
{
    if (usable(blank->face) && blank->cell_count > 0 && blank->cell_count <= MOST_BLANK_CELLS)
        start_blank(stock, STOCK_SHAPED, blank->face, blank->cell_count);
    else
        start_blank(stock, STOCK_NONE, 0, 0);
}
