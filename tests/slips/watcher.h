// SPDX-License-Identifier: GPL-2.0-or-later
// A stand-in for the process `cupcut watch`. It has the real one's way of finding the offsets and
// the real mailbox, and counts its time in servo periods.
#ifndef CUPCUT_SLIPS_WATCHER_H
#define CUPCUT_SLIPS_WATCHER_H

#include "mailbox.h"
#include "watch/work_origin.h"

// All that it can read.
struct linuxcnc_state {
    struct watch_block block;
    struct saved_offsets saved; // the parameter file
    int saves;                  // how often that has been written
    int32_t system;             // the interpreter's, which its moves carry
    int32_t moving_system, tool;
    bool aborted; // by the watcher
};

struct slip_watcher {
    unsigned short dice[3];
    long silent_from, silent_until; // periods
    bool killed;                    // so a new one takes over after the silence
    long next_look, answer_due;     // periods; the second is 0 with no answer on its way
    uint32_t asked_at;
    bool aborting;
    int saves;
    int32_t stored_tool; // as in cupcut_tool.var
    bool tool_replaced;
    struct work_origin origin;
    struct watch_block block;
};

// A new process, which is silent for as long as one takes to start.
void slip_watcher_start(struct slip_watcher *watcher, long now);
void slip_watcher_step(struct slip_watcher *watcher, struct linuxcnc_state *linuxcnc,
                       struct mailbox *mailbox, long now);

#endif
