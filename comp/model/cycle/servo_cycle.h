// SPDX-License-Identifier: GPL-2.0-or-later
// The model as a whole: one function that turns a period's inputs into its outputs. The module,
// `cupcut replay` and the tests all call it.
#ifndef CUPCUT_MODEL_CYCLE_SERVO_CYCLE_H
#define CUPCUT_MODEL_CYCLE_SERVO_CYCLE_H

#include "model/base/blank_profile.h"
#include "model/base/path_window.h"
#include "model/base/pins.h"
#include "model/base/settings.h"
#include "model/cycle/state.h"

// What userspace has handed over. A new serial number puts a setup or a blank in force; the
// model reads both in place, so they must stay as they are until replaced.
struct config {
    const struct setup *setup;      // NULL, or a serial of 0: none
    const struct blank *blank;      // likewise
    double period;                  // s
    const struct path_window *path; // NULL: none
};

// `state` starts as all zero bytes. It holds no pointers, so a copy of it resumes the run.
void model_step(struct state *state, const struct config *config, const struct inputs *in,
                struct outputs *out);

// True while the tool is feeding through stock, when a new blank would be a mistake.
bool model_is_cutting(const struct state *state);

// True if a move must stop, and only an abort can stop it.
bool model_needs_abort(const struct inputs *in, const struct outputs *out);

#endif
