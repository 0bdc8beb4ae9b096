// SPDX-License-Identifier: GPL-2.0-or-later
// Takes in a new setup, tool, tool shape or blank.
#ifndef CUPCUT_MODEL_CYCLE_CHANGEOVER_H
#define CUPCUT_MODEL_CYCLE_CHANGEOVER_H

#include "model/cycle/servo_cycle.h"

void changeover_step(struct state *state, const struct config *config, const struct inputs *in);

// The stock or the tool has changed under all that was worked out from them.
void changeover_forget_cut(struct state *state);

// Call once the side of the axis that the tool works on is known.
void changeover_take_shape(struct state *state, const struct cycle_data *cycle,
                           const struct inputs *in);

// Puts a plain blank in force.
void changeover_take_cylinder(struct state *state, const struct setup *setup,
                              struct cylinder blank);

#endif
