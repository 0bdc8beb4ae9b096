// SPDX-License-Identifier: GPL-2.0-or-later
// Names each fault by its line, and clears it so that the run can go on to the next.
#ifndef CUPCUT_SIMULATE_VERDICTS_H
#define CUPCUT_SIMULATE_VERDICTS_H

#include "simulate/run.h"

// Before each step. `last` is the step before it.
void verdicts_begin_step(struct run *run, const struct program_step *last);

// After each period of the model.
void verdicts_step(struct run *run);

void verdicts_end(struct run *run);

// Whether this move would ever end. If not, it has said so.
bool verdicts_can_move(struct run *run, const struct planned_step *move);

#endif
