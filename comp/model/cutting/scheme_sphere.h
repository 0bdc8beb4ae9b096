// SPDX-License-Identifier: GPL-2.0-or-later
// The sphere's own geometry, for those who check a setup.
#ifndef CUPCUT_MODEL_CUTTING_SCHEME_SPHERE_H
#define CUPCUT_MODEL_CUTTING_SCHEME_SPHERE_H

#include "model/cutting/scheme.h"

// The cosine of the edge angle at which the edge crosses a diameter about the spindle axis.
// Outside -1..1 the edge does not reach that diameter.
double sphere_band_cosine(const struct cutter *cutter, double diameter);

// The edge cuts where the angle's sine is positive, and burnishes where it is negative.
struct edge_point sphere_point(const struct cutter *cutter, struct angle angle);

#endif
