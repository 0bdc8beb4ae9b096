// SPDX-License-Identifier: GPL-2.0-or-later
#include "trace/start.h"

#include <string.h>
#include <zlib.h>

#include "trace/snapshot.h"

// The cells of version 1 are 0.05 mm apart. A model with another pitch must resample them here.

const uint64_t model_tag = MODEL_TAG;

static bool is_radius(double radius)
{
    return radius >= 0 && radius <= BLANK_MAX_RADIUS;
}

static bool take_radii(struct cursor *cursor, float *radii, int32_t *count)
{
    uint64_t stated = take_whole(cursor, 4);
    if (stated > BLANK_MAX_CELLS || stated * sizeof *radii > cursor->left)
        return false;
    *count = (int32_t)stated;
    for (int i = 0; i < *count; i++) {
        radii[i] = take_float(cursor);
        if (!is_radius(radii[i]))
            return false;
    }
    return !cursor->overrun;
}

void blank_encode(const struct blank *blank, struct bytes *out)
{
    int count = (int)clamp(blank->cell_count, 0, BLANK_MAX_CELLS);
    put_whole(out, blank->serial, 4);
    put_double(out, blank->face);
    put_whole(out, count, 4);
    for (int i = 0; i < count; i++)
        put_float(out, blank->radius[i]);
}

bool blank_decode(struct blank *blank, struct cursor *cursor)
{
    blank->serial = (uint32_t)take_whole(cursor, 4);
    blank->face = take_double(cursor);
    return take_radii(cursor, blank->radius, &blank->cell_count);
}

void start_encode(const struct state *state, const struct blank *blank, struct bytes *out)
{
    const struct stock *stock = &state->stock;
    put_whole(out, stock->source, 1);
    put_whole(out, state->job.stock_new && !state->job.cylinder_waits, 1);
    put_whole(out, stock->generation, 4);
    put_double(out, state->work);
    put_double(out, -stock->face);
    put_double(out, -stock->floor);
    put_double(out, stock->cylinder);
    put_double(out, stock->beyond);
    put_whole(out, stock->cell_count, 4);
    for (int i = 0; i < stock->cell_count; i++)
        put_float(out, (float)stock_present_radius(stock, blank, i));

    put_whole(out, model_tag, 8);
    put_whole(out, crc32(0, (const Bytef *)state, SNAPSHOT_SIZE), 4);
    put_bytes(out, state, SNAPSHOT_SIZE);
}

static void mark_pages_filled(struct stock *stock)
{
    for (int cell = 0; cell < stock->cell_count; cell++) {
        struct stock_page *page = &stock->pages[cell / STOCK_PAGE_CELLS];
        page->generation = stock->generation;
        page->top = (float)greater(page->top, stock->cells[cell]);
    }
}

static bool take_portable(struct state *state, const struct blank *blank, struct cursor *cursor)
{
    struct stock *stock = &state->stock;
    memset(state, 0, SNAPSHOT_SIZE);
    state->job.blank_serial = blank->serial;
    stock->source = (int32_t)take_whole(cursor, 1);
    state->job.stock_new = take_whole(cursor, 1);
    stock->generation = (uint32_t)take_whole(cursor, 4);
    state->work = take_double(cursor);
    stock->face = -take_double(cursor);
    stock->floor = -take_double(cursor);
    stock->cylinder = take_double(cursor);
    stock->beyond = take_double(cursor);
    if (!take_radii(cursor, stock->cells, &stock->cell_count))
        return false;
    mark_pages_filled(stock);
    return stock->source <= STOCK_SHAPED && usable(stock->face) && isfinite(stock->floor) &&
           is_radius(stock->cylinder) && is_radius(stock->beyond);
}

// Leaves `state` as it was if the model could not safely resume from the snapshot.
static bool take_snapshot(struct state *state, const unsigned char *snapshot)
{
    unsigned char cold[SNAPSHOT_SIZE];
    int32_t cell_count = state->stock.cell_count;
    memcpy(cold, state, SNAPSHOT_SIZE);
    memcpy(state, snapshot, SNAPSHOT_SIZE);
    if (state->stock.cell_count == cell_count && snapshot_is_sound(state))
        return true;
    memcpy(state, cold, SNAPSHOT_SIZE);
    return false;
}

void start_copy(struct state *state, const struct state *start)
{
    memcpy(state, start, SNAPSHOT_SIZE + start->stock.cell_count * sizeof *start->stock.cells);
}

enum start_kind start_decode(struct state *state, const struct blank *blank, struct cursor *cursor)
{
    if (!take_portable(state, blank, cursor))
        return START_UNREADABLE;
    if (take_whole(cursor, 8) != model_tag)
        return START_OTHER_BUILD;
    uint64_t check = take_whole(cursor, 4);
    const unsigned char *snapshot = take_bytes(cursor, SNAPSHOT_SIZE);
    bool whole = snapshot && cursor->left == 0 && crc32(0, snapshot, SNAPSHOT_SIZE) == check;
    return whole && take_snapshot(state, snapshot) ? START_EXACT : START_UNSOUND;
}
