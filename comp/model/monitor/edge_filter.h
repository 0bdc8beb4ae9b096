// SPDX-License-Identifier: GPL-2.0-or-later
// The arithmetic of the Kalman filter behind edge_wear.c.
#ifndef CUPCUT_MODEL_MONITOR_EDGE_FILTER_H
#define CUPCUT_MODEL_MONITOR_EDGE_FILTER_H

enum wear_term {
    WEAR_HARDNESS,  // of the stock at the edge, over what the constants say
    WEAR_MATERIAL,  // the same for the batch
    WEAR_NEW_FLANK, // N/mm over FLANK_LOAD when the counts began
    WEAR_GROWTH,    // N/mm since
    WEAR_RATE,      // N/mm in a second of cutting
    WEAR_ZERO, // N mm by which the meter's zero is off in this cut, which looks like a flank's load
    WEAR_DRAG, // N mm by which the drag in a current is off, which does too
    WEAR_TERMS
};

struct wear_filter {
    double sizes[WEAR_TERMS];
    double covariance[WEAR_TERMS][WEAR_TERMS];
};

// What the filter expects of a sum of its terms, each times a weight.
struct wear_forecast {
    double value, variance;
    double covariances[WEAR_TERMS];
};

// Forgets all that was known of a term. `doubt` is a standard deviation.
void wear_filter_restart(struct wear_filter *filter, enum wear_term term, double size,
                         double doubt);
void wear_filter_widen(struct wear_filter *filter, enum wear_term term, double variance);

struct wear_forecast wear_filter_forecast(const struct wear_filter *filter,
                                          const double weights[WEAR_TERMS]);
// Learns that such a sum is `value`, give or take.
void wear_filter_observe(struct wear_filter *filter, const double weights[WEAR_TERMS], double value,
                         double variance);

// Brings a negative term to zero, and moves the others as far as they go with it.
void wear_filter_keep_positive(struct wear_filter *filter, enum wear_term term);

#endif
