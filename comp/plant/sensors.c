// SPDX-License-Identifier: GPL-2.0-or-later
#include "plant/sensors.h"

#include "model/base/units.h"

// True once in every `interval` seconds, to the nearest period.
static bool due(double *since, double interval, double period)
{
    *since += period;
    if (*since < interval - period / 2)
        return false;
    *since = clamp(*since - interval, -period, period);
    return true;
}

static double counted(double turns, int counts)
{
    return counts > 0 ? floor(turns * counts) / counts : 0;
}

void plant_encoders_step(struct plant_encoders *encoders, const struct plant_inputs *in,
                         double spindle_turns, double cup_turns, double period,
                         struct plant_outputs *out)
{
    out->index_found =
        in->handshakes.index_enable && floor(spindle_turns) != floor(encoders->spindle_turns);
    if (out->index_found)
        encoders->spindle_zero = floor(greater(spindle_turns, encoders->spindle_turns));
    if (!in->cutter_wire_broken)
        encoders->cup_seen += (cup_turns - encoders->cup_turns) * (in->cutter_reversed ? -1 : 1);
    encoders->spindle_turns = spindle_turns;
    encoders->cup_turns = cup_turns;

    // Motion takes the position as zeroed in the period that index-enable falls.
    if (due(&encoders->since_report, in->encoder_interval, period) || out->index_found) {
        encoders->spindle_revs =
            counted(spindle_turns - encoders->spindle_zero, in->spindle_counts);
        encoders->cutter_revs = counted(encoders->cup_seen, in->cutter_counts);
    }
    out->spindle_revs = encoders->spindle_revs;
    out->cutter_revs = encoders->cutter_revs;
}

// Nearly normal, with a standard deviation of 1 and never beyond 3.5: the sum of the four quarters
// of a SplitMix64 hash.
static double noise(int32_t seed, uint64_t index)
{
    uint64_t bits = (index + ((uint64_t)seed << 40)) * 0x9E3779B97F4A7C15U;
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EBU;
    bits ^= bits >> 31;
    uint64_t sum = (bits & 0xFFFF) + (bits >> 16 & 0xFFFF) + (bits >> 32 & 0xFFFF) + (bits >> 48);
    return ((double)sum / 0xFFFF - 2) * sqrt(3);
}

double plant_meter_step(struct plant_meter *meter, const struct plant_inputs *in, double torque,
                        double speed, double period)
{
    // Like most drives' meters, it reads nothing while the drive brakes.
    double load = greater(in->load_is_torque ? torque : torque * speed, 0);
    // A motor draws its magnetising current for as long as the drive runs.
    if (in->load_magnetising != 0 && speed > 0)
        load = sqrt(square(load) + square(in->load_magnetising));
    follow(&meter->lagged, load, greater(in->load_lag, 0), period);
    if (due(&meter->since_reading, in->load_interval, period) && !in->load_frozen) {
        double error = in->load_noise * noise(in->load_seed, ++meter->reading_count);
        meter->reading = in->load_scale != 0 ? meter->lagged * (1 + error) / in->load_scale : 0;
        if (in->load_step > 0)
            meter->reading = in->load_step * floor(meter->reading / in->load_step + 0.5);
    }
    return in->load_dead ? 0 : meter->reading;
}
