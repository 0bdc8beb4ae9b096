// SPDX-License-Identifier: GPL-2.0-or-later
#include "contour/span.h"

#include <gsl/gsl_poly.h>
#include <math.h>

struct contour_point span_point(const struct span *span, double z)
{
    const double *terms = span->terms;
    double along = z - span->start;
    return (struct contour_point){z, gsl_poly_eval(terms, 4, along),
                                  terms[1] + along * (2 * terms[2] + along * 3 * terms[3])};
}

double span_turn(const struct span *span)
{
    return span->corner ? atan(span->terms[1]) - atan(span_point(span - 1, span->start).slope) : 0;
}
