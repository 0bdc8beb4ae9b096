// SPDX-License-Identifier: GPL-2.0-or-later
// How the tool's tip moves: its heading, its speed, and its travel over the last spindle turn.
#ifndef CUPCUT_MODEL_MEASURE_TOOL_MOTION_H
#define CUPCUT_MODEL_MEASURE_TOOL_MOTION_H

#include "model/base/vector.h"
#include "model/measure/encoder.h"
#include "model/measure/position_filter.h"

enum { MOTION_MARKS = 64 };

struct tool_motion {
    struct vec2 tip;     // mm
    struct vec2 step;    // mm in this period; 0 if it jumped
    bool jumped;         // the tip got here by a jump, which cuts nothing
    bool has_heading;    // in this feed move
    struct vec2 heading; // unit; the last one known
    double advance;      // mm along the heading in this period; 0 outside feed moves
    double distance;     // mm: the sum of those
    double speed;        // mm/s, lightly smoothed
    double resolution;   // mm by which a difference of two positions may be off
    struct vec2 feed;    // mm of feed moves over the last spindle turn

    bool started;
    double least_step; // mm, as far as seen
    struct position_filter axial_filter, radial_filter;
    struct vec2 stride_start; // where the heading was last updated
    struct vec2 baseline[2];  // the heading is taken from the older of these
    struct vec2 travel;       // the sum of all steps in feed moves
    uint32_t oldest, next;
    struct motion_mark {
        double turns;
        struct vec2 travel;
    } marks[MOTION_MARKS];
};

// `reading` is the tip's place by the pins.
// `shifted`: an offset has changed, so the tip has moved but the tool has not.
void tool_motion_step(struct tool_motion *motion, struct vec2 reading, bool shifted, bool feeding,
                      double period);

// Call after path_step in each period.
void tool_motion_track_feed(struct tool_motion *motion, const struct encoder *spindle);

// mm/s2 by which the feed is surely gathering speed; 0 if it is not.
double tool_motion_gain(const struct tool_motion *motion, double period);

#endif
