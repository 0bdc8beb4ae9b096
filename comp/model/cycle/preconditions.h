// SPDX-License-Identifier: GPL-2.0-or-later
// What must be settled before any cut is judged: where the stock is, whether it is still the same
// part, and whether the tool is known.
#ifndef CUPCUT_MODEL_CYCLE_PRECONDITIONS_H
#define CUPCUT_MODEL_CYCLE_PRECONDITIONS_H

#include "model/cycle/servo_cycle.h"

// Call before the tip's place is read. It may move the spindle's axis, and the stock.
void preconditions_follow_offsets(struct state *state, struct cycle_data *cycle,
                                  const struct inputs *in);

// Call after it.
void preconditions_check(struct state *state, struct cycle_data *cycle, const struct inputs *in);

// Stops a rapid of a governed tool that is going into the stock, and blames what has been
// forgotten.
void preconditions_guard_rapid(struct state *state, const struct cycle_data *cycle,
                               const struct inputs *in);

// Until the watcher is heard the tip may be elsewhere, so a fault that rests on its place may be
// false. Such a fault is taken back, and the move is held instead. `before` is the one that
// stood already.
void preconditions_defer_fault(struct state *state, const struct cycle_data *cycle,
                               enum fault before);

#endif
