// SPDX-License-Identifier: GPL-2.0-or-later
// What one period has found out so far. It is built up in servo_cycle.c and handed to each later
// part.
#ifndef CUPCUT_MODEL_MEASURE_CYCLE_DATA_H
#define CUPCUT_MODEL_MEASURE_CYCLE_DATA_H

#include "model/cutting/scheme.h"
#include "model/measure/brakes.h"
#include "model/measure/schedule.h"
#include "model/measure/spindle_trend.h"
#include "model/measure/tool_motion.h"

// Periods from a new override to the first change of the axes' speed, in LinuxCNC's motion.
enum { MOTION_DELAY = 5 };
#define ABORT_DELAY 0.15 // s that the watcher and LinuxCNC take to abort, on a busy computer

// The cut at this moment, by the model alone.
struct current_cut {
    bool engaged;      // the edge is in the remembered stock
    bool firm;         // it is more than a graze, and in stock that must be there
    bool drives;       // such a cut turns a free cup briskly enough to judge it by
    bool too_deep;     // for the edge or for MAX_DEPTH, in stock that must be there
    double sure_load;  // the share of the loads that rests on such stock
    double depth;      // mm
    double feed;       // mm a turn; 0 with the spindle at rest
    double factor;     // feed_factor() of that
    double chip;       // mm
    double across;     // mm per radian of the spindle, at most
    double volume;     // mm3 per radian of the spindle
    double ideal;      // the cup's turns per spindle turn if it rolls freely; never negative
    double rolling;    // the same, as measured or commanded
    double bearing;    // N mm of `torque` that slip spends on a free cup's bearing
    struct vec3 force; // N
    double torque, cutter_torque;      // N mm
    double shear, rake_rub, flank_rub; // N mm of `torque`
};

struct cycle_data {
    double period; // s
    const struct cutter *cutter;
    struct stock *stock;
    const struct blank *blank;
    const struct encoder *spindle;
    const struct spindle_trend *trend;
    const struct encoder *cup_encoder;
    const struct tool_motion *motion;
    // Both are NULL unless the tool is on the program's path: see path_follower.h.
    const struct path_window *path;
    const struct path_follower *follower;
    struct schedule schedule;
    struct brakes brakes;
    bool feeding;       // a feed move is under way, though it may be paused
    bool rapid;         // a rapid is, or the move of a tool change
    bool jogging;       // a jog or the wheel moves the tool, with the spindle turning
    bool on_arc;        // the feed move is a G2 or G3
    bool threading;     // it is a G33 or G76 pass, which no override can slow
    bool chip_parts;    // CHIP_BREAK has stopped the feed, or only just let it go
    bool stock_known;   // the blank says enough for this tool
    bool watcher_heard; // since the axes last rested, or it is not needed
    bool watcher_late;  // and that is for longer than it usually takes
    bool place_known;   // the offsets that place the tip in the stock are known to be right
    bool override_off;  // M52 is known to be off
    bool hold_masked;   // M53 and M48 are known to be off, so `hold` stops nothing
    bool spindle_stuck; // it has not counted for longer than a turning spindle can
    double knob;        // the operator's override
    double to_go;       // mm to the end of this move; 0 if that is not known
    double cup_command; // turns/s that a driven cup is asked for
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
    double acceleration = cycle->cutter->settings.acceleration * (1 - cycle->brakes.loss);
    return acceleration * (cycle->on_arc ? 0.25 : 0.5);
}

// G-code has masked both the override and the hold, so only the watcher's abort stops a move.
static inline bool only_abort_stops(const struct cycle_data *cycle)
{
    return cycle->hold_masked && cycle->override_off;
}

// s from a need for a lower override to the first change of the axes' speed: ours, and motion's.
static inline double override_delay(const struct cycle_data *cycle)
{
    return greater(ROUND / 2, cycle->period) + MOTION_DELAY * cycle->period + cycle->brakes.onset +
           (only_abort_stops(cycle) ? ABORT_DELAY : 0);
}

// mm that the tool still travels at `speed`, in mm/s, once there is a need to stop.
static inline double stopping_distance(const struct cycle_data *cycle, double speed)
{
    return speed * override_delay(cycle) + square(speed) / (2 * braking(cycle));
}

// s for the feed to answer a lower override in full.
static inline double braking_time(const struct cycle_data *cycle)
{
    return override_delay(cycle) + 4 * cycle->period + fabs(cycle->motion->speed) / braking(cycle);
}

#endif
