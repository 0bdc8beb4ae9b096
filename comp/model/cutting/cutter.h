// SPDX-License-Identifier: GPL-2.0-or-later
// One cup: its settings, and the constants that follow from them and would cost too much to work
// out in every period.
#ifndef CUPCUT_MODEL_CUTTING_CUTTER_H
#define CUPCUT_MODEL_CUTTING_CUTTER_H

#include "model/base/settings.h"
#include "model/base/units.h"

struct angle {
    double sin, cos;
};

static inline struct angle angle_of(double radians)
{
    return (struct angle){sin(radians), cos(radians)};
}

// Gauss-Legendre nodes on 0..1. Four to an arc are within 0.12% of a dense sum.
enum { ARC_NODES = 4 };
struct arc_node {
    double place, weight;
};
extern const struct arc_node arc_nodes[ARC_NODES];

// Where the edge lies in the sphere's band. It does not change as the cut goes on.
struct band {
    struct angle axis;
    double offset;     // mm from the sphere's centre to the cup's, towards the work
    double start, end; // radians along the edge, at the inner and at the outer diameter
    struct angle nodes[ARC_NODES];
    double top_chip;   // mm per mm of feed
    double top_across; // mm per radian of the spindle
    double rolling;    // rolling_balance() in a usual cut; set when the cup becomes the tool in use
};

#define USUAL_SPINDLE (600 * RPM * TURN) // radians/s

struct cutter {
    struct tool_settings settings;
    double radius; // mm
    struct angle inclination;
    double half_width; // mm that the edge reaches along Z, each side of the tip
    double stretch;    // radius over half_width
    struct band band;
    struct angle rake;
    double cutting_load;   // N/mm at a chip of 1 mm and 100 m/min, corrected for rake
    double normal_share;   // of the cutting load: the force normal to the rake face
    double friction_share; // and the friction on it
    double usual_factor;   // feed_factor() of a usual feed, for when there is no chip to go by
};

void cutter_prepare(struct cutter *cutter, const struct tool_settings *settings);

// Sphere: the cosine of the edge angle at which the edge crosses a diameter about the spindle
// axis. Outside -1..1 the edge does not reach that diameter.
double cup_band_cosine(const struct cutter *cutter, double diameter);

#endif
