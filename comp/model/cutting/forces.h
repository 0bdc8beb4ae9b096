// SPDX-License-Identifier: GPL-2.0-or-later
// The forces on the edge and the split of work: at one point, and summed along it.
#ifndef CUPCUT_MODEL_CUTTING_FORCES_H
#define CUPCUT_MODEL_CUTTING_FORCES_H

#include "model/base/fast_math.h"
#include "model/cutting/edge_geometry.h"

// The working rake at a point of a cup's edge, if RAKE is that at its tip.
struct angle true_rake(const struct cutter *cutter, const struct edge_point *point);

// The share of the cutting load there that is friction on the rake face.
static inline double friction_share_at(const struct cutter *cutter, const struct edge_point *point)
{
    if (!cutter->settings.true_rake)
        return cutter->friction_share;
    struct angle rake = true_rake(cutter, point);
    return rake.sin + cutter->settings.thrust_ratio * rake.cos;
}

// Kienzle's law at RAKE: N per mm of edge, for a chip in mm and a cutting speed in mm/s.
double cutting_load(const struct cutter *cutter, double chip, double speed);

// The chip's forces on the tool, in the unit of `load`.
struct rake_forces {
    double normal, friction;      // on the rake face
    double across, along, thrust; // the same along the edge point's across, along and normal
};

// `flow` is the angle at which the chip leaves: its tangent is slip over cutting speed.
struct rake_forces rake_forces(const struct cutter *cutter, double load, struct angle flow);

// A short piece of the edge that is in the material.
struct edge_piece {
    struct edge_point point;
    double length; // mm
    double chip;   // mm at a feed of 1 mm a turn; 0 where the edge only burnishes
    double load;   // N/mm at that feed
};

// `heading` is the feed's unit direction, or zero for burnishing; `spindle` is in radians/s.
void edge_piece_load(const struct cutter *cutter, struct edge_piece *piece, struct vec2 heading,
                     double spindle);

// Torques are in N mm. Times the spindle's radians/s, all but cutter_torque are power in mW.
struct load {
    struct vec3 force; // N
    double torque;
    double cutter_torque;
    double friction; // the part of `torque` that rubs the rake face, or the flank
    double shear;    // the part that shears the chip
};

// Kept apart, since the first grows with feed_factor() and the second does not grow at all.
struct edge_loads {
    struct load chip; // at a feed of 1 mm a turn
    struct load flank;
    double volume; // mm3 per radian of the spindle, at that feed
};

static inline double feed_factor(const struct cutter *cutter, double feed)
{
    return feed > 0 ? exponential((1 - cutter->settings.mc) * logarithm(feed)) : 0;
}

// `rolling` is the cup's turns per spindle turn.
struct edge_loads edge_loads(const struct cutter *cutter, const struct edge_piece *pieces,
                             int count, double rolling);

#endif
