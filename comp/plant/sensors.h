// SPDX-License-Identifier: GPL-2.0-or-later
// What a real lathe would show of the plant: encoders that count, and a load meter.
#ifndef CUPCUT_PLANT_SENSORS_H
#define CUPCUT_PLANT_SENSORS_H

#include "plant/signals.h"

struct plant_encoders {
    double spindle_turns, cup_turns; // true angles a period ago
    double spindle_zero;             // turns, at the last index taken
    double cup_seen;                 // turns that came down the wire
    double since_report;             // s
    double spindle_revs, cutter_revs;
};

struct plant_meter {
    double lagged;        // W or N m
    double since_reading; // s
    double reading;
    uint64_t reading_count;
};

// Angles are the true ones, signed, in turns.
void plant_encoders_step(struct plant_encoders *encoders, const struct plant_inputs *in,
                         double spindle_turns, double cup_turns, double period,
                         struct plant_outputs *out);

// `torque` is all that the drive gives, in N m, at `speed` rad/s. Returns the meter's reading.
double plant_meter_step(struct plant_meter *meter, const struct plant_inputs *in, double torque,
                        double speed, double period);

#endif
