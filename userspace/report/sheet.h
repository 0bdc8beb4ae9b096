// SPDX-License-Identifier: GPL-2.0-or-later
// What is drawn of one blank: its passes as curves along Z, and its outline. It takes the same
// memory however long the passes are.
#ifndef CUPCUT_REPORT_SHEET_H
#define CUPCUT_REPORT_SHEET_H

#include <stdio.h>

#include "tap.h"

enum { CURVE_POINTS = 400, SHEET_CURVES = 8 };
enum channel { CHANNEL_FEED, CHANNEL_POWER, CHANNEL_USE, CHANNEL_SLIP, CHANNELS };

// Each point sums up `stride` periods: loads by their peak, and the rest by their mean.
struct curve {
    long pass;
    int32_t fault;  // the first in it
    double fault_z; // mm
    int count;
    long stride;
    struct point {
        double z;                // mm, summed
        double values[CHANNELS]; // feed and slip summed
        double periods, slip_periods;
    } points[CURVE_POINTS];
};

void curve_begin(struct curve *curve);
// `slip` may be NAN.
void curve_add(struct curve *curve, const struct outputs *out, double slip);
// NAN if the point has none.
double point_value(const struct point *point, enum channel channel);

struct outline {
    double face, floor; // mm of machine Z; the floor is the sphere's
    int count;
    float radius[BLANK_MAX_CELLS];
};

void outline_take(struct outline *outline, const struct stock *stock, const struct blank *blank);

struct sheet {
    long blank, passes; // the first few of those have a curve, and the last
    struct tool_settings cup;
    struct outline before, after;
    struct curve curves[SHEET_CURVES];
};

void sheet_add(struct sheet *sheet, const struct curve *curve);
int sheet_curve_count(const struct sheet *sheet);

#endif
