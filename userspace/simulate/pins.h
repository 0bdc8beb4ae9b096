// SPDX-License-Identifier: GPL-2.0-or-later
// Sets the model's inputs as the wiring and `cupcut watch` would, and steps it.
#ifndef CUPCUT_SIMULATE_PINS_H
#define CUPCUT_SIMULATE_PINS_H

#include "simulate/run.h"

void pins_begin(struct run *run);

// All that holds for a whole step: the tool, the offsets and the modes.
void pins_take_step(struct run *run);

// One servo period, with the axes and the spindle where `run` has them. `to_go` is in mm.
void pins_step(struct run *run, int motion_type, double to_go);

// Does what o<cupcut_blank> does.
void pins_state_blank(struct run *run, const struct step_blank *blank, bool gives_offsets);

#endif
