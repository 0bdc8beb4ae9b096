// SPDX-License-Identifier: GPL-2.0-or-later
// The model's findings in the units of the output pins.
#ifndef CUPCUT_MODEL_CYCLE_WRITE_OUTPUTS_H
#define CUPCUT_MODEL_CYCLE_WRITE_OUTPUTS_H

#include "model/base/pins.h"
#include "model/control/generating_sync.h"

// `spindle` is in turns/s; `ratio` is true load over modelled load.
void write_cut(struct outputs *out, const struct cutter *cutter, const struct current_cut *cut,
               double spindle, double ratio);

// The point of the edge that point-angle names. It is found again only when it has moved.
struct watched_point {
    bool found;
    double degrees, tip_radius;
    double across, along; // mm per radian of the spindle; the first is signed
};

// The three point-* pins, at `degrees` along the edge.
void write_point(struct outputs *out, struct watched_point *point, const struct cycle_data *cycle,
                 double degrees);

void write_generating(struct outputs *out, const struct cycle_data *cycle,
                      const struct generating *generating, const struct meter *meter);

#endif
