// SPDX-License-Identifier: GPL-2.0-or-later
// Guards the end of motion's present move, since only that move is certain.
//
// A taper or a chamfer mostly runs into a cylinder or a face, where a round edge at once takes a
// much larger chip. And where the program's path turns a corner, the machine may be running another
// program that goes straight on.
#ifndef CUPCUT_MODEL_CONTROL_MOVE_END_H
#define CUPCUT_MODEL_CONTROL_MOVE_END_H

#include "model/control/planned_demand.h"
#include "model/measure/stock_query.h"

enum sequel { SEQUEL_ALONG_AXIS, SEQUEL_STRAIGHT_ON, SEQUEL_COUNT };

struct move_end {
    bool touches;         // the move ends within sight, and the cut that may follow it meets stock
    double distance;      // mm, as tool_motion.distance
    struct vec2 heading;  // with which it was looked at
    struct demand demand; // of that cut
};

// `reach` is how many mm ahead matter. True if it has had to work out a cut.
bool move_end_look(struct move_end ends[SEQUEL_COUNT], const struct cycle_data *cycle,
                   double reach);

#endif
