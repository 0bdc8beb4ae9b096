// SPDX-License-Identifier: GPL-2.0-or-later
// One look at a running instance: its pins, and what only its shared memory shows.
#ifndef CUPCUT_STATUS_SNAPSHOT_H
#define CUPCUT_STATUS_SNAPSHOT_H

#include "link/link.h"
#include "shared_instance.h"
#include "status/hal_view.h"

struct snapshot {
    const char *name;
    const struct shared_instance *shared; // live: it changes while it is read
    struct hal_view hal;
    struct inputs in;
    struct outputs out;
    struct tool_settings settings; // of the tool in use, if `out.active`; else of some other cup
    bool running;                  // the module's function is being called
    double period;                 // s, of its thread
    uint32_t read_by;              // its count of periods once the pins had been read

    // rev/min at the spindle-revs pin since the look before, jumps and all. The model drops what
    // no spindle can do, which is just what a badly scaled encoder gives.
    double counted_rpm;
    double spindle_reading;
    int64_t spindle_periods;

    // Speeds are judged only once they have settled, or every start would look like a mistake.
    struct settling {
        double speed, time; // rev/min, and the s for which it has stayed near that
    } spindle, cutter, command;
};

// `snapshot` is all zeros, or holds the look before. On failure it has said why.
bool snapshot_take(struct snapshot *snapshot, struct link *link);
void snapshot_free(struct snapshot *snapshot);

// s of servo time
#define SETTLING_TIME 0.4

static inline bool has_settled(const struct settling *settling)
{
    return settling->time >= SETTLING_TIME;
}

#endif
