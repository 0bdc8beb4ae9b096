// SPDX-License-Identifier: GPL-2.0-or-later
// Judges a run period by period, by the plant's truth.
#ifndef CUPCUT_RIG_WATCH_H
#define CUPCUT_RIG_WATCH_H

#include "rig/bound.h"
#include "rig/lathe.h"
#include "rig/result.h"

enum { COST_BIN_NS = 5, COST_BINS = 20000 };

// Counts reversals of the override for as long as nothing calls for one.
struct swings {
    double ideal; // the bound's override when the stretch began
    int block, event;
    double extreme; // the override at its last turning point
    int heading;    // 1, -1, or 0 at first
    int count;
};

struct watch {
    struct bound bound; // first: it is large, and needs no clearing
    struct swings swings;
    double overloaded; // s
    double work;       // J, of the governed tools
    int tool;          // in use a period ago
    bool released;     // a feed move was free to go on after a fault
    long costs[COST_BINS];
    struct result result;
    double blind; // s since the tool was last on the program's path
    struct probe_count {
        uint32_t next, renewing;
        int32_t stage;
    } probes;
};

void watch_begin(struct watch *watch, const struct rig_job *job);
void watch_period(struct watch *watch, const struct lathe *lathe);
void watch_end(struct watch *watch, const struct lathe *lathe);

#endif
