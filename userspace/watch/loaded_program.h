// SPDX-License-Identifier: GPL-2.0-or-later
// Follows the program that LinuxCNC has open: has it read, and read again when anything that it
// depends on has changed, and hands the module its path.
#ifndef CUPCUT_WATCH_LOADED_PROGRAM_H
#define CUPCUT_WATCH_LOADED_PROGRAM_H

#include "watch/path_feeder.h"
#include "watch/program_reader.h"

// Starts as all zeros.
struct loaded_program {
    char path[WATCH_PATH_SIZE]; // of the one that has been read, or is being read
    bool due;                   // it is to be read, as soon as the reader before has ended
    bool has_path;              // the feeder has this reading's
    bool was_running;
    unsigned polls;
    // Checksums of all that a reading depends on: as it was read, and at the look before this.
    uint32_t read_on, last_seen;
    uint32_t subroutines_read_on;
    struct program_reader reader;
    struct path_feeder feeder;
    FILE *pieces; // the feeder's
};

// Call in each poll. It never waits. True if the report has changed.
bool loaded_program_poll(struct loaded_program *program, const struct reader_request *now,
                         struct program_report *report);

// Whether a file is one of the program's subroutines. Until it has been read, any other may be.
bool loaded_program_may_call(const struct loaded_program *program,
                             const struct program_report *report, const char *path);

// Waits for the reader to clear away its files.
void loaded_program_end(struct loaded_program *program);

#endif
