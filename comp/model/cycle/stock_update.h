// SPDX-License-Identifier: GPL-2.0-or-later
// Takes what each tool cuts out of the remembered stock.
#ifndef CUPCUT_MODEL_CYCLE_STOCK_UPDATE_H
#define CUPCUT_MODEL_CYCLE_STOCK_UPDATE_H

#include "model/cycle/servo_cycle.h"

// Call in each period, once the tip's place is known.
void stock_update_step(struct state *state, const struct cycle_data *cycle);

// Removes all that the tool has swept so far. Call it before the tool or its shape changes.
void stock_update_finish(struct state *state, const struct blank *blank);

#endif
