// SPDX-License-Identifier: GPL-2.0-or-later
// The stock in a trace: a shaped blank as it was stated, and where things stood when the recording
// began, or began again after a drop.
#ifndef CUPCUT_TRACE_START_H
#define CUPCUT_TRACE_START_H

#include "model/cycle/servo_cycle.h"
#include "trace/bytes.h"

// Tells this build of the model from every other; see comp/tap.mk.
extern const uint64_t model_tag;

void blank_encode(const struct blank *blank, struct bytes *out);
// `version` is that of the trace's format.
bool blank_decode(struct blank *blank, int version, struct cursor *cursor);

// The stock in a form that every release reads, then a snapshot that only this build does.
void start_encode(const struct state *state, struct bytes *out);

enum start_kind {
    START_EXACT,       // from the snapshot
    START_OTHER_BUILD, // cold: with the stock, but no memory of speeds, loads or faults
    START_UNSOUND,     // cold too, since the snapshot is damaged
    START_UNREADABLE,
};

enum start_kind start_decode(struct state *state, const struct blank *blank, int version,
                             struct cursor *cursor);

// Copies a decoded state, without the pages that have not been cut.
void start_copy(struct state *state, const struct state *start);

#endif
