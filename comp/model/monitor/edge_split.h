// SPDX-License-Identifier: GPL-2.0-or-later
// Divides the measured load between the stock's hardness and the edge's flank, in two ways: as it
// has been shown, and as it must be feared. Whatever the stock has not been shown to cause is
// feared to be the flank's, and only a trial of the feed shows that the stock has become harder.
#ifndef CUPCUT_MODEL_MONITOR_EDGE_SPLIT_H
#define CUPCUT_MODEL_MONITOR_EDGE_SPLIT_H

#include "model/monitor/edge_wear.h"

struct load_split {
    double hardness;
    double flank; // N/mm over FLANK_LOAD
};

// After edge_wear_learn(), with the same block.
void edge_split_follow(struct edge_wear *wear, const struct edge_block *block);
// In each tick.
void edge_split_note_use(struct edge_wear *wear, const struct edge_counts *counts);
// A trial of the feed begins.
void edge_split_open(struct edge_wear *wear);

struct load_split edge_split_shown(const struct edge_wear *wear);
// For a cut with this `flank_worth`. `least_load` is what else is known of the load, as a multiple
// of the chip's by the stated constants, with FLANK_LOAD left out.
struct load_split edge_split_feared(const struct edge_wear *wear, double flank_worth,
                                    double least_load);

// N/mm that would still be feared after a trial, since the meter's zero does not follow the feed
// either.
double edge_split_untestable(const struct edge_wear *wear, const struct edge_load *load);

#endif
