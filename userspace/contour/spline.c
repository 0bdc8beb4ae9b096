// SPDX-License-Identifier: GPL-2.0-or-later
// Fits a cubic spline from each corner to the next, through as few rows as keep it within the
// scatter of all the others.
#include <gsl/gsl_errno.h>
#include <gsl/gsl_interp.h>
#include <gsl/gsl_poly.h>
#include <stdlib.h>

#include "cli/options.h"
#include "contour/contour.h"
#include "model/base/units.h"
#include "text/problems.h"

enum { MOST_ROUNDS = 60, END_KNOTS = 4 };

struct piece {
    const struct contour_row *rows;
    size_t row_count;
    double scatter;
    size_t *knots, *spare; // indices into `rows`
    size_t knot_count;
    double *z, *radius, *slope; // at each knot
    struct span *spans;
};

// The second derivative at `at` of the polynomial through a few knots.
static double end_bend(const double *z, const double *radius, size_t count, double at)
{
    double differences[END_KNOTS], taylor[END_KNOTS] = {0}, work[END_KNOTS];
    if (gsl_poly_dd_init(differences, z, radius, count) != GSL_SUCCESS ||
        gsl_poly_dd_taylor(taylor, at, differences, z, count, work) != GSL_SUCCESS)
        return NAN;
    return 2 * taylor[2];
}

// GSL's spline is straight at both ends, which would bend the ends of the cutter. So it is given
// the rows less a cubic that has their end curvatures, and that cubic's slope is added back.
static bool find_slopes(struct piece *piece)
{
    size_t count = piece->knot_count, few = count < END_KNOTS ? count : END_KNOTS;
    double *z = piece->z, *radius = piece->radius;
    double first = end_bend(z, radius, few, z[0]);
    double last = end_bend(z + count - few, radius + count - few, few, z[count - 1]);
    double change = (last - first) / (z[count - 1] - z[0]);
    for (size_t i = 0; i < count; i++) {
        double along = z[i] - z[0];
        radius[i] -= square(along) * (first / 2 + along * change / 6);
        piece->slope[i] = along * (first + along * change / 2);
    }
    gsl_interp *spline =
        allocated(gsl_interp_alloc(count > 2 ? gsl_interp_cspline : gsl_interp_linear, count));
    bool good = gsl_interp_init(spline, z, radius, count) == GSL_SUCCESS;
    for (size_t i = 0; i < count && good; i++)
        good = isfinite(piece->slope[i] += gsl_interp_eval_deriv(spline, z, radius, z[i], NULL));
    gsl_interp_free(spline);
    return good;
}

static bool interpolate(struct piece *piece)
{
    for (size_t i = 0; i < piece->knot_count; i++) {
        piece->z[i] = piece->rows[piece->knots[i]].z;
        piece->radius[i] = piece->rows[piece->knots[i]].radius;
    }
    if (!find_slopes(piece))
        return false;
    for (size_t i = 0; i + 1 < piece->knot_count; i++) {
        const struct contour_row *from = &piece->rows[piece->knots[i]];
        const struct contour_row *to = &piece->rows[piece->knots[i + 1]];
        double run = to->z - from->z, chord = (to->radius - from->radius) / run;
        double in = piece->slope[i], out = piece->slope[i + 1];
        piece->spans[i] = (struct span){from->z,
                                        {from->radius, in, (3 * chord - 2 * in - out) / run,
                                         (in + out - 2 * chord) / square(run)},
                                        i == 0 && from->corner};
    }
    return true;
}

// The row nearest the middle of a span if the span misses any row, or else 0.
static size_t row_to_add(const struct piece *piece, size_t index)
{
    const struct span *span = &piece->spans[index];
    size_t first = piece->knots[index], last = piece->knots[index + 1], best = first + 1;
    double run = piece->rows[last].z - span->start, middle = span->start + run / 2;
    // Chasing one stray row with ever closer knots would put a kink there.
    double allowed = run < 100 * piece->scatter ? 3 * piece->scatter : piece->scatter;
    bool missed = false;
    for (size_t i = first + 1; i < last; i++) {
        const struct contour_row *row = &piece->rows[i];
        missed |= fabs(span_point(span, row->z).radius - row->radius) > allowed;
        if (fabs(row->z - middle) < fabs(piece->rows[best].z - middle))
            best = i;
    }
    return missed ? best : 0;
}

static bool add_knots(struct piece *piece)
{
    size_t count = 0, *knots = piece->spare;
    for (size_t i = 0; i < piece->knot_count; i++) {
        knots[count++] = piece->knots[i];
        size_t row = i + 1 < piece->knot_count ? row_to_add(piece, i) : 0;
        if (row)
            knots[count++] = row;
    }
    bool added = count > piece->knot_count;
    piece->spare = piece->knots;
    piece->knots = knots;
    piece->knot_count = count;
    return added;
}

static bool fit_piece(struct piece *piece)
{
    piece->knots[0] = 0;
    piece->knots[1] = piece->row_count - 1;
    piece->knot_count = 2;
    bool good = interpolate(piece);
    for (int round = 0; good && round < MOST_ROUNDS && add_knots(piece); round++)
        good = interpolate(piece);
    return good;
}

bool contour_fit(struct contour *contour)
{
    size_t count = contour->row_count;
    size_t *indices = allocated(calloc(2 * count, sizeof *indices));
    double *numbers = allocated(calloc(3 * count, sizeof *numbers));
    contour->spans = allocated(calloc(count, sizeof *contour->spans));
    struct piece piece = {.scatter = contour->scatter,
                          .knots = indices,
                          .spare = indices + count,
                          .z = numbers,
                          .radius = numbers + count,
                          .slope = numbers + 2 * count};
    bool good = true;
    for (size_t first = 0, last = 1; good && last < count; last++) {
        if (!contour->rows[last].corner && last < count - 1)
            continue;
        piece.rows = &contour->rows[first];
        piece.row_count = last - first + 1;
        piece.spans = &contour->spans[contour->span_count];
        good = fit_piece(&piece);
        contour->span_count += piece.knot_count - 1;
        first = last;
    }
    if (!good)
        cli_error("no spline fits the rows from z = %g on; space them more evenly", piece.rows->z);
    free(indices);
    free(numbers);
    return good;
}
