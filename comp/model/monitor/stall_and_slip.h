// SPDX-License-Identifier: GPL-2.0-or-later
// Watches the cup roll: the stall faults and the slip warning.
#ifndef CUPCUT_MODEL_MONITOR_STALL_AND_SLIP_H
#define CUPCUT_MODEL_MONITOR_STALL_AND_SLIP_H

#include "model/control/lookahead.h"

struct stall_monitor {
    bool slipping;
    bool rolled; // it has been seen rolling under this chip

    double entry;       // path.distance at which this chip began
    double slip_turns;  // of the spindle, for which slip has disagreed with `slipping`
    double mark;        // the cup's turns when it last made progress
    double lead;        // share by which it was then rolling faster than its ideal speed
    double owed;        // the turns that it should have made since
    double still_turns; // of the spindle since then
    double still_time;  // s since then
};

enum fault stall_monitor_step(struct stall_monitor *watch, const struct cycle_data *cycle,
                              const struct lookahead_summary *ahead);

#endif
