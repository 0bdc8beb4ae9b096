// SPDX-License-Identifier: GPL-2.0-or-later
// What is counted for each tool, and kept over a restart. One table gives the struct, the fields of
// the file, and the inputs by which stored counts come back to the model.
#ifndef CUPCUT_MODEL_BASE_EDGE_COUNTS_H
#define CUPCUT_MODEL_BASE_EDGE_COUNTS_H

#include "model/base/pin_table.h"

// `id` goes before each field, and `text` before each name. The names are in users' files.
// clang-format off
#define EDGE_COUNTS(ROW, id, text) \
    ROW(S32, id##tool, text "tool", "", 0, "the tool's number") \
    ROW(S32, id##edge, text "edge", "", 0, "how often its edge has been renewed") \
    ROW(FLOAT, id##minutes, text "minutes", "min", 0, "that this edge has been in the cut") \
    ROW(FLOAT, id##volume, text "volume", "cm3", 0, "that it has removed") \
    ROW(FLOAT, id##work, text "work", "J", 0, "that it has done") \
    ROW(FLOAT, id##turns, text "turns", "turns", 0, "that the cup has made in the cut") \
    ROW(FLOAT, id##new_load, text "new-load", "N/mm", 0, "its load when new, as a flank load") \
    ROW(FLOAT, id##new_flank, text "new-flank", "N/mm", 0, "its flank load then, over FLANK_LOAD") \
    ROW(FLOAT, id##flank_wear, text "flank-wear", "N/mm", 0, "by which that has grown") \
    ROW(FLOAT, id##sure_wear, text "sure-wear", "", 0, "the wear that has been proven") \
    ROW(S32, id##bearing, text "bearing", "", 0, "how often the cup's bearing has been renewed") \
    ROW(FLOAT, id##new_run_down, text "new-run-down", "turns/s2", 0, "of that bearing when new") \
    ROW(FLOAT, id##run_down, text "run-down", "turns/s2", 0, "speed that the cup loses in air") \
    ROW(FLOAT, id##new_slip, text "new-slip", "", 0, "its slip in the cut when new") \
    ROW(FLOAT, id##slip, text "slip", "", 0, "and of late")
// clang-format on

// NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): in the order of the file
struct edge_counts {
    EDGE_COUNTS(PIN_FIELD, , )
};

// The load's rise since the edge was new, as a share, for the cut that it took then.
static inline double edge_counts_wear(const struct edge_counts *counts)
{
    return counts->new_load > 0 && counts->flank_wear > 0 ? counts->flank_wear / counts->new_load
                                                          : 0;
}

static inline void edge_counts_renew_edge(struct edge_counts *counts)
{
    counts->edge += counts->edge < INT32_MAX;
    counts->minutes = counts->volume = counts->work = counts->turns = 0;
    counts->new_load = counts->new_flank = counts->flank_wear = counts->sure_wear = 0;
}

static inline void edge_counts_renew_bearing(struct edge_counts *counts)
{
    counts->bearing += counts->bearing < INT32_MAX;
    counts->new_run_down = counts->run_down = counts->new_slip = counts->slip = 0;
}

#endif
