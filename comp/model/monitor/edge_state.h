// SPDX-License-Identifier: GPL-2.0-or-later
// All that is remembered of edges and bearings; cycle/edge_care.c works on it.
#ifndef CUPCUT_MODEL_MONITOR_EDGE_STATE_H
#define CUPCUT_MODEL_MONITOR_EDGE_STATE_H

#include "model/monitor/edge_break.h"
#include "model/monitor/edge_trial.h"

enum edge_warning { WARN_EDGE = 1, WARN_BEARING = 2 };

// What every period reads comes first, to share the cache.
struct edge_state {
    uint32_t setup_serial;                            // and
    int32_t tool;                                     // for which the rest holds
    int32_t new_pin;                                  // edge-new in the period before
    uint32_t warnings;                                // enum edge_warning: those that hold
    uint32_t told;                                    // and that the operator has been told of
    int32_t notice;                                   // enum notice
    double tick;                                      // s since the slow work was last done
    double wear, life_used, flank_load, bearing_drag; // for the pins
    struct edge_force force;
    struct edge_trial trial;

    uint32_t record;     // the tool's, if it is in TOOLS
    uint32_t blank;      // the stock's generation
    double stated_flank; // N/mm; the cutter's grows with the wear
    struct edge_load load;
    struct edge_break breakage;
    struct bearing_watch bearing;
    struct edge_records records;
};

#endif
