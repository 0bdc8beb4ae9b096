// SPDX-License-Identifier: GPL-2.0-or-later
#include "blank/rows.h"

#include <string.h>

#include "model/base/units.h"

#define MAX_Z 1e6 // mm; further out, a cell's place would be lost in rounding
// Cells. A shoulder that lies on the border of two cells counts for both, however it was rounded.
#define SLACK 1e-6

static const char *row_problem(double z, double diameter)
{
    if (!(fabs(z) <= MAX_Z))
        return "z is more than 1 km from machine zero; check its unit";
    if (!(diameter >= 0))
        return "the diameter is negative; give its size, on either side of the axis";
    if (diameter > 2 * BLANK_MAX_RADIUS)
        return "the diameter is above 10 m; check its unit";
    return NULL;
}

static const char *step_problem(const double *z, size_t row)
{
    double so_far = z[row - 1] - z[0];
    if (so_far * (z[row] - z[row - 1]) < 0)
        return "z turns back here; list the rows in order along Z, from either end";
    if (fabs(z[row] - z[0]) > BLANK_MAX_LENGTH + SLACK * BLANK_PITCH)
        return "the blank grows longer than 3000 mm here; state only the part that is to be cut";
    return NULL;
}

const char *blank_rows_problem(const double *z_mm, const double *diameter_mm, size_t count,
                               size_t *row)
{
    double largest = 0;
    for (*row = 0; *row < count; ++*row) {
        const char *problem = row_problem(z_mm[*row], diameter_mm[*row]);
        if (!problem && *row > 0)
            problem = step_problem(z_mm, *row);
        if (problem)
            return problem;
        largest = greater(largest, diameter_mm[*row]);
    }
    *row = 0;
    if (count < 2 || z_mm[0] == z_mm[count - 1])
        return "the blank has no length; give a row for each of its ends";
    return largest > 0 ? NULL : "every diameter is 0; give the blank's outside diameters";
}

// A point of the outline: `place` counts cells from the face.
struct corner {
    double place, radius;
};

static double radius_at(struct corner from, struct corner to, double place)
{
    double part = clamp((place - from.place) / (to.place - from.place), 0, 1);
    return from.radius + part * (to.radius - from.radius);
}

static int cell_at(double place)
{
    return (int)greater(floor(place + 0.5), 0);
}

// A straight line is highest at one end of the stretch that a cell covers.
static void raise_cells(struct blank *blank, struct corner from, struct corner to)
{
    int last = cell_at(to.place + SLACK);
    for (int cell = cell_at(from.place - SLACK); cell <= last && cell < blank->cell_count; cell++) {
        double radius = greater(from.radius, to.radius);
        if (to.place > from.place)
            radius = greater(radius_at(from, to, cell - 0.5), radius_at(from, to, cell + 0.5));
        blank->radius[cell] = fmaxf(blank->radius[cell], (float)radius);
    }
}

bool blank_from_rows(const double *z_mm, const double *diameter_mm, size_t count,
                     struct blank *blank)
{
    size_t blamed;
    if (blank_rows_problem(z_mm, diameter_mm, count, &blamed))
        return false;
    memset(blank, 0, sizeof *blank);
    blank->serial = 1;
    blank->face = greater(z_mm[0], z_mm[count - 1]);
    blank->cell_count = cell_at(fabs(z_mm[0] - z_mm[count - 1]) / BLANK_PITCH + SLACK) + 1;
    for (size_t row = 1; row < count; row++) {
        struct corner a = {(blank->face - z_mm[row - 1]) / BLANK_PITCH, diameter_mm[row - 1] / 2};
        struct corner b = {(blank->face - z_mm[row]) / BLANK_PITCH, diameter_mm[row] / 2};
        raise_cells(blank, a.place < b.place ? a : b, a.place < b.place ? b : a);
    }
    return true;
}
