// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/monitor/edge_records.h"

// The tool's own record, or else a free one, or else the one longest out of use.
static struct edge_record *place_for(struct edge_records *all, int32_t tool)
{
    struct edge_record *spare = all->records;
    for (struct edge_record *record = all->records; record < all->records + EDGE_RECORDS;
         record++) {
        if (record->state == RECORD_FREE || record->counts.tool == tool)
            return record;
        if (record->last_use < spare->last_use)
            spare = record;
    }
    return spare;
}

static bool is_of(const struct edge_record *record, int32_t tool)
{
    return record->state != RECORD_FREE && record->counts.tool == tool;
}

static void begin(struct edge_record *record, int32_t tool)
{
    *record = (struct edge_record){.state = RECORD_PARTIAL, .counts.tool = tool};
    edge_wear_begin(&record->wear, &record->counts);
}

uint32_t edge_records_take(struct edge_records *all, int32_t tool)
{
    struct edge_record *record = place_for(all, tool);
    if (!is_of(record, tool))
        begin(record, tool);
    record->last_use = ++all->uses;
    return (uint32_t)(record - all->records);
}

void edge_record_renew(struct edge_record *record)
{
    edge_counts_renew_edge(&record->counts);
    edge_wear_renew(&record->wear);
}

static void add_edge(struct edge_record *record, const struct edge_counts *stored)
{
    struct edge_counts *counts = &record->counts;
    counts->edge = stored->edge;
    counts->minutes += stored->minutes;
    counts->volume += stored->volume;
    counts->work += stored->work;
    counts->turns += stored->turns;
    if (stored->new_load == 0 && counts->new_load > 0)
        return;
    counts->new_load = stored->new_load;
    counts->new_flank = stored->new_flank;
    counts->flank_wear += stored->flank_wear;
    counts->sure_wear += stored->sure_wear;
    edge_wear_begin(&record->wear, counts);
}

static void take_bearing(struct edge_record *record, const struct edge_counts *stored)
{
    struct edge_counts *counts = &record->counts;
    counts->bearing = stored->bearing;
    counts->new_run_down = stored->new_run_down;
    counts->run_down = stored->run_down;
    counts->new_slip = stored->new_slip;
    counts->slip = stored->slip;
    record->bearing = (struct bearing_history){0};
}

void edge_records_restore(struct edge_records *all, const struct edge_counts *stored)
{
    struct edge_record *record = place_for(all, stored->tool);
    if (record->state == RECORD_FREE)
        begin(record, stored->tool);
    if (!is_of(record, stored->tool))
        return;
    struct edge_counts *counts = &record->counts;
    bool first = record->state == RECORD_PARTIAL;
    if (first && counts->edge > 0) {
        // The stored counts are of the edge that has been taken out since.
        counts->edge = (int32_t)lesser((double)counts->edge + stored->edge, INT32_MAX);
    } else if (first) {
        add_edge(record, stored);
    } else if (stored->edge > counts->edge) {
        edge_record_renew(record);
        add_edge(record, stored);
    }
    if (first || stored->bearing > counts->bearing)
        take_bearing(record, stored);
    record->state = RECORD_WHOLE;
}

double edge_life_used(const struct edge_counts *counts, const struct tool_settings *settings)
{
    return greater(settings->tool_life > 0 ? counts->minutes / settings->tool_life : 0,
                   settings->max_wear > 0 ? edge_counts_wear(counts) / settings->max_wear : 0);
}

bool edge_is_worn(const struct edge_counts *counts, const struct tool_settings *settings)
{
    return (settings->tool_life > 0 && counts->minutes >= settings->tool_life) ||
           (settings->max_wear > 0 && counts->sure_wear >= settings->max_wear);
}
