// SPDX-License-Identifier: GPL-2.0-or-later
// A stand-in for LinuxCNC's motion controller, with the habits that matter to cupcut.
#ifndef CUPCUT_RIG_MOTION_H
#define CUPCUT_RIG_MOTION_H

#include "rig/job.h"

#define CORNER_TOLERANCE 0.01 // mm, as G64 P
enum { ADAPTIVE_DELAY = 3 };  // periods until the axes answer adaptive feed

struct motion_inputs {
    double adaptive_feed;
    bool hold;
    double spindle; // turns/s, not negative
    bool at_speed;
    bool index_found; // the encoder has cleared index-enable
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
    int tool;      // an index into the job's tools
    bool index_enable;
    bool threading;    // from a pass's wait for the index until another kind of cut begins
    bool synchronised; // the present pass has had its index
};

void motion_start(struct motion *motion, const struct rig_job *job);
void motion_step(struct motion *motion, const struct motion_inputs *in);
bool motion_done(const struct motion *motion);
bool motion_feeding(const struct motion *motion);
// The spindle's command, in turns/s.
double motion_spindle(const struct motion *motion);

#endif
