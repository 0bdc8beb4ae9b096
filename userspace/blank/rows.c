// SPDX-License-Identifier: GPL-2.0-or-later
#include "blank/rows.h"

#include <string.h>

#include "model/base/units.h"

#define MAX_Z 1e6 // mm; further out, a cell's place would be lost in rounding
// Cells. A shoulder that lies on the border of two cells counts for both, however it was rounded.
#define SLACK 1e-6

static const char *row_problem(double z, double diameter, double bore)
{
    if (!(fabs(z) <= MAX_Z))
        return "z is more than 1 km from machine zero; check its unit";
    if (!(diameter >= 0))
        return "the diameter is negative; give its size, on either side of the axis";
    if (diameter > 2 * BLANK_MAX_RADIUS)
        return "the diameter is above 10 m; check its unit";
    if (!(bore >= 0))
        return "the bore is negative; give its diameter, or 0 where the blank is solid";
    if (bore > 0 && bore >= diameter)
        return "the bore is not smaller than the diameter, which leaves no wall; give both as "
               "diameters, and a bore of 0 where the blank is solid";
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

const char *blank_rows_problem(const double *z_mm, const double *diameter_mm, const double *bore_mm,
                               size_t count, size_t *row)
{
    double largest = 0;
    for (*row = 0; *row < count; ++*row) {
        const char *problem =
            row_problem(z_mm[*row], diameter_mm[*row], bore_mm ? bore_mm[*row] : 0);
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

// Each cell that the line crosses keeps whichever `keep` picks: its own value, or the line's. A
// straight line is highest and lowest at the ends of the stretch that a cell covers.
static void sample_line(float *cells, int cell_count, struct corner from, struct corner to,
                        double (*keep)(double, double))
{
    int last = cell_at(to.place + SLACK);
    for (int cell = cell_at(from.place - SLACK); cell <= last && cell < cell_count; cell++) {
        double radius = keep(from.radius, to.radius);
        if (to.place > from.place)
            radius = keep(radius_at(from, to, cell - 0.5), radius_at(from, to, cell + 0.5));
        cells[cell] = (float)keep(cells[cell], radius);
    }
}

static void sample_outline(const struct blank *blank, float *cells, const double *z_mm,
                           const double *diameter_mm, size_t count, double (*keep)(double, double))
{
    for (int cell = 0; cell < blank->cell_count; cell++)
        cells[cell] = NAN; // which fmin() and fmax() pass over
    for (size_t row = 1; row < count; row++) {
        struct corner a = {(blank->face - z_mm[row - 1]) / BLANK_PITCH, diameter_mm[row - 1] / 2};
        struct corner b = {(blank->face - z_mm[row]) / BLANK_PITCH, diameter_mm[row] / 2};
        sample_line(cells, blank->cell_count, a.place < b.place ? a : b, a.place < b.place ? b : a,
                    keep);
    }
}

bool blank_from_bored_rows(const double *z_mm, const double *diameter_mm, const double *bore_mm,
                           size_t count, struct blank *blank)
{
    size_t blamed;
    if (blank_rows_problem(z_mm, diameter_mm, bore_mm, count, &blamed))
        return false;
    memset(blank, 0, sizeof *blank);
    blank->serial = 1;
    blank->face = greater(z_mm[0], z_mm[count - 1]);
    blank->cell_count = cell_at(fabs(z_mm[0] - z_mm[count - 1]) / BLANK_PITCH + SLACK) + 1;
    sample_outline(blank, blank->radius, z_mm, diameter_mm, count, fmax);
    if (bore_mm)
        sample_outline(blank, blank->bore, z_mm, bore_mm, count, fmin);
    return true;
}

bool blank_from_rows(const double *z_mm, const double *diameter_mm, size_t count,
                     struct blank *blank)
{
    return blank_from_bored_rows(z_mm, diameter_mm, NULL, count, blank);
}
