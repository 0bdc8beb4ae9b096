// SPDX-License-Identifier: GPL-2.0-or-later
// The highest work speed at which a tooth is ground away before it reaches the wheel's bond.
// docs/grind.md has the derivation. `cupcut grind` and the module grindlimit share it.
#ifndef CUPCUT_GRIND_GRIND_H
#define CUPCUT_GRIND_GRIND_H

#include <stdbool.h>

// Both sets of numbers appear on pins: add, but never change.
enum grind_scheme {
    GRIND_EXTERNAL = 1,
    GRIND_SURFACE,
    GRIND_INTERNAL,
    GRIND_CUP,
    GRIND_ENVELOPING,
    GRIND_PLUNGE,
};

enum grind_input {
    GRIND_GOOD,
    GRIND_SCHEME,
    GRIND_HALF_ANGLE,
    GRIND_DENSITY,
    GRIND_PROTRUSION,
    GRIND_FRACTION,
    GRIND_WHEEL_SPEED,
    GRIND_WORK_RADIUS,
    GRIND_WHEEL_RADIUS,
    GRIND_DEPTH,
    GRIND_INFEED,
    GRIND_WORK_SPEED,
    GRIND_WHEEL_TOO_LARGE, // for its bore
    GRIND_TOO_DEEP,        // for the radius of the work or the wheel
    GRIND_OUT_OF_RANGE,    // each input is good, but the limit is absurd
};

struct grind {
    int scheme;          // enum grind_scheme
    double half_angle;   // degrees, of a grain's point
    double density;      // grains per mm2
    double protrusion;   // mm that the grains stand out of the bond
    double fraction;     // of the protrusion that the work may use
    double wheel_speed;  // m/s
    double work_radius;  // mm
    double wheel_radius; // mm
    double depth;        // mm
    double infeed;       // mm/min
};

// Whether a scheme reads an input, from GRIND_HALF_ANGLE to GRIND_INFEED.
bool grind_uses(int scheme, enum grind_input input);

// Whether a value is in that input's range.
bool grind_in_range(enum grind_input input, double value);

// The first thing that is wrong, or GRIND_GOOD.
enum grind_input grind_check(const struct grind *grind);

// m/min; positive and finite once grind_check has passed.
double grind_max_work_speed(const struct grind *grind);

// The inverse: the deepest cut in mm, or in plunge grinding the fastest infeed in mm/min.
double grind_max_cut(const struct grind *grind, double work_speed);

// The smallest radius that the scheme reads. The formulas take the depth to be far below it.
double grind_least_radius(const struct grind *grind);

#endif
