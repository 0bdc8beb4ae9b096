// SPDX-License-Identifier: GPL-2.0-or-later
// The pictures of a simulated run. They take the same memory however long it is.
#ifndef CUPCUT_SIMULATE_SKETCH_H
#define CUPCUT_SIMULATE_SKETCH_H

#include <stdio.h>

#include "model/cycle/state.h"
#include "tap.h"

struct sketch;

// NULL if there is no room, and it has said so.
struct sketch *sketch_new(void);
void sketch_free(struct sketch *sketch);

// Each period. `feed` is in mm a turn.
void sketch_step(struct sketch *sketch, const struct frame *frame, double feed, int32_t line);
void sketch_fault(struct sketch *sketch, const struct outputs *out, int line);
// Draws what `tool` has cut since the last call, if that is anything.
void sketch_part(struct sketch *sketch, const struct state *state, const struct blank *blank,
                 int32_t tool);

// Writes them as HTML. Nothing but numbers goes into gnuplot. On failure it has said why.
bool sketch_write(struct sketch *sketch, FILE *out);

#endif
