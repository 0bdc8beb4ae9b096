// SPDX-License-Identifier: GPL-2.0-or-later
// What is drawn of one blank: its passes as curves, and the part. It takes the same
// memory however long the passes are.
#ifndef CUPCUT_REPORT_SHEET_H
#define CUPCUT_REPORT_SHEET_H

#include <stdio.h>

#include "part/part.h"
#include "tap.h"

enum { CURVE_POINTS = 400, SHEET_CURVES = 16 };
enum channel { CHANNEL_FEED, CHANNEL_POWER, CHANNEL_USE, CHANNEL_SLIP, CHANNELS };

struct place {
    double z, diameter; // mm
};

// Each point sums up `stride` periods: loads by their peak, and the rest by their mean.
struct curve {
    long pass;
    int32_t tool;
    bool across;             // it cuts along X rather than along Z
    double limits[CHANNELS]; // 0: none
    int32_t fault;           // the first in it
    struct place fault_place;
    int count;
    long stride;
    struct point {
        struct place place;      // summed
        double values[CHANNELS]; // feed and slip summed
        double periods, slip_periods;
    } points[CURVE_POINTS];
};

void curve_begin(struct curve *curve, int32_t tool, const struct tool_settings *settings);
// `slip` may be NAN.
void curve_add(struct curve *curve, const struct outputs *out, double slip);
// NAN if the point has none.
double point_value(const struct point *point, enum channel channel);
struct place point_place(const struct point *point);

struct sheet {
    long blank, passes; // the first few of those have a curve, and the last
    bool begun;         // `before` holds the stock of this generation
    uint32_t generation;
    bool has_section, has_seat;  // some pass was cut by a tool that leaves one
    struct tool_settings sphere; // the seat's cup
    struct curve curves[SHEET_CURVES];
    struct part before, after;
};

// `settings` are those of the pass's tool.
void sheet_add(struct sheet *sheet, const struct curve *curve,
               const struct tool_settings *settings);
int sheet_curve_count(const struct sheet *sheet);

#endif
