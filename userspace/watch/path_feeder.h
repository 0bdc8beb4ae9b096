// SPDX-License-Identifier: GPL-2.0-or-later
// Keeps the module's window on the part of the path where the tool is.
#ifndef CUPCUT_WATCH_PATH_FEEDER_H
#define CUPCUT_WATCH_PATH_FEEDER_H

#include "link/link.h"
#include "program/pieces.h"

// Starts as all zeros.
struct path_feeder {
    int file; // of the pieces, if there are any
    uint32_t piece_count;
    struct path_window window;

    // The search for a tool that is nowhere in the window, as after a run from a later line.
    struct tool_sighting sought;
    uint32_t next, left; // the piece to try, and how many are still untried
    int rest;            // polls before another search
};

// Hands over a path from its start, or takes it back with a `piece_count` of 0. The file stays the
// caller's, and must stay open until the next call.
void path_feeder_begin(struct path_feeder *feeder, struct link *link, int file,
                       uint32_t piece_count, struct program_blank blank);
// For the next run of the same program.
void path_feeder_rewind(struct path_feeder *feeder, struct link *link);

// Call in each poll while a program runs. Its work is bounded, however long the program.
void path_feeder_poll(struct path_feeder *feeder, struct link *link);

#endif
