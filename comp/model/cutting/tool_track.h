// SPDX-License-Identifier: GPL-2.0-or-later
// The way that the tip has come, as straight strokes that wait to be taken out of the stock.
//
// Removal trails the tip, so that the chip now being cut is still there to be found.
#ifndef CUPCUT_MODEL_CUTTING_TOOL_TRACK_H
#define CUPCUT_MODEL_CUTTING_TOOL_TRACK_H

#include <stdint.h>

#include "model/base/vector.h"

struct stroke {
    struct vec2 from, to;
    double feed; // mm a turn; 0 if that is not known
    bool last;   // the tool stops cutting at its end
};

enum { TRACK_CORNERS = 6 };

struct tool_track {
    int32_t count; // 0: the tool is not cutting
    // Removal has got to the first. The tip has gone straight on from the last.
    struct vec2 corners[TRACK_CORNERS];
    struct vec2 tip;
    int32_t
        half_taken; // 1: the oldest stroke is gone from what must be there, and waits for the rest
    struct vec2 direction; // unit, from the last corner
    double reach;          // mm gone that way; 0 while the direction is not known
    struct range slopes;   // from that direction, of the lines that pass by every place since
};

// `resolution` is that of the position, in mm. Call track_take() after each.
void track_extend(struct tool_track *track, struct vec2 tip, double resolution);

// Gives the oldest stroke, if the tip is well past it and the period is `convenient`, or if it
// cannot wait. To spread the work it is given twice, unless it cannot wait.
enum stroke_part { STROKE_NONE = 0, STROKE_MUST = 1, STROKE_MAY = 2, STROKE_WHOLE = 3 };
enum stroke_part track_take(struct tool_track *track, bool convenient, struct stroke *stroke);

// For when the tool stops cutting: gives each stroke that is left, and then false.
bool track_take_rest(struct tool_track *track, struct stroke *stroke);

#endif
