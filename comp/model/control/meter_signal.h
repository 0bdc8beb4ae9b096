// SPDX-License-Identifier: GPL-2.0-or-later
// Turns the load meter's pin into samples, and learns how often it reads, in what steps, and with
// how much noise. Readings are in the meter's unit: W, or N m.
#ifndef CUPCUT_MODEL_CONTROL_METER_SIGNAL_H
#define CUPCUT_MODEL_CONTROL_METER_SIGNAL_H

#include "model/base/units.h"

// s. Everything but the watching of the pin is done about this often.
#define METER_TICK 0.016

enum sample_kind {
    SAMPLE_NONE,    // the next reading is not due yet
    SAMPLE_FRESH,   // the pin has changed
    SAMPLE_REPEAT,  // a reading was due, and the pin is as it was
    SAMPLE_INVALID, // the pin is not finite
};

struct meter_sample {
    enum sample_kind kind;
    double reading;
    double tick; // s since the tick before
    double span; // s since the sample before
    double age;  // s: a mean over the tick is older than the tick's end
};

struct meter_signal {
    double reading;       // the last usable one
    double unchanged;     // s for which it has stood
    double tick, sum;     // s into this tick, and the reading's integral over them
    double shortest;      // s between two changes in this tick; 0: there was none
    double change, stood; // the last one, and the s before it

    double interval;  // s between readings
    double repeating; // s more for which a reading usually stands, since its steps are coarse
    double step;      // of which all changes are multiples; 0 until there has been one
    double noise;     // standard deviation of a sample, over the sample
    double unsampled; // s since the last sample
    double former[2]; // the last two fresh samples
};

// In every period. True if the tick must end now, as a meter that reads seldom has just done so.
static inline bool meter_signal_watch(struct meter_signal *signal, double reading, double period)
{
    signal->tick += period;
    signal->sum += reading * period;
    signal->unchanged += period;
    if (reading == signal->reading || !usable(reading))
        return false;
    double gap = signal->unchanged;
    signal->shortest = signal->shortest > 0 ? lesser(signal->shortest, gap) : gap;
    signal->stood = gap;
    signal->change = fabs(reading - signal->reading);
    signal->reading = reading;
    signal->unchanged = 0;
    return gap > METER_TICK && signal->interval > METER_TICK;
}

// For a meter that nothing is known of. `interval` is LOAD_INTERVAL.
void meter_signal_begin(struct meter_signal *signal, double interval);

struct meter_sample meter_signal_end_tick(struct meter_signal *signal);

// The reading's step, where `full` is the load at the limit.
double meter_signal_step(const struct meter_signal *signal, double full);
// The standard deviation of a sample, from noise and steps.
double meter_signal_scatter(const struct meter_signal *signal, double reading, double full);
// It has missed several readings, or they were all the same.
bool meter_signal_is_still(const struct meter_signal *signal);

#endif
