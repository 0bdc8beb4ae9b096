// SPDX-License-Identifier: GPL-2.0-or-later
// A feed move waits for `cupcut watch` at MIN_OVERRIDE. But only the watcher knows of M52, so while
// it is late this tries whether the feed answers the override at all, and holds one that does not.
#ifndef CUPCUT_MODEL_CONTROL_WATCHER_WAIT_H
#define CUPCUT_MODEL_CONTROL_WATCHER_WAIT_H

#include "model/base/pins.h"
#include "model/measure/cycle_data.h"

enum wait_stage { WAIT_UNTRIED, WAIT_TRYING, WAIT_SLOWED, WAIT_HELD };

struct watcher_wait {
    int32_t stage;    // enum wait_stage
    double time;      // s into this stretch of the trial
    double top_speed; // mm/s in it
};

// Call once the override is chosen. A hold lasts until the watcher is heard, or the move is
// aborted.
void watcher_wait_step(struct watcher_wait *wait, const struct cycle_data *cycle, bool in_charge,
                       struct outputs *out);

#endif
