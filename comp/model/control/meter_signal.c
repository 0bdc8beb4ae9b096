// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/control/meter_signal.h"

#define USUAL_INTERVAL 0.25 // s, as of a drive on Modbus; taken until two changes have been seen
#define CREEP 0.02       // share by which a longer gap raises the interval: most are only repeats
#define OVERDUE 0.04     // s by which a reading that comes from userspace may be late
#define MISSED 3         // readings in a row that are no chance
#define REPEATS 8.0      // times its usual run of equal readings, which is no chance either
#define LONGEST_RUN 0.3  // s of such a run that count; in air a coarse meter stands for any time
#define HICCUP 0.1       // s for which any link may pause
#define ROUNDING 1e-3    // share of a step that is only the arithmetic's
#define COARSEST 0.05    // share of the full load; a larger step is just all that has been seen yet
#define FIRST_NOISE 0.03 // share of the reading, as of a poor meter
#define LEAST_NOISE 0.001  // no real meter has less
#define MOST_NOISE 0.04    // more is the load itself changing between samples
#define NOISE_SAMPLES 12.0 // give the noise within a fifth
#define OUTLIER 3.0        // standard deviations beyond which it is the load that has jumped

void meter_signal_begin(struct meter_signal *signal, double interval)
{
    // The time since a change is not known yet, so the first gap must not pass for the interval.
    *signal = (struct meter_signal){.interval = interval > 0 ? interval : USUAL_INTERVAL,
                                    .unchanged = greater(interval, USUAL_INTERVAL),
                                    .noise = FIRST_NOISE};
}

// One step of Euclid's algorithm. A meter with no steps goes to next to nothing in a few readings.
static void learn_step(struct meter_signal *signal)
{
    double small = lesser(signal->step, signal->change);
    double large = greater(signal->step, signal->change);
    if (small == 0) {
        signal->step = large;
    } else if (small > ROUNDING * large) {
        double rest = fabs(large - small * whole_below(large / small + 0.5));
        signal->step = rest > ROUNDING * small ? rest : small;
    } else {
        signal->step = small;
    }
}

// From the second difference, which a steady rise or fall leaves alone.
static void learn_noise(struct meter_signal *signal, double reading)
{
    double bend = fabs(reading - 2 * signal->former[0] + signal->former[1]) / sqrt(6);
    double seen = lesser(bend / (fabs(reading) + 1e-30), OUTLIER * signal->noise);
    double variance = square(signal->noise);
    variance += (square(seen) - variance) / NOISE_SAMPLES;
    signal->noise = clamp(sqrt(variance), LEAST_NOISE, MOST_NOISE);
    signal->former[1] = signal->former[0];
    signal->former[0] = reading;
}

// Any meter stands still with the spindle at rest.
static void learn_repeats(struct meter_signal *signal)
{
    if (signal->former[0] != 0)
        follow(&signal->repeating, clamp(signal->stood - signal->interval, 0, LONGEST_RUN),
               NOISE_SAMPLES, 1);
}

static enum sample_kind kind_of_tick(const struct meter_signal *signal)
{
    if (!usable(signal->sum))
        return SAMPLE_INVALID;
    if (signal->shortest > 0)
        return SAMPLE_FRESH;
    bool due =
        signal->unchanged > signal->interval + OVERDUE && signal->unsampled >= signal->interval;
    return due ? SAMPLE_REPEAT : SAMPLE_NONE;
}

struct meter_sample meter_signal_end_tick(struct meter_signal *signal)
{
    signal->unsampled += signal->tick;
    struct meter_sample sample = {kind_of_tick(signal), signal->reading, signal->tick,
                                  signal->unsampled, 0};
    if (sample.kind == SAMPLE_FRESH) {
        signal->interval = lesser(signal->shortest, (1 + CREEP) * signal->interval);
        if (signal->interval < METER_TICK) {
            sample.reading = signal->sum / signal->tick;
            sample.age = (signal->tick + signal->interval) / 2;
        }
        learn_repeats(signal);
        learn_step(signal);
        learn_noise(signal, sample.reading);
    }
    if (sample.kind != SAMPLE_NONE)
        signal->unsampled = 0;
    signal->tick = signal->sum = signal->shortest = 0;
    return sample;
}

double meter_signal_step(const struct meter_signal *signal, double full)
{
    return lesser(signal->step, COARSEST * full);
}

double meter_signal_scatter(const struct meter_signal *signal, double reading, double full)
{
    return sqrt(square(signal->noise * reading) + square(meter_signal_step(signal, full)) / 12);
}

bool meter_signal_is_still(const struct meter_signal *signal)
{
    return signal->unchanged > HICCUP + MISSED * signal->interval + REPEATS * signal->repeating;
}
