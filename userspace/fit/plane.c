// SPDX-License-Identifier: GPL-2.0-or-later
#include "fit/plane.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_multifit.h>
#include <gsl/gsl_statistics_double.h>

#include "model/base/units.h"
#include "text/problems.h"

#define BASE_SPEED 100.0 // m/min, at which KC holds
#define LEAST_SPEED 10.0 // m/min; the model takes anything slower for this
#define LEAST_RANGE 1.05 // largest over smallest: any closer, and it is one value with scatter
#define IN_STEP 0.999    // a correlation at which two causes cannot be told apart

static bool varies(const gsl_matrix *terms, size_t term)
{
    gsl_vector_const_view column = gsl_matrix_const_column(terms, term);
    return gsl_vector_max(&column.vector) - gsl_vector_min(&column.vector) >= log(LEAST_RANGE);
}

double plane_speed_term(double speed)
{
    return log(greater(speed, LEAST_SPEED) / BASE_SPEED);
}

struct plane plane_new(const struct measured_cut *cuts, size_t count)
{
    struct plane plane = {.all_terms = allocated(gsl_matrix_alloc(count, TERMS)),
                          .loads = allocated(gsl_vector_alloc(count)),
                          .residuals = allocated(gsl_vector_alloc(count))};
    for (size_t i = 0; i < count; i++) {
        gsl_matrix_set(plane.all_terms, i, TERM_KC, 1);
        gsl_matrix_set(plane.all_terms, i, TERM_CHIP, log(cuts[i].chip));
        gsl_matrix_set(plane.all_terms, i, TERM_SPEED, plane_speed_term(cuts[i].speed));
        gsl_vector_set(plane.loads, i, log(cuts[i].load));
    }
    size_t used = varies(plane.all_terms, TERM_SPEED) ? TERMS : TERM_SPEED;
    plane.terms = gsl_matrix_submatrix(plane.all_terms, 0, 0, count, used);
    plane.slopes = allocated(gsl_vector_alloc(used));
    plane.covariance = allocated(gsl_matrix_alloc(used, used));
    return plane;
}

void plane_free(struct plane *plane)
{
    gsl_matrix_free(plane->all_terms);
    gsl_matrix_free(plane->covariance);
    gsl_vector_free(plane->loads);
    gsl_vector_free(plane->slopes);
    gsl_vector_free(plane->residuals);
}

const char *plane_problem(const struct plane *plane)
{
    const gsl_matrix *terms = plane->all_terms;
    if (!varies(terms, TERM_CHIP))
        return "every cut has the same chip-thickness, so MC is undetermined; add a cut with "
               "another";
    double correlation = gsl_stats_correlation(terms->data + TERM_CHIP, terms->tda,
                                               terms->data + TERM_SPEED, terms->tda, terms->size1);
    if (plane->slopes->size == TERMS && fabs(correlation) > IN_STEP)
        return "cutting-speed changes in step with chip-thickness, so MC and SPEED_EXPONENT are "
               "undetermined; add a cut that changes only one of the two";
    return NULL;
}

bool plane_solve(struct plane *plane)
{
    const gsl_matrix *terms = &plane->terms.matrix;
    gsl_multifit_linear_workspace *space =
        allocated(gsl_multifit_linear_alloc(terms->size1, terms->size2));
    double squares;
    int status =
        gsl_multifit_linear(terms, plane->loads, plane->slopes, plane->covariance, &squares, space);
    gsl_multifit_linear_free(space);
    return status == GSL_SUCCESS &&
           gsl_multifit_linear_residuals(terms, plane->loads, plane->slopes, plane->residuals) ==
               GSL_SUCCESS;
}
