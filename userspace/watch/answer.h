// SPDX-License-Identifier: GPL-2.0-or-later
// One answer of fetch.py, read into numbers.
#ifndef CUPCUT_WATCH_ANSWER_H
#define CUPCUT_WATCH_ANSWER_H

#include "watch/axis_limits.h"
#include "watch/fetcher.h"
#include "watch_block.h"

enum answer_kind {
    ANSWER_STATUS,
    ANSWER_WAITING, // LinuxCNC is still starting
    ANSWER_NONE,    // the fetcher has ended or hangs, or its words make no sense
};

struct answer {
    struct watch_status status;
    bool gives_other_file; // in a run: status.program is likely a subroutine, or the program before
    int32_t loaded_tool;
    int32_t moving_system; // the work system of the move under way; 0: there is none
    struct limit_pins limits;
    bool table_changed;
    struct watch_table table; // the last one printed, in LinuxCNC's order and not yet validated
    char remark[200];         // the last line that was no answer, such as a traceback's end
};

enum answer_kind answer_read(struct answer *answer, struct fetcher *fetcher);

#endif
