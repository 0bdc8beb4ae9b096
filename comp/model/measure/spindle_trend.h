// SPDX-License-Identifier: GPL-2.0-or-later
// Whether the spindle is speeding up or slowing down, and how fast.
#ifndef CUPCUT_MODEL_MEASURE_SPINDLE_TREND_H
#define CUPCUT_MODEL_MEASURE_SPINDLE_TREND_H

#include <stdbool.h>

#define SPINDLE_LAG 0.08 // s; about what the measured spindle speed trails by

struct spindle_trend {
    double lagged;  // turns/s: the speed, lagged by SPINDLE_LAG
    double lead;    // the share by which the speed is above that
    double lasting; // the same, smoothed
};

// `speed` is in turns/s.
void spindle_trend_step(struct spindle_trend *trend, double speed, double period);

// By more than about 5% a second.
bool spindle_speeds_up(const struct spindle_trend *trend);
bool spindle_slows_down(const struct spindle_trend *trend);

// How many times the power that a chip laid now will take, a turn later, if the spindle is
// speeding up; otherwise 1.
double spindle_power_growth(const struct spindle_trend *trend, double speed);

#endif
