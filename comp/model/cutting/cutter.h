// SPDX-License-Identifier: GPL-2.0-or-later
// One tool: its settings, and the constants that follow from them and would cost too much to work
// out in every period.
#ifndef CUPCUT_MODEL_CUTTING_CUTTER_H
#define CUPCUT_MODEL_CUTTING_CUTTER_H

#include "model/base/fast_math.h"
#include "model/base/settings.h"
#include "model/cutting/tool_outline.h"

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
    double rolling;    // rolling_balance() in a usual cut
};

// How a cup for turning, facing or boring is set. All are unit vectors.
struct cup_setting {
    struct vec3 tangent; // of the edge at the tip, towards the side that usually cuts
    struct vec3 inwards; // from the tip to the centre
    struct vec3 face;    // square to the rake face, the way the material moves
    double hand;         // 1 if the cup lies to the left of `tangent`, and else -1
};

struct cutter {
    struct tool_settings settings;
    double radius; // mm, of the cup or the nose
    struct angle inclination;
    struct angle rake;
    double cutting_load;    // N/mm at a chip of 1 mm and 100 m/min, corrected for rake
    double normal_share;    // of the cutting load: the force normal to the rake face
    double friction_share;  // and the friction on it
    double usual_factor;    // feed_factor() of a usual feed, for when there is no chip to go by
    struct range reach;     // mm, axial, that the tool fills about its tip
    double lowest, highest; // mm, the axial offsets of its innermost and outermost points

    // Each scheme has one of these.
    struct cup_setting setting;
    struct band band;
    struct tool_outline outline;
};

// An insert gets the outline of a tool that no table describes.
void cutter_prepare(struct cutter *cutter, const struct tool_settings *settings);

// Gives it the outline of an insert, a blade or a drill, whatever its scheme.
void cutter_take_outline(struct cutter *cutter, const struct tool_description *tool);

static inline bool cutter_is_driven(const struct cutter *cutter)
{
    return cutter->settings.cutter_drive == CUTTER_DRIVE_DRIVEN;
}

// A fixed edge whose row in the tool table does not give its shape.
static inline bool cutter_shape_is_guessed(const struct cutter *cutter)
{
    return cutter->outline.count > 0 && !cutter->outline.known;
}

#endif
