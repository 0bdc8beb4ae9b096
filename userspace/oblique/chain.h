// SPDX-License-Identifier: GPL-2.0-or-later
// From measured forces to the rake face, the chip and the split of work: the inverse of
// rake_forces() in the realtime model. docs/oblique.md has the formulas.
#ifndef CUPCUT_OBLIQUE_CHAIN_H
#define CUPCUT_OBLIQUE_CHAIN_H

struct oblique_cut {
    double pz, py, px;   // N: along the velocity, sideways in the cut surface, and normal to it
    double inclination;  // degrees
    double rake;         // degrees, normal to the edge
    double compression;  // the chip's shortening, normal to the edge
    double speed;        // m/min
    double flank_drag;   // N: the flank's share of pz
    double flank_normal; // N: and of px
    double widening;     // of the chip, along the edge
    double thickness;    // mm of uncut chip; NAN if unknown
    double width;        // mm, square to the velocity; NAN if unknown
};

// Forces are in N, angles in degrees and power in W.
struct oblique {
    double edge_normal; // the paper's Nyz
    double peak_edge_normal, peak_inclination;
    double normal, friction_normal, friction_along, friction;
    double power;
    // Why no real cut gives these forces, or NULL. If it is set, everything below is NAN.
    const char *impossible;
    double friction_coefficient, flow_angle, shear_angle;
    double shortening, widening, thickening;
    double chip_speed; // m/min
    double power_shear, power_rake, power_flank;
};

struct oblique oblique_solve(const struct oblique_cut *cut);

#endif
