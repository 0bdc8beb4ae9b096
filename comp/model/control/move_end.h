// SPDX-License-Identifier: GPL-2.0-or-later
// Looks at the end of a slanting move. What follows it is not known, but a taper or a chamfer
// mostly runs into a cylinder or a face, where a round edge at once takes a much larger chip.
#ifndef CUPCUT_MODEL_CONTROL_MOVE_END_H
#define CUPCUT_MODEL_CONTROL_MOVE_END_H

#include "model/cutting/feed_limit.h"
#include "model/measure/stock_query.h"

struct move_end {
    bool touches;         // the move ends within sight, and the cut that may follow it meets stock
    double distance;      // mm, as tool_motion.distance
    struct vec2 heading;  // with which it was looked at
    struct demand demand; // of that cut
};

// `reach` is how many mm ahead matter. True if it has had to work out a cut.
bool move_end_look(struct move_end *end, const struct cycle_data *cycle, double reach);

// What a cut asks of the machine, with the cup turning as the limits are solved for.
struct demand planned_demand(const struct cycle_data *cycle, const struct chip_section *section,
                             double tip_radius);

#endif
