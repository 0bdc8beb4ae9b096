// SPDX-License-Identifier: GPL-2.0-or-later
// Splits the measured load between the chip and the flank, with a Kalman filter:
//
//   torque = hardness * the chip's torque + flank load * the flank's torque for each N/mm
//
// A change of feed tells the two apart. So does time: wear grows steadily and stays, whereas
// hardness comes and goes with the bar. See docs/wear.md.
#ifndef CUPCUT_MODEL_MONITOR_EDGE_WEAR_H
#define CUPCUT_MODEL_MONITOR_EDGE_WEAR_H

#include "model/base/edge_counts.h"
#include "model/monitor/edge_filter.h"
#include "model/monitor/edge_load.h"

struct edge_wear {
    struct wear_filter filter;

    double scatter;     // variance of a block, as a share of the load squared
    double bar_scatter; // variance of the hardness, from bar to bar
    double last_error;  // share of the load by which the block before was off
    double lean;        // standard deviations by which the last few were off, on average
    double age;         // s of cutting that the filter has seen of this edge
    double unrest;      // share by which the hardness has moved of late
    double calm;        // s of cutting since the last surprise
    double new_time;    // s that new_load is the mean of; infinite once it is fixed
    double blank_time;  // s of cutting on this blank
    double untried;     // s of cutting since the last trial of the feed; negative: there was none
    double trial_time;  // s that it took
    double tried_wear;  // and the wear that it showed

    // For edge_split.c.
    double known_hardness;    // that the stock has been shown to have; infinite for an unused edge
    double untested_hardness; // the same, before the last trial
    uint32_t tested;          // 1 if neither the stock nor the cut has changed since that began
    double flank_worth;       // N/mm of flank load that add as much torque as a hardness of 1
};

// For an edge of which only its counts are known.
void edge_wear_begin(struct edge_wear *wear, const struct edge_counts *counts);
// For an edge that is known to be new. What is known of the stock stays.
void edge_wear_renew(struct edge_wear *wear);
void edge_wear_take_blank(struct edge_wear *wear);

// `stated_flank` is FLANK_LOAD. It brings the wear in `counts` up to date.
void edge_wear_learn(struct edge_wear *wear, struct edge_counts *counts,
                     const struct edge_block *block, double stated_flank);

// A trial of the feed is over, after `duration` s.
void edge_wear_end_trial(struct edge_wear *wear, struct edge_counts *counts, double duration);

// Of the bars before this one.
static inline double edge_wear_usual_hardness(const struct edge_wear *wear)
{
    return wear->filter.sizes[WEAR_MATERIAL];
}

// The wear as it seems now, though it may not be in the counts yet; and its standard deviation.
double edge_wear_likely(const struct edge_wear *wear, const struct edge_counts *counts);
double edge_wear_doubt(const struct edge_wear *wear, const struct edge_counts *counts);

#endif
