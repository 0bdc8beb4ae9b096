// SPDX-License-Identifier: GPL-2.0-or-later
// One steady cut with the feed towards the headstock. It uses the module's own law at each point of
// the edge, but sums over enough points to be exact.
#ifndef CUPCUT_STEADY_STEADY_H
#define CUPCUT_STEADY_STEADY_H

#include "model/base/pins.h"
#include "model/cutting/feed_limit.h"

struct steady_job {
    double spindle_rpm;
    double feed;       // mm a turn
    double diameter;   // mm, finished; turning only
    double depth;      // mm; turning only
    double cutter_rpm; // NAN: rolling freely
};

struct steady_cut {
    struct outputs pins;         // what the module would show
    double cutter_rpm_nominal;   // by the papers, before ROLLING_FACTOR
    double arc_start, arc_end;   // radians along the edge
    struct feed_limit allowance; // with the cup rolling freely
};

// mm: the depth at which the cut reaches the height of the cup's centre.
double steady_deepest(const struct cutter *cup, double diameter);

// Radians along a cup's edge, from its tip to where it leaves a cut this many mm deep.
double steady_arc_end(const struct cutter *cup, double diameter, double depth);

// Degrees by which the working rake at the end of that arc exceeds that at the tip.
double steady_rake_drift(const struct cutter *cup, double diameter, double depth);

// For turning and the sphere. False if there is no memory.
bool steady_solve(const struct cutter *cup, const struct steady_job *job, struct steady_cut *cut);

#endif
