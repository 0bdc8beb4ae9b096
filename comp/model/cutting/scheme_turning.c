// SPDX-License-Identifier: GPL-2.0-or-later
// SCHEME = turning: a cup on the outside. Its tip is the point nearest the spindle's axis.
#include "model/cutting/round_edge.h"

static void prepare(struct cutter *cutter)
{
    struct angle tilt = cutter->inclination;
    cutter->setting = (struct cup_setting){.tangent = {tilt.cos, 0, tilt.sin},
                                           .inwards = {0, 1, 0},
                                           .face = {-tilt.sin, 0, tilt.cos},
                                           .hand = 1};
}

static const struct edge_shape shape =
    ROUND_EDGE_SHAPE(round_edge_at, round_edge_bend, round_edge_across);
const struct cutting_scheme turning_scheme =
    ROUND_EDGE_SCHEME(&shape, prepare, chip_section_divide);
