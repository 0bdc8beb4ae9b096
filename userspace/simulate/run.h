// SPDX-License-Identifier: GPL-2.0-or-later
// A program under way on the simulated machine, with the real model in its servo thread.
#ifndef CUPCUT_SIMULATE_RUN_H
#define CUPCUT_SIMULATE_RUN_H

#include "model/cycle/servo_cycle.h"
#include "simulate/job.h"
#include "simulate/meter.h"
#include "simulate/planner.h"
#include "simulate/sketch.h"
#include "simulate/tally.h"

enum { OVERRIDE_DELAY = 3 }; // periods before the axes follow motion.adaptive-feed

// What has been said of this run, and what has been taken as mended so that it can go on.
struct verdicts {
    bool said[FAULT_COUNT];         // in this pass or rapid
    int32_t last_line[FAULT_COUNT]; // at which each was named; a cycle has many passes in one
    bool said_no_blank, said_of_tool, said_of_travel;
    int32_t line_without_m52; // the first that cuts with M52 off
    long crashed;             // the last period in which a rapid went further into the stock
    bool m52_given, g43_given;
    bool forced; // a fault would have stopped this pass
    struct rapid_guard guard;
};

struct run {
    struct simulated_job *job;
    const struct program_step *step; // under way
    struct watch_tool row;           // of the tool in use, in mm
    long periods;

    struct xz place;              // mm, of the joints
    double speed;                 // mm/s
    double carried;               // mm that the last period has gone into this move
    double spindle, most_spindle; // turns/s
    double turns;
    bool awaits_spindle, locked;
    double overrides[OVERRIDE_DELAY];

    struct simulated_meter meter;
    struct planner planner;
    struct path_window path;
    struct verdicts verdicts;
    struct tally *tally;
    struct sketch *sketch; // may be NULL
    struct frame frame;    // the model's pins
    struct state state;
};

// Runs the whole program. Faults go to the job's problems.
void run_program(struct simulated_job *job, struct tally *tally, struct sketch *sketch);

#endif
