// SPDX-License-Identifier: GPL-2.0-or-later
// Watches the cup roll: the stall faults and the slip warning.
#ifndef CUPCUT_MODEL_MONITOR_STALL_AND_SLIP_H
#define CUPCUT_MODEL_MONITOR_STALL_AND_SLIP_H

#include "model/control/load_meter.h"
#include "model/monitor/bar_touch.h"

struct stall_monitor {
    bool slipping;
    bool rolled;  // it has been seen rolling under this chip
    bool driven;  // a cut has set it rolling, or kept it so; it is not only coasting
    bool doubted; // in this move it has stood still where only a thin bar would explain that

    double slip_turns;  // of the spindle, for which slip has disagreed with `slipping`
    double mark;        // the cup's turns when it last made progress
    double lead;        // share by which it was then rolling faster than its ideal speed
    double owed;        // the turns that it should have made since
    double still_turns; // of the spindle since then
    double still_time;  // s since then
    double entry;       // tool_motion.distance at which this chip began
    double cut_time;    // s since then
    double fading;      // the most that the meter can still show of the cut in which it last rolled
    double loaded;      // s for which the meter has shown more than that
};

// What else says whether there is a cut.
struct stall_evidence {
    const struct lookahead_summary *ahead;
    const struct engagement *contact; // with the stock that may be there
    const struct meter *meter;        // NULL if there is none
    const struct cup_touch *touch;
};

enum fault stall_monitor_step(struct stall_monitor *watch, const struct cycle_data *cycle,
                              const struct stall_evidence *evidence);

#endif
