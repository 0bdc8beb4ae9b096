// SPDX-License-Identifier: GPL-2.0-or-later
// What changes slowly and costs much is done in rounds, each task in a period of its own, so that
// no period is long. With a slow servo thread several tasks share a period.
#ifndef CUPCUT_MODEL_MEASURE_SCHEDULE_H
#define CUPCUT_MODEL_MEASURE_SCHEDULE_H

#include <stdbool.h>
#include <stdint.h>

#define ROUND 0.008 // s; twice that while the tool takes longer than two rounds to cross a cell

struct schedule {
    bool contact; // once a round: find where the edge is in the stock
    bool pieces;  // after that: divide it into pieces
    bool sums;    // and last: sum their loads
    bool ahead;   // twice: read the look-ahead
    bool removal; // twice: take a stroke out of one bound of the stock
    bool meter;   // once: the load meter may end a tick
    bool wear;    // and so may the edge's wear
    bool free;    // the period has room for a probe
};

// Advances `count`, the periods into the round, and gives this period's tasks. `speed` is the
// tool's, in mm/s.
struct schedule schedule_next(int32_t *count, double speed, double period, bool metered);

// Whether a tick of `length` s has run its time after `elapsed`. It can end only at its place in a
// round, so one that is nearly due must not wait for the next.
static inline bool tick_is_due(double elapsed, double length)
{
    return elapsed > length - ROUND / 4;
}

#endif
