// SPDX-License-Identifier: GPL-2.0-or-later
// What a touch and a gauged width say of the bar's size. Both return true if the stock has changed.
#ifndef CUPCUT_MODEL_MONITOR_BAR_SIZING_H
#define CUPCUT_MODEL_MONITOR_BAR_SIZING_H

#include "model/monitor/bar_finder.h"

// The edge has touched within this range of tool_motion.distance.
bool bar_take_touch(struct bar_finder *bar, const struct cycle_data *cycle, struct range travel);

// The same by the meter, which is too late and too rough to move the stock by itself.
// bar_take_width() follows.
void bar_take_gauged_touch(struct bar_finder *bar, const struct cycle_data *cycle,
                           struct range travel);

// The gauge has settled. What the size does not explain goes into bar->ratio.
bool bar_take_width(struct bar_finder *bar, const struct cycle_data *cycle,
                    const struct engagement *contact);

#endif
