// SPDX-License-Identifier: GPL-2.0-or-later
// Writes a trace as it comes. What has been written stays readable, whatever happens next.
#ifndef CUPCUT_TRACE_WRITER_H
#define CUPCUT_TRACE_WRITER_H

#include "trace/columns.h"

struct trace_writer {
    int descriptor;
    int error;        // errno of the first write that failed; nothing is written after it
    uint64_t periods; // in the file
    uint64_t size;    // bytes in the file

    uint32_t setup_serial, blank_serial, path_serial;
    struct columns columns;
    struct bytes block; // periods that wait to be written
    int block_periods;
    double period;
};

// `note` may be NULL.
void writer_begin(struct trace_writer *writer, int descriptor, const char *instance,
                  const char *note);

// Writes whichever of the setup and the blank has changed. Call it before a start or a period.
void writer_config(struct trace_writer *writer, const struct setup *setup,
                   const struct blank *blank);
// Likewise for the program's path, before a period.
void writer_path(struct trace_writer *writer, const struct path_window *path);
void writer_start(struct trace_writer *writer, const struct state *state);
void writer_period(struct trace_writer *writer, const struct frame *frame);
void writer_lost(struct trace_writer *writer, uint64_t periods);

void writer_flush(struct trace_writer *writer);
// Marks the trace as complete, and frees the writer's memory. The descriptor stays open.
void writer_end(struct trace_writer *writer);

#endif
