// SPDX-License-Identifier: GPL-2.0-or-later
// Steps the model along a trace.
#ifndef CUPCUT_TRACE_PLAYER_H
#define CUPCUT_TRACE_PLAYER_H

#include "trace/reader.h"

// Starts as all zeros. The caller may set the first three fields.
struct player {
    const struct setup *other; // in place of every recorded setup
    void (*adjust)(struct tool_settings *settings, const void *context); // changes each cup
    const void *context;

    struct frame frame;          // the recorded inputs, and the model's outputs
    bool faithful;               // the outputs should be the recorded ones, bit for bit
    struct setup setup;          // in force
    bool own_setup;              // that is the recorded one
    enum start_kind worst_start; // so far
    bool lacked_setup;           // so far: this release refused a recorded one
    struct state state;
};

// Call after each trace_next().
void player_step(struct player *player, const struct trace *trace);

#endif
