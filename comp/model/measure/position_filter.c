// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/measure/position_filter.h"

#include "model/base/units.h"

// A swing that is wider or slower than this is a move.
#define WIDEST_TREMBLE 0.025 // mm
#define SLOWEST_TREMBLE 0.05 // s
#define MEMORY 10.0          // s

static void note_swing(struct position_filter *filter, double step, double period)
{
    filter->since += period;
    if (step * filter->swing < 0) {
        bool trembled = fabs(filter->swing) < WIDEST_TREMBLE && filter->since < SLOWEST_TREMBLE;
        double swing = trembled ? fabs(filter->swing) : 0;
        // It takes two in a row: one may be a retract that breaks the chip.
        filter->tremble = greater(filter->tremble, lesser(swing, filter->before));
        filter->before = swing;
        filter->swing = filter->since = 0;
    }
    filter->swing += step;
}

void position_filter_restart(struct position_filter *filter, double reading)
{
    *filter =
        (struct position_filter){.reading = reading, .place = reading, .tremble = filter->tremble};
}

double position_filter_step(struct position_filter *filter, double reading, bool feeding,
                            double period)
{
    if (!feeding)
        follow(&filter->tremble, 0, MEMORY, period);
    note_swing(filter, reading - filter->reading, period);
    filter->reading = reading;
    // An axis at rest must read as at rest: on a round edge the least heading in X adds much chip.
    double play = 0.55 * filter->tremble;
    filter->place = clamp(filter->place, reading - play, reading + play);
    return filter->place;
}
