// SPDX-License-Identifier: GPL-2.0-or-later
// The pins of grindlimit, and its one step. It keeps no state from one period to the next.
#ifndef CUPCUT_GRIND_GRIND_STEP_H
#define CUPCUT_GRIND_GRIND_STEP_H

#include "grind/grind.h"
#include "model/base/pins.h"

// clang-format off
#define GRIND_INPUTS(ROW) \
    ROW(S32, scheme, "scheme", "", 0, "how work and wheel meet") \
    ROW(FLOAT, half_angle, "half-angle", "deg", 0, "half the angle of a grain's point") \
    ROW(FLOAT, density, "density", "1/mm2", 0, "grains on the wheel's face") \
    ROW(FLOAT, protrusion, "protrusion", "mm", 0, "how far they stand out of the bond") \
    ROW(FLOAT, fraction, "fraction", "", 1, "how much of that the work may use") \
    ROW(FLOAT, wheel_speed, "wheel-speed", "m/s", 0, "the wheel's surface speed") \
    ROW(FLOAT, wheel_rpm, "wheel-rpm", "rev/min", 0, "stands in while wheel-speed is 0") \
    ROW(FLOAT, work_radius, "work-radius", "machine units", 0, "radius of the work") \
    ROW(FLOAT, wheel_radius, "wheel-radius", "machine units", 0, "radius of the wheel") \
    ROW(FLOAT, depth, "depth", "machine units", 0, "depth of cut") \
    ROW(FLOAT, infeed, "infeed", "machine units/min", 0, "infeed in plunge grinding") \
    ROW(FLOAT, work_speed, "work-speed", "m/min", 0, "the work speed that is asked for") \
    ROW(FLOAT, work_rpm, "work-rpm", "rev/min", 0, "the same for a work head") \
    ROW(S32, motion_type, "motion-type", "", MOTION_FEED, "the kind of move under way") \
    ROW(BIT, inch, "inch", "", 0, "machine units are inches") \
    ROW(BIT, bypass, "bypass", "", 0, "nothing is being ground: limit nothing")

#define GRIND_OUTPUTS(ROW) \
    ROW(FLOAT, max_work_speed, "max-work-speed", "m/min", 0, "the highest work speed") \
    ROW(FLOAT, margin, "margin", "", 0, "the share of it that is left; negative above it") \
    ROW(FLOAT, override, "override", "", 0, "scales the work speed down to the limit") \
    ROW(FLOAT, work_rpm_out, "work-rpm-out", "rev/min", 0, "work-rpm times override") \
    ROW(BIT, limiting, "limiting", "", 0, "override is below 1") \
    ROW(BIT, bad_input, "bad-input", "", 1, "an input is missing or impossible") \
    ROW(S32, bad_input_code, "bad-input-code", "", GRIND_SCHEME, "which one") \
    ROW(BIT, hold, "hold", "", 0, "for motion.feed-hold: bad input in a feed move")
// clang-format on

struct grind_inputs {
    GRIND_INPUTS(PIN_FIELD)
};

struct grind_outputs {
    GRIND_OUTPUTS(PIN_FIELD)
};

extern const struct pin_table grind_input_pins;
extern const struct pin_table grind_output_pins;

void grind_step(const struct grind_inputs *in, struct grind_outputs *out);

#endif
