// SPDX-License-Identifier: GPL-2.0-or-later
#include "grind/grind.h"

#include "model/base/units.h"

bool grind_uses(int scheme, enum grind_input input)
{
    switch (input) {
    case GRIND_WORK_RADIUS:
        return scheme != GRIND_SURFACE && scheme != GRIND_ENVELOPING;
    case GRIND_WHEEL_RADIUS:
        return scheme != GRIND_CUP;
    case GRIND_DEPTH:
        return scheme != GRIND_PLUNGE;
    case GRIND_INFEED:
        return scheme == GRIND_PLUNGE;
    default:
        return true;
    }
}

bool grind_in_range(enum grind_input input, double value)
{
    if (!usable(value) || value <= 0)
        return false;
    if (input == GRIND_HALF_ANGLE)
        return value < 90;
    return input != GRIND_FRACTION || value <= 1;
}

double grind_least_radius(const struct grind *grind)
{
    return lesser(grind_uses(grind->scheme, GRIND_WORK_RADIUS) ? grind->work_radius : INFINITY,
                  grind_uses(grind->scheme, GRIND_WHEEL_RADIUS) ? grind->wheel_radius : INFINITY);
}

enum grind_input grind_check(const struct grind *grind)
{
    const double values[] = {
        [GRIND_HALF_ANGLE] = grind->half_angle,
        [GRIND_DENSITY] = grind->density,
        [GRIND_PROTRUSION] = grind->protrusion,
        [GRIND_FRACTION] = grind->fraction,
        [GRIND_WHEEL_SPEED] = grind->wheel_speed,
        [GRIND_WORK_RADIUS] = grind->work_radius,
        [GRIND_WHEEL_RADIUS] = grind->wheel_radius,
        [GRIND_DEPTH] = grind->depth,
        [GRIND_INFEED] = grind->infeed,
    };
    if (grind->scheme < GRIND_EXTERNAL || grind->scheme > GRIND_PLUNGE)
        return GRIND_SCHEME;
    for (enum grind_input input = GRIND_HALF_ANGLE; input <= GRIND_INFEED; input++)
        if (grind_uses(grind->scheme, input) && !grind_in_range(input, values[input]))
            return input;
    if (grind->scheme == GRIND_INTERNAL && grind->wheel_radius >= grind->work_radius)
        return GRIND_WHEEL_TOO_LARGE;
    if (grind->scheme != GRIND_PLUNGE && grind->depth >= grind_least_radius(grind))
        return GRIND_TOO_DEEP;
    double limit = grind_max_work_speed(grind);
    return usable(limit) && usable(1 / limit) ? GRIND_GOOD : GRIND_OUT_OF_RANGE;
}

// How fast a tooth may sink straight into the wheel, in m/min: the paper's (3) at cos(alpha) = 1.
static double sinking_speed(const struct grind *grind)
{
    double wheel_speed = grind->wheel_speed * METRE / METRE_PER_MINUTE;
    double grains = tan(grind->half_angle * DEGREE) * grind->density * square(grind->protrusion);
    return grains * square(grind->fraction) * grind->fraction * wheel_speed / 9;
}

// How fast work and wheel curve apart, in 1/mm.
static double parting(const struct grind *grind)
{
    double work = grind_uses(grind->scheme, GRIND_WORK_RADIUS) ? 1 / grind->work_radius : 0;
    double wheel = grind_uses(grind->scheme, GRIND_WHEEL_RADIUS) ? 1 / grind->wheel_radius : 0;
    return grind->scheme == GRIND_INTERNAL ? wheel - work : wheel + work;
}

// Plunge: the highest work speed times the infeed, both in m/min.
static double plunge_product(const struct grind *grind)
{
    return square(sinking_speed(grind)) / (4 * M_PI * grind->work_radius * parting(grind));
}

// A tooth meets the wheel at a glancing angle, and sinks in at the work speed times its sine.
// As a wheel fills its bore the sine of (21) falls to zero, so that of (22) is its floor.
double grind_max_work_speed(const struct grind *grind)
{
    if (grind->scheme == GRIND_PLUNGE)
        return plunge_product(grind) / (grind->infeed / METRE);
    double sine = grind->scheme == GRIND_ENVELOPING ? 0 : sqrt(2 * grind->depth * parting(grind));
    if (grind->scheme == GRIND_ENVELOPING || grind->scheme == GRIND_INTERNAL)
        sine = greater(sine, sqrt(3) * grind->depth / grind->wheel_radius);
    return sinking_speed(grind) / sine;
}

double grind_max_cut(const struct grind *grind, double work_speed)
{
    if (grind->scheme == GRIND_PLUNGE)
        return plunge_product(grind) / work_speed * METRE;
    double sine = sinking_speed(grind) / work_speed;
    double depth =
        grind->scheme == GRIND_ENVELOPING ? INFINITY : square(sine) / (2 * parting(grind));
    if (grind->scheme == GRIND_ENVELOPING || grind->scheme == GRIND_INTERNAL)
        depth = lesser(depth, sine * grind->wheel_radius / sqrt(3));
    return depth;
}
