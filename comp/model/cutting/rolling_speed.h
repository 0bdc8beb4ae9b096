// SPDX-License-Identifier: GPL-2.0-or-later
// How fast a free cup rolls, in turns per spindle turn, before ROLLING_FACTOR.
#ifndef CUPCUT_MODEL_CUTTING_ROLLING_SPEED_H
#define CUPCUT_MODEL_CUTTING_ROLLING_SPEED_H

#include "model/cutting/forces.h"

// The papers' figure: rolling at the tip in turning, and formula (29) in the sphere.
double rolling_nominal(const struct cutter *cutter, double tip_radius);

// Where friction along the edge sums to no torque. `factor` is feed_factor(). In some spheres it
// is zero or below: that cup will not roll.
double rolling_balance(const struct cutter *cutter, const struct edge_piece *pieces, int count,
                       double factor);

// The one that ROLLING chooses, times ROLLING_FACTOR.
double rolling_ideal(const struct cutter *cutter, double tip_radius, double balance);

// Whether the cut drives the cup well enough for its speed to be judged. It hardly does where the
// cup cuts with its side, or about the spindle's axis.
bool rolling_is_brisk(const struct cutter *cutter, double tip_radius,
                      const struct edge_piece *pieces, int count, double balance);

// An encoder does not tell which way a cup turns. A free one goes the way that it is driven.
static inline double rolling_signed(const struct cutter *cutter, double speed, double balance)
{
    return cutter_is_driven(cutter) ? speed : copysign(speed, balance);
}

// The limits of a free cup are solved for one that rolls freely. Friction drives the cup, so to
// answer the load that slip adds with a thinner chip would only make the slip worse.
double rolling_for_limits(const struct cutter *cutter, double tip_radius, double balance);

#endif
