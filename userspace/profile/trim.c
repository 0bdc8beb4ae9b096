// SPDX-License-Identifier: GPL-2.0-or-later
// Tidies a cutter's edge: cuts off its loops, and leaves out points that add nothing.
#include <stdlib.h>

#include "model/base/units.h"
#include "profile/cutter.h"
#include "text/problems.h"

#define SAME_POINT 1e-7 // mm
enum { MOST_LOOP_POINTS = 600 };

// Whether the steps that end at `one` and at `other` cross. If so, `one` is moved back to there.
static bool cut_at_crossing(struct cutter_point *one, const struct cutter_point *other)
{
    struct flat_point first = {one->y2 - one[-1].y2, one->z2 - one[-1].z2};
    struct flat_point second = {other->y2 - other[-1].y2, other->z2 - other[-1].z2};
    struct flat_point gap = {other[-1].y2 - one[-1].y2, other[-1].z2 - one[-1].z2};
    double skew = first.y * second.z - first.z * second.y;
    double along_first = (gap.y * second.z - gap.z * second.y) / skew;
    double along_second = (gap.y * first.z - gap.z * first.y) / skew;
    if (!(along_first > 0 && along_first <= 1 && along_second >= 0 && along_second < 1))
        return false;
    one->y2 = one[-1].y2 + along_first * first.y;
    one->z2 = one[-1].z2 + along_first * first.z;
    one->roll = one[-1].roll + along_first * (one->roll - one[-1].roll);
    return true;
}

// The edge is good up to `*kept`, and runs forwards again from `*next`. Looks outwards from there
// for where those two branches cross, and moves both marks to it.
static bool close_loop(struct generating_cutter *cutter, size_t *kept, size_t *next)
{
    for (size_t distance = 0; distance < MOST_LOOP_POINTS; distance++)
        for (size_t back = 0; back <= distance && back < *kept; back++) {
            size_t ahead = *next + distance - back;
            if (ahead < cutter->count &&
                cut_at_crossing(&cutter->points[*kept - back], &cutter->points[ahead])) {
                *kept -= back;
                *next = ahead;
                return true;
            }
        }
    return false;
}

void cutter_trim(struct generating_cutter *cutter)
{
    struct cutter_point *points = cutter->points;
    size_t kept = 0;
    for (size_t next = 1; next < cutter->count;) {
        size_t start = next;
        while (next < cutter->count && cutter_advance(&points[next - 1], &points[next]) < 0)
            next++;
        // A loop too slight for its chords to cross is bridged instead.
        if (next > start && !close_loop(cutter, &kept, &next))
            while (next < cutter->count && cutter_advance(&points[kept], &points[next]) < 0)
                next++;
        if (next == cutter->count)
            break;
        if (hypot(points[next].y2 - points[kept].y2, points[next].z2 - points[kept].z2) >
            SAME_POINT)
            points[++kept] = points[next];
        next++;
    }
    cutter->count = kept + 1;
}

// Whether the chord passes within `sag` of the points between.
static bool spans_within(const struct cutter_point *from, const struct cutter_point *to, double sag)
{
    double across = to->y2 - from->y2, up = to->z2 - from->z2, length = hypot(across, up);
    for (const struct cutter_point *point = from + 1; point < to; point++)
        if (fabs((point->y2 - from->y2) * up - (point->z2 - from->z2) * across) >= sag * length)
            return false;
    return true;
}

size_t cutter_outline(const struct generating_cutter *cutter, double sag,
                      struct flat_point **outline)
{
    *outline = allocated(calloc(cutter->count, sizeof **outline));
    size_t count = 0;
    for (size_t at = 0, step; at < cutter->count; at += step) {
        const struct cutter_point *from = &cutter->points[at];
        (*outline)[count++] = (struct flat_point){from->y2, from->z2};
        for (step = 1; at + 2 * step < cutter->count && spans_within(from, from + 2 * step, sag);)
            step *= 2;
    }
    return count;
}
