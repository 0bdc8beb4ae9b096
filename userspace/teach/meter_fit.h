// SPDX-License-Identifier: GPL-2.0-or-later
// Least squares of the meter's readings against the model's load, lagged as the meter lags.
#ifndef CUPCUT_TEACH_METER_FIT_H
#define CUPCUT_TEACH_METER_FIT_H

#include "teach/trial.h"

// The face is how many mm early the blank begins. Fitting it keeps that error out of the lag.
enum unknown {
    UNKNOWN_KC,
    UNKNOWN_MC,
    UNKNOWN_IDLE,
    UNKNOWN_LAG,
    UNKNOWN_FACE,
    UNKNOWN_FLANK,
    UNKNOWNS
};

struct meter_fit {
    bool held[UNKNOWNS];     // in: these keep their values
    double values[UNKNOWNS]; // in: where to start
    double errors[UNKNOWNS]; // one standard error, from the scatter alone; may be infinite
    double misfit;           // rms error of half-second means, over the mean load of cutting
    bool too_few;            // readings to fit
};

// `mc` is the one with which the samples' loads were expected; the fit is truest near it. False if
// there are too few readings, or no solution.
bool meter_fit(struct meter_fit *fit, const struct trial *trial, double mc);

#endif
