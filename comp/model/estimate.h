// SPDX-License-Identifier: GPL-2.0-or-later
// The cut at this moment, from the tip's place and the speeds.
#ifndef CUPCUT_MODEL_ESTIMATE_H
#define CUPCUT_MODEL_ESTIMATE_H

#include "model/cut.h"
#include "model/scene.h"

// Fills scene->cut.
void estimate_cut(struct scene *scene);

// The loads of `cut` at `feed` mm a turn, with the cup at `rolling` turns per spindle turn; NAN
// stands for rolling freely. Leaves the fields that tell of contact as they are.
void estimate_loads(struct estimate *estimate, const struct cup *cup,
                    const struct edge_piece *pieces, int count, double tip_radius, double feed,
                    double rolling);

#endif
