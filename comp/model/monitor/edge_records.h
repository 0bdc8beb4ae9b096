// SPDX-License-Identifier: GPL-2.0-or-later
// What is known of each tool's edge and bearing, and what that says of its life.
#ifndef CUPCUT_MODEL_MONITOR_EDGE_RECORDS_H
#define CUPCUT_MODEL_MONITOR_EDGE_RECORDS_H

#include "model/base/edge_counts.h"
#include "model/monitor/bearing_wear.h"
#include "model/monitor/edge_wear.h"

// More than a turret holds. The one longest out of use gives way, and comes back from the file.
enum { EDGE_RECORDS = 32 };

enum record_state {
    RECORD_FREE,
    RECORD_PARTIAL, // it has only what has been counted since the module was loaded
    RECORD_WHOLE,   // the stored counts are in it, so it may take their place in the file
};

struct edge_record {
    int32_t state;     // enum record_state
    uint32_t last_use; // edge_records.uses when its tool was last taken
    struct edge_counts counts;
    struct edge_wear wear;
    struct bearing_history bearing;
};

struct edge_records {
    uint32_t uses;
    struct edge_record records[EDGE_RECORDS];
};

// The index of a tool's record, which is made if there is none.
uint32_t edge_records_take(struct edge_records *all, int32_t tool);

// Takes counts from the file. The first time, they are added to what has been counted meanwhile.
// Later they count only if they are of a newer edge or bearing, so a repeat does no harm.
void edge_records_restore(struct edge_records *all, const struct edge_counts *stored);

void edge_record_renew(struct edge_record *record);

// The greater of the shares of TOOL_LIFE and of MAX_WEAR that are used up.
double edge_life_used(const struct edge_counts *counts, const struct tool_settings *settings);
bool edge_is_worn(const struct edge_counts *counts, const struct tool_settings *settings);

#endif
