// SPDX-License-Identifier: GPL-2.0-or-later
#include "plant/slice.h"

#include "model/base/units.h"

#define FINEST_DETAIL 2e-5 // mm; a thousandth of the finest feed
enum {
    MASK = PLANT_SLICE_POINTS - 1,
    FILLING = PLANT_SLICE_POINTS * 3 / 4, // leaves room for many cuts while the detail coarsens
    WORTHWHILE = PLANT_SLICE_POINTS / 8   // points; a pass that drops fewer was too fine
};

void plant_slice_clear(struct plant_slice *slice)
{
    slice->first = slice->count = 0;
    slice->detail = FINEST_DETAIL;
}

// A point also ends a side that starts at the point before, which may be in another block.
static void put(struct plant_slice *slice, int index, struct plant_point point)
{
    int place = (slice->first + index) & MASK;
    slice->points[place] = point;
    slice->boxed[place / PLANT_BLOCK_POINTS] = false;
    slice->boxed[((place - 1) & MASK) / PLANT_BLOCK_POINTS] = false;
}

void plant_slice_append(struct plant_slice *slice, struct plant_point point)
{
    put(slice, slice->count++, point);
}

void plant_slice_keep(struct plant_slice *slice, int index, int count)
{
    int before_end = slice->count - index;
    int wrapped = count - before_end;
    if (wrapped <= before_end) {
        for (int i = 0; i < wrapped; i++)
            put(slice, slice->count + i, plant_slice_point(slice, i));
        slice->first = (slice->first + index) & MASK;
    } else {
        for (int i = 1; i <= before_end; i++)
            put(slice, -i, plant_slice_point(slice, slice->count - i));
        slice->first = (slice->first - before_end) & MASK;
    }
    slice->count = count;
}

struct plant_box plant_slice_box(struct plant_slice *slice, int index, int *end)
{
    int place = (slice->first + index) & MASK;
    int block = place / PLANT_BLOCK_POINTS;
    *end = index + PLANT_BLOCK_POINTS - place % PLANT_BLOCK_POINTS;
    // The side that closes the polygon changes with its first point, so that box is never kept.
    bool closing = *end >= slice->count;
    if (closing)
        *end = slice->count;
    else if (slice->boxed[block])
        return slice->boxes[block];

    struct plant_box box = {slice->points[place], slice->points[place]};
    for (int i = index + 1; i <= *end; i++) {
        struct plant_point point = plant_slice_point(slice, i);
        box.low = (struct plant_point){lesser(point.z, box.low.z), lesser(point.r, box.low.r)};
        box.high = (struct plant_point){greater(point.z, box.high.z), greater(point.r, box.high.r)};
    }
    slice->boxed[block] = !closing;
    return slice->boxes[block] = box;
}

static bool within(struct plant_box box, struct plant_point point)
{
    return point.z >= box.low.z && point.z <= box.high.z && point.r >= box.low.r &&
           point.r <= box.high.r;
}

static bool matters(struct plant_point before, struct plant_point point, struct plant_point after,
                    double detail)
{
    double base = square(after.z - before.z) + square(after.r - before.r);
    return square(plant_turn(before, point, after)) > square(detail) * base;
}

// One pass a call bounds the work. It never drops two neighbours, so it errs by `detail` at most.
void plant_slice_thin(struct plant_slice *slice, struct plant_box spared)
{
    if (slice->count < FILLING)
        return;
    int kept = 1;
    bool dropped = false;
    for (int i = 1; i < slice->count; i++) {
        struct plant_point point = plant_slice_point(slice, i);
        dropped = !dropped && !within(spared, point) &&
                  !matters(plant_slice_point(slice, kept - 1), point,
                           plant_slice_point(slice, i + 1), slice->detail);
        if (!dropped)
            put(slice, kept++, point);
    }
    if (slice->count - kept < WORTHWHILE)
        slice->detail *= 2;
    slice->count = kept;
}
