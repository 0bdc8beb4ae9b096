// SPDX-License-Identifier: GPL-2.0-or-later
// Uses what `cupcut watch` has read of the running program: its path, and what a run from a later
// line has skipped.
#ifndef CUPCUT_MODEL_CYCLE_PROGRAM_RUN_H
#define CUPCUT_MODEL_CYCLE_PROGRAM_RUN_H

#include "model/cycle/servo_cycle.h"

// Call once the inputs have been read.
void program_run_step(struct state *state, struct cycle_data *cycle, const struct config *config,
                      const struct inputs *in);

#endif
