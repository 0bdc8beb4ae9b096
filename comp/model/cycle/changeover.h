// SPDX-License-Identifier: GPL-2.0-or-later
// Takes in a new setup, tool or blank.
#ifndef CUPCUT_MODEL_CYCLE_CHANGEOVER_H
#define CUPCUT_MODEL_CYCLE_CHANGEOVER_H

#include "model/cycle/servo_cycle.h"

void changeover_step(struct state *state, const struct config *config, const struct inputs *in);

#endif
