// SPDX-License-Identifier: GPL-2.0-or-later
// One look at a running instance: its pins, and what only its shared memory shows.
#ifndef CUPCUT_STATUS_SNAPSHOT_H
#define CUPCUT_STATUS_SNAPSHOT_H

#include "link/link.h"
#include "part/part.h"
#include "shared_instance.h"
#include "status/hal_view.h"

struct snapshot {
    const char *name;
    const struct shared_instance *shared; // live: it changes while it is read
    struct hal_view hal;
    struct inputs in;
    struct outputs out;
    struct tool_settings settings; // of the tool in use, if `out.active`; else of some other cup
    struct tool_outline outline;   // of the tool in use, unless it is a cup
    int32_t tool;                 // its number; with none loaded, perhaps that of the last shutdown
    double work_x0;               // machine X of the X0 in force; NAN with no watcher
    bool watched;                 // the watcher is alive
    bool in_mdi;                  // it says that an MDI command is running
    bool in_program;              // or that a program is
    struct program_report report; // its own, or zeros
    bool running;                 // the module's function is being called
    double period;                // s, of its thread
    uint32_t read_by;             // its count of periods once the pins had been read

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

// The remembered part as it is now. It lasts until the next call.
const struct part *snapshot_part(const struct snapshot *snapshot);

// Whether the tool in use is in TOOLS and turns, freely or by a motor.
bool snapshot_has_cup(const struct snapshot *snapshot);

// rev/min at which that cup should turn; 0 if the cut does not tell.
double snapshot_expected_rpm(const struct snapshot *snapshot);

// s of servo time
#define SETTLING_TIME 0.4

static inline bool has_settled(const struct settling *settling)
{
    return settling->time >= SETTLING_TIME;
}

#endif
