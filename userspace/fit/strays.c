// SPDX-License-Identifier: GPL-2.0-or-later
#include "fit/strays.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_multifit.h>
#include <gsl/gsl_statistics_double.h>
#include <string.h>

#include "model/base/units.h"
#include "text/problems.h"

// A cut strays beyond so many times the usual scatter, within bounds that are logarithms.
#define STRAY_SIGMAS 3
#define NEVER_STRAY 0.1
#define ALWAYS_STRAY 0.2
#define FINEST_SCATTER 0.005 // any less is chance

enum { ROBUST_SPARE = 5 }; // cuts beyond the terms; with fewer, a stray sets a robust fit's scale

// Least squares would lean towards a stray and blame its neighbours; Tukey's bisquare does not.
// Returns the usual scatter, or infinity on failure.
static double solve_robustly(struct plane *plane)
{
    const gsl_matrix *terms = &plane->terms.matrix;
    gsl_multifit_robust_workspace *space = allocated(
        gsl_multifit_robust_alloc(gsl_multifit_robust_bisquare, terms->size1, terms->size2));
    int status = gsl_multifit_robust(terms, plane->loads, plane->slopes, plane->covariance, space);
    double scatter = gsl_multifit_robust_statistics(space).sigma_mad;
    gsl_multifit_robust_free(space);
    bool usable_fit = status == GSL_SUCCESS || status == GSL_EMAXITER;
    if (usable_fit && gsl_multifit_linear_residuals(terms, plane->loads, plane->slopes,
                                                    plane->residuals) == GSL_SUCCESS)
        return scatter;
    return INFINITY;
}

static void find_strays(struct plane *plane, double *strays)
{
    double scatter = solve_robustly(plane);
    double allowed = clamp(STRAY_SIGMAS * scatter, NEVER_STRAY, ALWAYS_STRAY);
    for (size_t i = 0; i < plane->residuals->size && isfinite(scatter); i++) {
        double residual = gsl_vector_get(plane->residuals, i);
        strays[i] = fabs(residual) > allowed ? exp(residual) : 0;
    }
}

// What is left when one cut is taken out. Both are logarithms.
struct absence {
    double scatter;  // of the rest about their law; infinite if they give none with every term
    double residual; // of that cut
};

static struct absence leave_out(const struct plane *whole, const struct measured_cut *cuts,
                                size_t index)
{
    size_t count = whole->loads->size - 1, terms = whole->slopes->size;
    struct measured_cut rest[TERMS + ROBUST_SPARE];
    for (size_t i = 0; i < count; i++)
        rest[i] = cuts[i + (i >= index)];
    struct plane plane = plane_new(rest, count);
    struct absence absence = {INFINITY, gsl_vector_get(whole->loads, index)};
    if (plane.slopes->size == terms && !plane_problem(&plane) && plane_solve(&plane)) {
        absence.scatter = gsl_stats_sd(plane.residuals->data, 1, count);
        for (size_t term = 0; term < terms; term++)
            absence.residual -=
                gsl_vector_get(plane.slopes, term) * gsl_matrix_get(whole->all_terms, index, term);
    }
    plane_free(&plane);
    return absence;
}

// Among a few cuts, the stray is the one without which the rest agree far better than without any
// other.
static void find_lone_stray(const struct plane *plane, const struct measured_cut *cuts,
                            double *strays)
{
    struct absence best = {INFINITY, 0};
    double second_best = INFINITY;
    size_t stray = 0;
    for (size_t i = 0; i < plane->loads->size; i++) {
        struct absence absence = leave_out(plane, cuts, i);
        second_best = lesser(second_best, greater(absence.scatter, best.scatter));
        if (absence.scatter < best.scatter) {
            best = absence;
            stray = i;
        }
    }
    if (fabs(best.residual) > ALWAYS_STRAY && second_best > 2 * best.scatter + FINEST_SCATTER)
        strays[stray] = exp(best.residual);
}

void force_law_strays(const struct measured_cut *cuts, size_t count, double *strays)
{
    struct plane plane = plane_new(cuts, count);
    memset(strays, 0, count * sizeof *strays);
    if (count >= plane.slopes->size + ROBUST_SPARE)
        find_strays(&plane, strays);
    else if (count >= plane.slopes->size + 2)
        find_lone_stray(&plane, cuts, strays);
    plane_free(&plane);
}
