// SPDX-License-Identifier: GPL-2.0-or-later
// SCHEME = facing: a cup on a face. Its tip is the point nearest the headstock.
#include "model/cutting/round_edge.h"

#define ROUNDING 1e-9 // mm

static void prepare(struct cutter *cutter)
{
    struct angle tilt = cutter->inclination;
    cutter->setting = (struct cup_setting){.tangent = {0, -tilt.cos, tilt.sin},
                                           .inwards = {-1, 0, 0},
                                           .face = {0, tilt.sin, tilt.cos},
                                           .hand = -1};
}

// `aside` is in mm along a chord of the cup, from its middle towards the axis.
static double radius_on_chord(const struct cutter *cutter, double tip_radius, double aside)
{
    struct angle tilt = cutter->inclination;
    return sqrt(square(tip_radius - aside * tilt.cos) + square(aside * tilt.sin));
}

// A chord cuts only as far as its point nearest the axis. Beyond that the work moves away from it.
static struct range across(const struct cutter *cutter, double tip_radius, double offset)
{
    double from_centre = fabs(offset + cutter->radius);
    if (from_centre > cutter->radius + ROUNDING)
        return NO_RANGE;
    double half = sqrt(greater(square(cutter->radius) - square(from_centre), 0));
    double nearest = lesser(tip_radius * cutter->inclination.cos, half);
    if (nearest < -half)
        return NO_RANGE;
    return (struct range){radius_on_chord(cutter, tip_radius, nearest),
                          radius_on_chord(cutter, tip_radius, -half)};
}

static const struct edge_shape shape = ROUND_EDGE_SHAPE(across);
const struct cutting_scheme facing_scheme = ROUND_EDGE_SCHEME(&shape, prepare);
