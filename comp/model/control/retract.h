// SPDX-License-Identifier: GPL-2.0-or-later
// RETRACT: after a fault in the cut, backs the tool off by an external offset, and gives that
// offset back when it is safe.
//
// LinuxCNC adds the offset to every later move, and leaves it out of a touch-off. So no feed move
// runs while it stands, and it goes at the first chance.
#ifndef CUPCUT_MODEL_CONTROL_RETRACT_H
#define CUPCUT_MODEL_CONTROL_RETRACT_H

#include "model/base/fault_codes.h"
#include "model/control/retract_way.h"

enum retract_stage {
    RETRACT_NONE,
    RETRACT_SEARCHING, // for a way out
    RETRACT_LEAVING,   // along it
    RETRACT_OUT,
    RETRACT_STOPPING,  // a move is held, so that the offset can be given back at rest
    RETRACT_RETURNING, // it is being given back
};

// Places and offsets are in mm of the machine's axes: -Z and +X, on whichever side the tool works.
struct retract {
    int32_t stage;      // enum retract_stage
    struct vec2 offset; // that motion is asked for
    struct vec2 whole;  // that it will be when both legs are done
    struct vec2 origin; // of the axes at the fault
    uint32_t blank;     // the stock's generation then
    bool due;           // the operator has moved the tool or given a reset since the last look
    struct vec2 anchor; // where the axes rest
    double still;       // s for which they have
    double waited;      // s in this stage, or on this leg
    double arrived_for; // s since motion reached the offset
    struct way_search search;
};

// What the rest of the model and the wiring say in this period.
struct retract_signs {
    struct vec2 axes; // their place, offsets included
    double side;      // 1 if the tool works at +X of the spindle's axis, -1 at -X
    bool can_move;    // motion would follow an offset
    bool arrived;     // and has followed the last one
    bool faulted;     // a fault is latched
    bool feed_move;   // of any kind, probing included
    bool threading;
};

// Call in the period of a fault in the cut, with no offset standing.
void retract_begin(struct retract *retract, const struct cycle_data *cycle,
                   const struct retract_signs *signs);

// Returns what the operator should be told. Sets `fault` if a feed move has begun that the offset
// would spoil.
enum notice retract_step(struct retract *retract, const struct cycle_data *cycle,
                         const struct retract_signs *signs, enum fault *fault);

static inline bool retract_stands(const struct retract *retract)
{
    return retract->stage >= RETRACT_LEAVING;
}

// The tool's motion is then no feed and no jog.
static inline bool retract_is_moving(const struct retract *retract)
{
    return retract->stage == RETRACT_LEAVING || retract->stage == RETRACT_RETURNING;
}

static inline bool retract_holds(const struct retract *retract, bool feed_move, bool rapid)
{
    return feed_move ? retract_stands(retract) : rapid && retract->stage >= RETRACT_STOPPING;
}

#endif
