// SPDX-License-Identifier: GPL-2.0-or-later
// The counts as the running module has them.
#ifndef CUPCUT_WEAR_LIVE_COUNTS_H
#define CUPCUT_WEAR_LIVE_COUNTS_H

#include "link/link.h"
#include "model/monitor/edge_records.h"

struct live_counts {
    enum record_state state;
    struct edge_counts counts;
};

// False if the module is of another build, whose records may lie elsewhere.
bool live_counts_are_readable(const struct link *link);

// False if a record was begun anew meanwhile, so that its copy may be of two edges.
bool live_counts_copy(struct link *link, struct live_counts live[EDGE_RECORDS]);

// For the watcher. False if the module has not taken what it was offered before, or is not running.
bool live_counts_offer(struct link *link, const struct edge_counts *counts);

#endif
