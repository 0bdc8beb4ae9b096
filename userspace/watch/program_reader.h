// SPDX-License-Identifier: GPL-2.0-or-later
// Reads the loaded program in a process of its own, at a low priority, so that neither the
// watcher's heartbeat nor Cycle Start waits for it. That process first writes the path, and then
// simulates the program to find its problems.
#ifndef CUPCUT_WATCH_PROGRAM_READER_H
#define CUPCUT_WATCH_PROGRAM_READER_H

#include <sys/types.h>

#include "link/link.h"
#include "program/program.h"

// What that process tells the watcher, in memory that the two share.
struct reader_news {
    _Atomic bool has_path; // written last
    uint32_t piece_count;
    struct program_blank blank;
    int32_t subroutine_count;
    char subroutines[PROGRAM_MAX_FILES][WATCH_PATH_SIZE]; // the paths of their files
};

// Starts as all zeros.
struct program_reader {
    pid_t process; // 0: it has ended
    struct reader_news *news;
    FILE *pieces, *messages;
    off_t messages_taken; // bytes
};

struct reader_request {
    struct link *link;
    const char *ini_path;
    const struct watch_block *block; // with the program's name, the offsets and the tools
    int32_t tool;                    // that is loaded
};

// It needs the process before to have ended. False, after saying why, if none could be made.
bool program_reader_start(struct program_reader *reader, const struct reader_request *request);

// Brings the report up to date, and never waits. True if it has changed.
bool program_reader_poll(struct program_reader *reader, struct program_report *report);

// Asks the process to end, and never waits. True once it has.
bool program_reader_stop(struct program_reader *reader);

#endif
