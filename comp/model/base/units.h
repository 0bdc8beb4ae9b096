// SPDX-License-Identifier: GPL-2.0-or-later
// Unit conversions and the few scalar helpers that the whole model uses.
#ifndef CUPCUT_MODEL_BASE_UNITS_H
#define CUPCUT_MODEL_BASE_UNITS_H

#include <math.h>
#include <stdbool.h>

#define TURN (2 * M_PI)                // radians
#define DEGREE (M_PI / 180)            // radians
#define RPM (1.0 / 60)                 // turns/s
#define MINUTE 60.0                    // s
#define METRE 1000.0                   // mm
#define METRE_PER_MINUTE (1000.0 / 60) // mm/s
#define CM3_PER_MINUTE (1000.0 / 60)   // mm3/s
#define INCH 25.4                      // mm

// Unlike fmin and fmax these compile to one instruction. A NaN in `a` gives `b`.
static inline double lesser(double a, double b)
{
    return a < b ? a : b;
}

static inline double greater(double a, double b)
{
    return a > b ? a : b;
}

static inline float lesser_float(float a, float b)
{
    return a < b ? a : b;
}

static inline float greater_float(float a, float b)
{
    return a > b ? a : b;
}

// NaN gives `low`.
static inline double clamp(double value, double low, double high)
{
    return lesser(greater(value, low), high);
}

static inline double square(double value)
{
    return value * value;
}

// For values that fit an int. floor() may be a call into libm, whose code is then not in the cache.
static inline int whole_below(double value)
{
    int whole = (int)value;
    return whole - (whole > value);
}

static inline int whole_above(double value)
{
    return -whole_below(-value);
}

// False for NaN, infinity, and numbers so large that arithmetic on them would overflow.
static inline bool usable(double value)
{
    return fabs(value) < 1e12;
}

// One period of a first-order lag with time constant `lag`; a lag of 0 follows at once.
static inline void follow(double *lagged, double value, double lag, double period)
{
    double gap = value - *lagged;
    // Snap at the end, or a decay to zero would go on into slow subnormal numbers.
    *lagged = fabs(gap) < 1e-30 ? value : *lagged + gap * (period / (lag + period));
}

#endif
