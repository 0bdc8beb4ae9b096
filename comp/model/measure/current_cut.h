// SPDX-License-Identifier: GPL-2.0-or-later
// The cut at this moment, from the tip's place and the speeds.
#ifndef CUPCUT_MODEL_MEASURE_CURRENT_CUT_H
#define CUPCUT_MODEL_MEASURE_CURRENT_CUT_H

#include "model/cutting/chip_section.h"
#include "model/measure/cycle_data.h"

// The shape of the cut: all that does not scale simply with the feed and the spindle's speed. It
// changes slowly and costs most, so it is renewed only once a round.
struct cut_sums {
    bool current;             // false: renew it in the next period, without waiting for the round
    bool fed;                 // there was a feed, so that the fields from `firm` on mean something
    struct engagement found;  // the latest, which may still wait for its sums
    struct engagement summed; // the one that the sums are of
    double age;               // s since they were made
    double rolling;           // as measured then
    bool firm, drives, too_deep;
    double feed, factor;         // mm a turn when it was renewed, and feed_factor() of that
    double top_chip, top_across; // as in struct chip_section
    double ideal; // the cup's turns per spindle turn if it rolls freely; negative: backwards
    struct edge_loads loads;
    bool divided; // `cut` holds the pieces of `found`, and they wait to be summed
    struct chip_section cut;
};

// Fills cycle->cut.
void current_cut_step(struct cycle_data *cycle, struct cut_sums *sums);

// Sums the loads on `pieces`, with the cup at `rolling` turns per spindle turn; NAN stands for
// rolling freely. `factor` is feed_factor().
void cut_sums_add_up(struct cut_sums *sums, const struct cutter *cutter,
                     const struct edge_piece *pieces, int count, double tip_radius, double factor,
                     double rolling);

// Scales the sums to current->feed and current->factor.
void current_cut_scale(struct current_cut *current, const struct cut_sums *sums);

#endif
