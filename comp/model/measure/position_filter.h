// SPDX-License-Identifier: GPL-2.0-or-later
// How finely an axis's position can be trusted. A commanded one is smooth; one from an encoder
// comes in steps, and trembles as its servo hunts.
#ifndef CUPCUT_MODEL_MEASURE_POSITION_FILTER_H
#define CUPCUT_MODEL_MEASURE_POSITION_FILTER_H

#include <stdbool.h>

struct position_filter {
    double reading; // mm
    double place;   // mm: the reading without its tremble
    double tremble; // mm from one extreme to the other, of late
    double swing;   // mm, signed, since the axis last turned back
    double before;  // mm of the swing before that, if it was small and quick; or else 0
    double since;   // s, likewise
};

// For a reading that has jumped, which is no swing.
void position_filter_restart(struct position_filter *filter, double reading);

// Returns `place`. Tremble hides in a feed, so it is forgotten only outside one.
double position_filter_step(struct position_filter *filter, double reading, bool feeding,
                            double period);

#endif
