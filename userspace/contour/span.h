// SPDX-License-Identifier: GPL-2.0-or-later
// One smooth piece of a contour.
#ifndef CUPCUT_CONTOUR_SPAN_H
#define CUPCUT_CONTOUR_SPAN_H

#include <stdbool.h>

// A cubic in the distance from its start, which holds until the next span starts.
struct span {
    double start;
    double terms[4];
    bool corner; // at its start
};

struct contour_point {
    double z, radius;
    double slope; // of the radius along z
};

struct contour_point span_point(const struct span *span, double z);

// Radians that the contour turns where a span starts; positive in an inside corner.
double span_turn(const struct span *span);

#endif
