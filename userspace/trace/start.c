// SPDX-License-Identifier: GPL-2.0-or-later
#include "trace/start.h"

#include <string.h>
#include <zlib.h>

// The cells of version 1 are 0.05 mm apart. A model with another pitch must resample them here.

const uint64_t model_tag = MODEL_TAG;

// The cells follow from the portable part.
static const size_t snapshot_size = offsetof(struct state, stock.cells);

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
    put_whole(out, crc32(0, (const Bytef *)state, snapshot_size), 4);
    put_bytes(out, state, snapshot_size);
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
    memset(state, 0, sizeof *state);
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

static int32_t count_in(const unsigned char *snapshot, size_t offset)
{
    int32_t count;
    memcpy(&count, snapshot + offset, sizeof count);
    return count;
}

// These two counts are all that the model indexes by without a bound of its own.
static bool counts_are_sound(const unsigned char *snapshot, const struct stock *portable)
{
    int32_t crumbs = count_in(snapshot, offsetof(struct state, stock.crumb_count));
    return crumbs >= 0 && crumbs <= STOCK_CRUMBS &&
           count_in(snapshot, offsetof(struct state, stock.cell_count)) == portable->cell_count;
}

enum start_kind start_decode(struct state *state, const struct blank *blank, struct cursor *cursor)
{
    if (!take_portable(state, blank, cursor))
        return START_UNREADABLE;
    if (take_whole(cursor, 8) != model_tag)
        return START_OTHER_BUILD;
    uint64_t check = take_whole(cursor, 4);
    const unsigned char *snapshot = take_bytes(cursor, snapshot_size);
    if (!snapshot || cursor->left > 0 || crc32(0, snapshot, snapshot_size) != check ||
        !counts_are_sound(snapshot, &state->stock))
        return START_UNSOUND;
    memcpy(state, snapshot, snapshot_size);
    return START_EXACT;
}
