// SPDX-License-Identifier: GPL-2.0-or-later
// The logarithm and the exponential for the force law, and the trigonometry of the edge.
//
// libm's are faster when warm, but look up tables. A servo period starts with cold caches, and
// fetching those tables made the periods that use them the longest of all.
#ifndef CUPCUT_MODEL_BASE_FAST_MATH_H
#define CUPCUT_MODEL_BASE_FAST_MATH_H

#include <stdint.h>

#include "model/base/units.h"

enum { FRACTION_BITS = 52, EXPONENT_BIAS = 1023 };

union double_bits {
    double real;
    uint64_t bits;
};

// True to about 1e-13, and finite whatever it is given: anything below 1e-300, and NaN, counts as
// that.
static inline double logarithm(double value)
{
    union double_bits rest = {clamp(value, 1e-300, 1e300)};
    // Powers of two are taken out to leave about 0.7 to 1.4, where the series of atanh is short.
    uint64_t exponent = (union double_bits){rest.real * M_SQRT2}.bits >> FRACTION_BITS;
    rest.bits -= (exponent - EXPONENT_BIAS) << FRACTION_BITS;
    double small = (rest.real - 1) / (rest.real + 1);
    double sum = 0;
#pragma GCC unroll 8
    for (int odd = 15; odd > 0; odd -= 2)
        sum = sum * square(small) + 2.0 / odd;
    return ((int)exponent - EXPONENT_BIAS) * M_LN2 + small * sum;
}

// Likewise finite, and never zero.
static inline double exponential(double value)
{
    value = clamp(value, -700, 700);
    int exponent = (int)(value * M_LOG2E + EXPONENT_BIAS + 0.5);
    double rest = value - (exponent - EXPONENT_BIAS) * M_LN2;
    double sum = 1;
#pragma GCC unroll 11
    for (int term = 11; term > 0; term--)
        sum = 1 + sum * (rest * (1.0 / term));
    return sum * (union double_bits){.bits = (uint64_t)exponent << FRACTION_BITS}.real;
}

struct angle {
    double sin, cos;
};

// True to 1e-11 within a turn either way, and bounded beyond it.
static inline struct angle angle_of(double radians)
{
    double quarter = clamp(radians, -TURN, TURN) / 4;
    struct angle angle = {1, 1};
#pragma GCC unroll 8
    for (int even = 16; even > 0; even -= 2) {
        angle.sin = 1 - angle.sin * (square(quarter) * (1.0 / (even * (even + 1))));
        angle.cos = 1 - angle.cos * (square(quarter) * (1.0 / (even * (even - 1))));
    }
    angle.sin *= quarter;
    for (int i = 0; i < 2; i++)
        angle = (struct angle){2 * angle.sin * angle.cos, 1 - 2 * square(angle.sin)};
    return angle;
}

// As atan2, true to 1e-8.
static inline double arc_tangent(double y, double x)
{
    // Halving the angle twice leaves a tangent under 0.42, where its series is short.
    double half = y / (sqrt(x * x + y * y) + fabs(x) + 1e-300);
    double quarter = half / (1 + sqrt(1 + half * half));
    double sum = 0;
#pragma GCC unroll 10
    for (int odd = 19; odd > 0; odd -= 2)
        sum = 1.0 / odd - sum * square(quarter);
    return x < 0 ? copysign(M_PI, y) - 4 * quarter * sum : 4 * quarter * sum;
}

#endif
