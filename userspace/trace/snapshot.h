// SPDX-License-Identifier: GPL-2.0-or-later
// Whether the model may resume from a state that came out of a file.
#ifndef CUPCUT_TRACE_SNAPSHOT_H
#define CUPCUT_TRACE_SNAPSHOT_H

#include <stddef.h>

#include "model/cycle/state.h"

// Bytes at the start of struct state. The stock's pages follow from the portable part of a start.
#define SNAPSHOT_SIZE offsetof(struct state, stock.summaries)

// True if the model stays within its arrays and its bounds of work, whatever else is wrong.
bool snapshot_is_sound(const struct state *state);

#endif
