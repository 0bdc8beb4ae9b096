// SPDX-License-Identifier: GPL-2.0-or-later
#include "trace/start.h"

#include <string.h>
#include <zlib.h>

#include "trace/section.h"
#include "trace/snapshot.h"

const uint64_t model_tag = MODEL_TAG;

static bool is_radius(double radius)
{
    return radius >= 0 && radius <= BLANK_MAX_RADIUS;
}

static bool take_radii(struct cursor *cursor, float *radii, int count)
{
    for (int i = 0; i < count; i++) {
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
    for (int i = 0; i < count; i++)
        put_float(out, blank->bore[i]);
}

bool blank_decode(struct blank *blank, int version, struct cursor *cursor)
{
    blank->serial = (uint32_t)take_whole(cursor, 4);
    blank->face = take_double(cursor);
    uint64_t count = take_whole(cursor, 4);
    if (count > BLANK_MAX_CELLS || count * sizeof(float) > cursor->left)
        return false;
    blank->cell_count = (int32_t)count;
    memset(blank->bore, 0, count * sizeof *blank->bore);
    return take_radii(cursor, blank->radius, blank->cell_count) &&
           (version < 2 || take_radii(cursor, blank->bore, blank->cell_count));
}

void start_encode(const struct state *state, struct bytes *out)
{
    const struct stock *stock = &state->stock;
    put_whole(out, stock->source, 1);
    put_whole(out, state->job.stock_new && !state->job.cylinder_waits, 1);
    put_whole(out, stock->generation, 4);
    put_double(out, state->work);
    put_double(out, -stock->face);
    put_double(out, stock->cylinder);
    put_double(out, stock->bore);
    put_whole(out, stock->endless, 1);
    put_whole(out, stock->cell_count, 4);
    section_encode(stock, out);

    put_whole(out, model_tag, 8);
    put_whole(out, crc32(0, (const Bytef *)state, SNAPSHOT_SIZE), 4);
    put_bytes(out, state, SNAPSHOT_SIZE);
}

static bool take_stock_of_format_1(struct stock *stock, const struct blank *blank,
                                   struct cursor *cursor)
{
    double floor = -take_double(cursor);
    stock->cylinder = take_double(cursor);
    double beyond = take_double(cursor);
    stock->endless = beyond > 0;
    return is_radius(stock->cylinder) && is_radius(beyond) &&
           section_decode_outside(stock, blank, floor, cursor);
}

static bool take_stock(struct stock *stock, const struct blank *blank, struct cursor *cursor)
{
    stock->cylinder = take_double(cursor);
    stock->bore = take_double(cursor);
    stock->endless = take_whole(cursor, 1);
    uint64_t count = take_whole(cursor, 4);
    stock->cell_count = (int32_t)lesser((double)count, STOCK_CELLS);
    return count <= STOCK_CELLS - STOCK_FACE_CELL && is_radius(stock->cylinder) &&
           is_radius(stock->bore) && section_decode(stock, blank, cursor);
}

static bool take_portable(struct state *state, const struct blank *blank, int version,
                          struct cursor *cursor)
{
    struct stock *stock = &state->stock;
    memset(state, 0, SNAPSHOT_SIZE);
    state->job.blank_serial = blank->serial;
    stock->source = (int32_t)take_whole(cursor, 1);
    state->job.stock_new = take_whole(cursor, 1);
    stock->generation = (uint32_t)take_whole(cursor, 4);
    state->work = take_double(cursor);
    stock->face = -take_double(cursor);
    return stock->source <= STOCK_SHAPED && usable(stock->face) &&
           (version < 2 ? take_stock_of_format_1 : take_stock)(stock, blank, cursor);
}

// Leaves `state` as it was if the model could not safely resume from the snapshot.
static bool take_snapshot(struct state *state, const unsigned char *snapshot)
{
    unsigned char cold[SNAPSHOT_SIZE];
    struct stock *stock = &state->stock;
    int32_t cell_count = stock->cell_count;
    uint32_t generations[BOUND_COUNT];
    for (int bound = 0; bound < BOUND_COUNT; bound++)
        generations[bound] = stock->bounds[bound].generation;
    memcpy(cold, state, SNAPSHOT_SIZE);
    memcpy(state, snapshot, SNAPSHOT_SIZE);
    if (stock->cell_count == cell_count && snapshot_is_sound(state)) {
        for (enum stock_bound bound = 0; bound < BOUND_COUNT; bound++)
            section_renumber(stock, bound, generations[bound]);
        return true;
    }
    memcpy(state, cold, SNAPSHOT_SIZE);
    return false;
}

void start_copy(struct state *state, const struct state *start)
{
    memcpy(state, start, SNAPSHOT_SIZE);
    section_copy(&state->stock, &start->stock);
}

enum start_kind start_decode(struct state *state, const struct blank *blank, int version,
                             struct cursor *cursor)
{
    if (!take_portable(state, blank, version, cursor))
        return START_UNREADABLE;
    if (take_whole(cursor, 8) != model_tag)
        return START_OTHER_BUILD;
    uint64_t check = take_whole(cursor, 4);
    const unsigned char *snapshot = take_bytes(cursor, SNAPSHOT_SIZE);
    bool whole = snapshot && cursor->left == 0 && crc32(0, snapshot, SNAPSHOT_SIZE) == check;
    return whole && take_snapshot(state, snapshot) ? START_EXACT : START_UNSOUND;
}
