// SPDX-License-Identifier: GPL-2.0-or-later
// The start of a period: from the input pins to the speeds, the tip's path and the scene.
#ifndef CUPCUT_MODEL_CYCLE_READ_INPUTS_H
#define CUPCUT_MODEL_CYCLE_READ_INPUTS_H

#include "model/cycle/servo_cycle.h"

// Raises a fault for any input that a cup depends on and that cannot be used.
struct cycle_data read_inputs(struct state *state, const struct config *config,
                              const struct inputs *in);

#endif
