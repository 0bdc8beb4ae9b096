// SPDX-License-Identifier: GPL-2.0-or-later
// A part's contour, rebuilt from a table of points: smooth where they are, and sharp at corners.
#ifndef CUPCUT_CONTOUR_CONTOUR_H
#define CUPCUT_CONTOUR_CONTOUR_H

#include <stddef.h>

#include "contour/span.h"
#include "model/base/units.h"

// A smaller turn is a smooth joint, or comes of the rows' last digit.
#define SLIGHT_CORNER (0.5 * DEGREE)

struct contour_row {
    double z, radius; // mm
    int line;
    bool corner;
};

struct contour {
    const char *path;
    struct contour_row *rows; // z rises strictly
    size_t row_count;
    struct span *spans;
    size_t span_count;
    size_t corner_count;              // all but the slight ones
    double start, end;                // z
    double least_radius, most_radius; // of the rows
    double scatter;                   // mm: how far from a row the contour may pass
    double departure;                 // mm: and how far it does
    double bulge;                     // mm: how far it strays from straight lines between rows
};

// NAN leaves either to be found from the points.
struct contour_hints {
    double scatter;      // mm on the radius
    double corner_angle; // degrees
};

// On failure it has printed why, and there is nothing to free.
bool contour_read(const char *path, struct contour_hints hints, struct contour *contour);
void contour_free(struct contour *contour);

// At a corner, the span that starts there.
const struct span *contour_span(const struct contour *contour, double z);

// The line of the file that is nearest to z.
int contour_line(const struct contour *contour, double z);

// The stages of contour_read.
bool contour_read_rows(struct contour *contour);
double contour_guess_scatter(const struct contour *contour);
void contour_mark_corners(struct contour *contour, double corner_angle);
bool contour_fit(struct contour *contour);

#endif
