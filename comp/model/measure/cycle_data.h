// SPDX-License-Identifier: GPL-2.0-or-later
// What one period has found out so far. It is built up in servo_cycle.c and handed to each later
// part.
#ifndef CUPCUT_MODEL_MEASURE_CYCLE_DATA_H
#define CUPCUT_MODEL_MEASURE_CYCLE_DATA_H

#include "model/cutting/cutter.h"
#include "model/cutting/stock.h"
#include "model/measure/schedule.h"
#include "model/measure/tool_motion.h"

// s from a need for a lower override to the first change of the axes' speed: ours, and motion's.
#define OVERRIDE_DELAY (ROUND / 2 + 0.005)

// The cut at this moment, by the model alone.
struct current_cut {
    bool engaged;                      // the edge is in the remembered stock
    bool firm;                         // and it is more than a graze
    bool too_deep;                     // the material stands higher than the cup's centre
    double depth;                      // mm
    double feed;                       // mm a turn; 0 with the spindle at rest
    double factor;                     // feed_factor() of that
    double chip;                       // mm
    double across;                     // mm per radian of the spindle, at most
    double volume;                     // mm3 per radian of the spindle
    double ideal;                      // the cup's turns per spindle turn if it rolls freely
    double rolling;                    // the same, as measured
    struct vec3 force;                 // N
    double torque, cutter_torque;      // N mm
    double shear, rake_rub, flank_rub; // N mm of `torque`
};

struct cycle_data {
    double period; // s
    const struct cutter *cutter;
    struct stock *stock;
    const struct blank *blank;
    const struct encoder *spindle;
    const struct encoder *cup_encoder;
    const struct tool_motion *motion;
    struct schedule schedule;
    bool feeding;       // a feed move is under way, though it may be paused
    bool rapid;         // a rapid move is
    bool on_arc;        // the feed move is a G2 or G3
    bool stock_known;   // a blank has been stated, and this tool goes by it
    bool spindle_stuck; // it has not counted for longer than a turning spindle can
    double knob;        // the operator's override
    struct current_cut cut;
};

// radians/s
static inline double spindle_rate(const struct cycle_data *cycle)
{
    return cycle->spindle->speed * TURN;
}

// mm/s2 that the axes can be trusted with: LinuxCNC keeps half of their own for blending, and on
// an arc up to half of the rest for the bend, however slow the feed.
static inline double braking(const struct cycle_data *cycle)
{
    return cycle->cutter->settings.acceleration * (cycle->on_arc ? 0.25 : 0.5);
}

// mm along the heading by which the blank may be off. STOCK_TOLERANCE is along Z, where a face is
// set by hand; a diameter is known better, and gets a quarter of it.
static inline double tolerance_ahead(const struct cycle_data *cycle)
{
    return cycle->cutter->settings.stock_tolerance *
           greater(fabs(cycle->motion->heading.axial), 0.25);
}

// s for the feed to answer a lower override in full.
static inline double braking_time(const struct cycle_data *cycle)
{
    return OVERRIDE_DELAY + 4 * cycle->period + fabs(cycle->motion->speed) / braking(cycle);
}

#endif
