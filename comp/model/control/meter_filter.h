// SPDX-License-Identifier: GPL-2.0-or-later
// A Kalman filter for what makes up the meter's reading, given the meter's lag:
//
//   reading = the sum over the terms of (term's size) x (its cause, lagged)
#ifndef CUPCUT_MODEL_CONTROL_METER_FILTER_H
#define CUPCUT_MODEL_CONTROL_METER_FILTER_H

enum meter_term {
    METER_IDLE,     // N m that the meter reads in air
    METER_VISCOUS,  // N m more for each turn/s
    METER_INERTIA,  // N m for each turn/s2
    METER_DRAG,     // for current: the N m of the idle reading that are torque; a trial sets it
    METER_REMNANT,  // the reading when it was last not followed; its cause only fades
    METER_HARDNESS, // true load over modelled load
    METER_TERMS
};

struct meter_filter {
    double causes[METER_TERMS]; // lagged
    double sizes[METER_TERMS];
    double covariance[METER_TERMS][METER_TERMS];
};

struct estimate {
    double mean, variance;
};

// The reading that the first `count` of these causes would give.
struct estimate meter_filter_predict(const struct meter_filter *filter, const double *causes,
                                     int count);

// Drops all that is known of a term.
void meter_filter_reset(struct meter_filter *filter, enum meter_term term, struct estimate size);

// If a term is below `least`, moves it there, and the others as they go with it.
void meter_filter_keep_above(struct meter_filter *filter, enum meter_term term, double least);

// Takes in that `causes` gave `reading`. Returns how badly that was foreseen: twice the negative
// logarithm of its likelihood.
double meter_filter_learn(struct meter_filter *filter, const double *causes,
                          struct estimate reading);

#endif
