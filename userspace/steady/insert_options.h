// SPDX-License-Identifier: GPL-2.0-or-later
// The shape that `calc` gives an insert, in place of its row of the tool table.
#ifndef CUPCUT_STEADY_INSERT_OPTIONS_H
#define CUPCUT_STEADY_INSERT_OPTIONS_H

#include "model/cutting/cutter.h"

// D in machine units, and I and J in degrees, for a tool at +X. NAN: not given.
struct insert_options {
    double nose_diameter, front_angle, back_angle;
};

// Gives an insert, a blade or a drill its outline, and fills in the defaults that it took, with D
// in mm. On failure it has said why.
bool insert_options_apply(struct insert_options *options, struct cutter *cutter,
                          double mm_per_unit);

#endif
