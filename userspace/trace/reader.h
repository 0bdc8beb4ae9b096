// SPDX-License-Identifier: GPL-2.0-or-later
// Reads a trace a period at a time, in constant memory. Nothing in the file is trusted.
//
//     struct trace *trace = trace_open(path);
//     while (trace && trace_next(trace))
//         use(&trace->frame);
//     return trace && trace_close(trace);
#ifndef CUPCUT_TRACE_READER_H
#define CUPCUT_TRACE_READER_H

#include "trace/chunk.h"
#include "trace/columns.h"
#include "trace/start.h"

enum trace_ending { TRACE_OPEN, TRACE_WHOLE, TRACE_CUT_OFF, TRACE_DAMAGED };

struct trace {
    const char *name;
    int version;                                            // of its format
    char release[32], instance[64], started[40], note[512]; // any bytes; empty if absent
    struct columns columns;

    struct frame frame; // its number counts from 0, lost periods too
    double time;        // s from the first period to this one
    double seconds;     // s to the end of this one, and of any loss that ends the trace

    // What came between the period before and this one.
    uint64_t just_lost;
    bool new_setup, restarted;

    struct setup setup; // its serial is 0 if there is none, or if this release refuses it
    struct bytes setup_text;
    bool setup_refused;
    struct blank blank;
    struct path_window path; // its serial is 0 if there is none
    struct state start;      // as at the last restart
    enum start_kind start_kind;

    uint64_t periods, lost, drops; // so far
    enum trace_ending ending;

    FILE *file;
    struct chunk chunk;
    struct cursor rows;
    bool last_chunk, has_start;
    double epoch; // s at which the period's length last changed
    uint64_t epoch_number;
};

// "-" is standard input. Both return NULL after saying why. The second takes over `file`.
struct trace *trace_open(const char *path);
struct trace *trace_open_stream(FILE *file, const char *name);

// False at the end, whatever the reason.
bool trace_next(struct trace *trace);

// The settings of the tool in use, or NULL if it is not a cup.
const struct tool_settings *trace_cup(const struct trace *trace);

// Says on stderr what is missing from the part that was read, and frees the trace. False if it was
// damaged; a trace that was merely cut off is good as far as it goes.
bool trace_close(struct trace *trace);

#endif
