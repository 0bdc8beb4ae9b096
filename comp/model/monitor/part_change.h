// SPDX-License-Identifier: GPL-2.0-or-later
// Judges whether the part in the chuck is still the one that is remembered. While that is in doubt
// the feed goes by the blank again, which only slows it.
#ifndef CUPCUT_MODEL_MONITOR_PART_CHANGE_H
#define CUPCUT_MODEL_MONITOR_PART_CHANGE_H

#include "model/control/load_meter.h"

struct part_change {
    bool same_pin;      // in the period before
    bool confirmed;     // by it, since the spindle came to rest
    bool cut_unhomed;   // the stock has been cut at places that homing will renumber
    uint32_t revision;  // of the stock, in the period before
    double unseen_rest; // s for which the spindle has stood with no word from the watcher
    double air_since;   // tool_motion.distance from which the meter has denied a cut
    double air_time;    // s, likewise
};

// What the pins say that bears on it.
struct part_signs {
    bool watched;  // the wiring runs `cupcut watch`
    bool attended; // which says that a program is running, and not paused
    double age;    // s since it last said anything
    bool homed, same;
};

// True if the stock that may be there has changed.
bool part_change_step(struct part_change *change, const struct cycle_data *cycle,
                      struct part_signs signs);

// Likewise, for a governed tool: a meter that shows air where only a new part has stock settles it.
// `limit_use` is the model's.
bool part_change_ask_meter(struct part_change *change, const struct cycle_data *cycle,
                           const struct meter *meter, double limit_use);

#endif
