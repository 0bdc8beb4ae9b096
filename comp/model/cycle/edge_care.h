// SPDX-License-Identifier: GPL-2.0-or-later
// Looks after the edge of the tool in use: its wear, its life, its bearing, and whether it is still
// there. A period only keeps the time and writes the pins; the rest is done once a tick.
#ifndef CUPCUT_MODEL_CYCLE_EDGE_CARE_H
#define CUPCUT_MODEL_CYCLE_EDGE_CARE_H

#include "model/cycle/state.h"

// After the changeover: takes the tool, edge-new, and any counts from the file.
void edge_care_begin(struct state *state, const struct inputs *in);

// After a tool in TOOLS has had its step, and `out` has its loads and its notice.
void edge_care_step(struct state *state, const struct cycle_data *cycle, struct outputs *out);

// A cup that has come to rest just as it does in air has not stalled: it has lost its edge.
enum fault edge_care_explain(const struct state *state, enum fault fault);

// Lowers the feed while a trial is telling wear from hard stock.
static inline void edge_care_limit(const struct edge_state *edge, struct feed_limit *allowed)
{
    if (edge->trial.feed > 0 && edge->trial.feed < allowed->feed)
        *allowed = (struct feed_limit){edge->trial.feed, LIMIT_WEAR_TRIAL};
}

// The least that the model must be scaled by, for MAX_FORCE to hold on a flank that may be worn.
static inline double edge_care_scale(const struct edge_state *edge)
{
    return edge->force.scale;
}

#endif
