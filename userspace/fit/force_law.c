// SPDX-License-Identifier: GPL-2.0-or-later
#include "fit/force_law.h"

#include <gsl/gsl_statistics_double.h>

#include "model/base/units.h"
#include "text/problems.h"

// With no cut to spare, the plane passes through them all and says nothing of their scatter.
static struct fitted_value slope(const struct plane *plane, size_t term)
{
    if (term >= plane->slopes->size)
        return (struct fitted_value){NAN, NAN};
    bool spare = plane->loads->size > plane->slopes->size;
    return (struct fitted_value){gsl_vector_get(plane->slopes, term),
                                 spare ? sqrt(gsl_matrix_get(plane->covariance, term, term)) : NAN};
}

static struct fitted_value mean_thrust_ratio(const struct measured_cut *cuts, size_t count)
{
    double *ratios = allocated(calloc(count, sizeof *ratios));
    size_t measured = 0;
    for (size_t i = 0; i < count; i++)
        if (!isnan(cuts[i].thrust_ratio))
            ratios[measured++] = cuts[i].thrust_ratio;
    struct fitted_value mean = {
        measured > 0 ? gsl_stats_mean(ratios, 1, measured) : NAN,
        measured > 1 ? gsl_stats_sd(ratios, 1, measured) / sqrt((double)measured) : NAN};
    free(ratios);
    return mean;
}

static struct force_law law_of(const struct plane *plane)
{
    struct fitted_value base = slope(plane, TERM_KC), chip = slope(plane, TERM_CHIP);
    struct force_law law = {.kc = {exp(base.value), exp(base.value) * base.uncertainty},
                            .mc = {1 - chip.value, chip.uncertainty},
                            .speed_exponent = slope(plane, TERM_SPEED)};
    double squares = 0;
    for (size_t i = 0; i < plane->residuals->size; i++) {
        double error = expm1(-gsl_vector_get(plane->residuals, i));
        squares += square(error);
        law.worst_error = greater(law.worst_error, fabs(error));
    }
    law.rms_error = sqrt(squares / (double)plane->residuals->size);
    return law;
}

const char *force_law_fit(const struct measured_cut *cuts, size_t count, struct force_law *law)
{
    if (count < 2)
        return "too few cuts for a law; give at least two, of different chip-thickness";
    struct plane plane = plane_new(cuts, count);
    const char *problem = plane_problem(&plane);
    if (!problem && !plane_solve(&plane))
        problem = "no law fits these cuts; check their values and units";
    if (!problem) {
        *law = law_of(&plane);
        law->thrust_ratio = mean_thrust_ratio(cuts, count);
        law->flank_load = (struct fitted_value){NAN, NAN};
    }
    plane_free(&plane);
    return problem;
}
