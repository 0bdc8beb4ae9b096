// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/cutting/column.h"

#define LEAST_CUT 0.0002 // mm; less is a pass retraced, and the rounding of a stored radius
#define SLIVER 0.002     // mm; a thinner ring, or pip at the axis, does not stand

static double thickness(struct ring ring)
{
    return ring.outside - greater(ring.inside, 0);
}

static int keep(struct ring *rings, int count, struct ring ring)
{
    rings[count] = ring;
    return count + (thickness(ring) > SLIVER);
}

// `rings` holds one more than a column can.
static void make_room(struct ring *rings, bool keep_more)
{
    int dropped = 0;
    double least = INFINITY;
    for (int i = keep_more; i <= COLUMN_RINGS; i++) {
        double size = keep_more ? rings[i - 1].inside - rings[i].outside : thickness(rings[i]);
        if (size < least) {
            least = size;
            dropped = i;
        }
    }
    if (keep_more && dropped > 0)
        rings[dropped - 1].inside = rings[dropped].inside;
    for (int i = dropped; i < COLUMN_RINGS; i++)
        rings[i] = rings[i + 1];
}

bool column_remove(struct stock_column *column, struct range radii, bool keep_more)
{
    if (!(radii.to - radii.from > LEAST_CUT && column_overlap(column, radii) > LEAST_CUT))
        return false;
    struct ring left[2 * COLUMN_RINGS] = {0};
    int count = 0;
    for (int i = 0, rings = column_ring_count(column); i < rings; i++) {
        struct ring ring = column->rings[i];
        float above = (float)clamp(radii.to, ring.inside, ring.outside);
        float below = (float)clamp(radii.from, ring.inside, ring.outside);
        count = keep(left, count, (struct ring){above, ring.outside});
        count = keep(left, count, (struct ring){ring.inside, below});
    }
    if (count > COLUMN_RINGS)
        make_room(left, keep_more);
    for (int i = 0; i < COLUMN_RINGS; i++)
        column->rings[i] = i < count ? left[i] : (struct ring){0};
    return true;
}
