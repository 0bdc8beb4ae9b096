// SPDX-License-Identifier: GPL-2.0-or-later
// One steady cut, with the tool fed the way that it is set for. It uses the module's own law at
// each point of the edge, but sums over enough points to be exact.
#ifndef CUPCUT_STEADY_STEADY_H
#define CUPCUT_STEADY_STEADY_H

#include "model/base/pins.h"
#include "model/cutting/feed_limit.h"

struct steady_job {
    double spindle_rpm;
    double feed;       // mm a turn
    double diameter;   // mm that the tip is on; a sphere and a drill have none
    double depth;      // mm; only if steady_takes_depth()
    double cutter_rpm; // NAN: rolling freely
};

struct steady_cut {
    struct outputs pins;         // what the module would show
    double cutter_rpm_nominal;   // by the papers, before ROLLING_FACTOR
    struct range arc;            // mm along the edge
    struct feed_limit allowance; // with a free cup rolling freely
};

// The unit direction of the feed.
struct vec2 steady_heading(const struct cutter *cutter);

// False for a sphere's cup, a blade and a drill, which cut with all of their edge.
bool steady_takes_depth(const struct cutter *cutter);

// False if it is a boring cup that is too large for this finished bore and depth, in mm.
bool steady_fits_bore(const struct cutter *cutter, double diameter, double depth);

// mm: the depth at which the cut reaches the height of a cup's centre, or the end of an insert.
double steady_deepest(const struct cutter *cutter, double diameter);

// Radians along a cup's edge, from its tip to where it leaves a cut this many mm deep.
double steady_arc_end(const struct cutter *cup, double diameter, double depth);

// Degrees by which the working rake at the end of that arc exceeds that at the tip.
double steady_rake_drift(const struct cutter *cup, double diameter, double depth);

// For any scheme that has forces. False if the edge cuts nothing.
bool steady_solve(const struct cutter *cutter, const struct steady_job *job,
                  struct steady_cut *cut);

#endif
