// SPDX-License-Identifier: GPL-2.0-or-later
// A stand-in for LinuxCNC's motion controller, with the habits that matter to cupcut.
#ifndef CUPCUT_RIG_MOTION_H
#define CUPCUT_RIG_MOTION_H

#include "rig/job.h"

enum { ADAPTIVE_DELAY = 3 }; // periods until the axes answer adaptive feed

struct motion_inputs {
    double adaptive_feed;
    bool hold;
    double spindle; // turns/s, not negative
    bool at_speed;
};

struct motion {
    const struct rig_job *job;
    int block;    // job->block_count once the program has ended
    double along; // mm into it, or s into a dwell
    double speed; // mm/s
    int event;    // the next one
    double pause_left;
    double adaptive[ADAPTIVE_DELAY];

    struct place place;
    int type; // as motion.motion-type
    double knob, spindle_knob;
    double travel; // mm of feed moves so far
};

void motion_start(struct motion *motion, const struct rig_job *job);
void motion_step(struct motion *motion, const struct motion_inputs *in);
bool motion_done(const struct motion *motion);

#endif
