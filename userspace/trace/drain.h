// SPDX-License-Identifier: GPL-2.0-or-later
// The recorder's side of the tap: takes its messages, and passes them on to a trace.
#ifndef CUPCUT_TRACE_DRAIN_H
#define CUPCUT_TRACE_DRAIN_H

#include "trace/writer.h"

// Starts as all zeros but for the first four fields.
struct drain {
    struct tap *tap;
    uint32_t session;
    struct trace_writer *writer;
    double most_seconds; // it takes nothing after this much; INFINITY: no end

    uint64_t periods, lost;
    double seconds; // of both together
    bool garbled;   // the ring held something that the module cannot have written

    uint64_t next_number;
    struct frame frame; // the latest
    struct setup setup;
    struct blank blank;
    struct path_window path;
    struct state state;
};

// Takes all that is in the ring. False if that was nothing.
bool drain_take(struct drain *drain);
bool drain_is_done(const struct drain *drain);
// The same for the last time; it also marks a drop that is still going on.
void drain_finish(struct drain *drain);

#endif
