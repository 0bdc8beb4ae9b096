// SPDX-License-Identifier: GPL-2.0-or-later
// How far a contour's rows lie off the true curve, by rounding or by measurement.
//
// The cutter depends on the contour's slope and curvature. A spline through every one of many close
// rows would turn their last digit into ripples that no cutter can make.
#include <gsl/gsl_statistics_double.h>
#include <stdlib.h>

#include "contour/contour.h"
#include "model/base/units.h"
#include "text/problems.h"

enum { FEW_ROWS = 20, STENCIL = 5 };

#define MOST_SCATTER 0.0065 // mm: anything coarser is taken to be meant
// A curve through rounded rows misses the others by up to this many steps of the diameter.
#define STEPS 0.65
// And by up to this many times the median roughness.
#define MEDIANS 10

static bool on_grid(const struct contour *contour, double step)
{
    for (size_t i = 0; i < contour->row_count; i++)
        if (fabs(remainder(2 * contour->rows[i].radius, step)) > 1e-9)
            return false;
    return true;
}

// The last decimal place of the diameters, in mm or in inches; 0 if there are many places.
static double rounding_step(const struct contour *contour)
{
    static const double steps[] = {1e-2, 1e-4 * INCH, 1e-3, 1e-5 * INCH, 1e-4, 1e-6 * INCH, 1e-5};
    if (on_grid(contour, 0.05) || on_grid(contour, 1e-3 * INCH))
        return 0; // round numbers, as on a drawing
    for (size_t i = 0; i < sizeof steps / sizeof *steps; i++)
        if (on_grid(contour, steps[i]))
            return steps[i];
    return 0;
}

// The fourth divided difference, which is blind to any cubic, scaled to the scatter of one row.
static double roughness(const struct contour_row *rows)
{
    double sum = 0, weights = 0;
    for (int i = 0; i < STENCIL; i++) {
        double product = 1;
        for (int j = 0; j < STENCIL; j++)
            product *= i == j ? 1 : rows[i].z - rows[j].z;
        sum += (rows[i].radius - rows[0].radius) / product;
        weights += 1 / square(product);
    }
    return sum / sqrt(weights);
}

// The roughness of noise changes sign at most rows. That of a coarsely sampled curve does not.
static double noise(const struct contour *contour)
{
    size_t count = contour->row_count - STENCIL + 1, flips = 0;
    double *sizes = allocated(calloc(count, sizeof *sizes));
    double before = 0;
    for (size_t i = 0; i < count; i++) {
        double value = roughness(&contour->rows[i]);
        flips += value * before < 0;
        sizes[i] = fabs(before = value);
    }
    double median = gsl_stats_median(sizes, 1, count);
    free(sizes);
    return 2 * flips > count ? MEDIANS * median : 0;
}

double contour_guess_scatter(const struct contour *contour)
{
    double rounding = STEPS * rounding_step(contour);
    if (contour->row_count < FEW_ROWS)
        return lesser(rounding, STEPS * 1e-3);
    double measured = noise(contour);
    // Rounding has a known bound, which is the better figure unless there is more to it.
    if (measured < 2 * rounding || measured > 3 * MOST_SCATTER)
        return rounding;
    return lesser(measured, MOST_SCATTER);
}
