// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/measure/position_filter.h"

#include "model/base/units.h"

// A swing that is wider or slower than this is a move.
#define WIDEST_TREMBLE 0.025 // mm
#define SLOWEST_TREMBLE 0.05 // s
#define MEMORY 10.0          // s

static void note_swing(struct scale *scale, double step, double period)
{
    scale->since += period;
    if (step * scale->swing < 0) {
        bool trembled = fabs(scale->swing) < WIDEST_TREMBLE && scale->since < SLOWEST_TREMBLE;
        double swing = trembled ? fabs(scale->swing) : 0;
        // It takes two in a row: one may be a retract that breaks the chip.
        scale->tremble = greater(scale->tremble, lesser(swing, scale->before));
        scale->before = swing;
        scale->swing = scale->since = 0;
    }
    scale->swing += step;
}

void scale_seat(struct scale *scale, double reading)
{
    *scale = (struct scale){.reading = reading, .place = reading, .tremble = scale->tremble};
}

double scale_read(struct scale *scale, double reading, bool feeding, double period)
{
    if (!feeding)
        follow(&scale->tremble, 0, MEMORY, period);
    note_swing(scale, reading - scale->reading, period);
    scale->reading = reading;
    // An axis at rest must read as at rest: on a round edge the least heading in X adds much chip.
    double play = 0.55 * scale->tremble;
    scale->place = clamp(scale->place, reading - play, reading + play);
    return scale->place;
}
