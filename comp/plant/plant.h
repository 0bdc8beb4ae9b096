// SPDX-License-Identifier: GPL-2.0-or-later
// A simulated lathe with its tools, for cupcut to be tried against. It shares no estimate with
// the model, so the two can disagree.
#ifndef CUPCUT_PLANT_PLANT_H
#define CUPCUT_PLANT_PLANT_H

#include "plant/sensors.h"
#include "plant/wear.h"
#include "plant/workpiece.h"

struct plant {
    bool started, stock_new;
    struct work_tool tool;
    struct work_tip tip; // a period ago
    int idle_slices;     // that have passed uncut, up to a whole turn's

    double spindle_speed; // turns/s, signed
    double spindle_turns;
    double blank_turns; // either way, since the blank was mounted
    double direction;   // 1 or -1: the way the spindle last turned
    double cup_speed;   // rad/s, positive the way it rolls
    double cup_turns;
    double drive_turns; // generating: where the drive would be with no steps lost

    // The cut of the last slice, held until the next arrives.
    struct plant_contact contact;
    struct plant_load load;

    double peak_power, work, volume;
    struct plant_encoders encoders;
    struct plant_meter meter;
    struct plant_wear wear;
    struct seat seat;
    struct shaft shaft;
};

// `plant` starts as all zero bytes. Inputs must be finite. `period` is in seconds.
void plant_step(struct plant *plant, const struct plant_inputs *in, double period,
                struct plant_outputs *out);

// Reading the part back; not for realtime. Z is machine Z and all lengths are mm. What is in every
// slice is the part below its feed marks, and what is in any slice is the part over them.
enum plant_slices { PLANT_ANY_SLICE, PLANT_EVERY_SLICE };
enum { PLANT_MAX_SPANS = 16 };

struct plant_span {
    double inner, outer; // radii
};

// The material at one Z, from the axis outwards. Returns the number of spans.
int plant_spans(const struct plant *plant, double z, enum plant_slices slices,
                struct plant_span spans[PLANT_MAX_SPANS]);
bool plant_is_material(const struct plant *plant, double z, double radius,
                       enum plant_slices slices);

#endif
