// SPDX-License-Identifier: GPL-2.0-or-later
#include "fit/force_law.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_multifit.h>
#include <gsl/gsl_statistics_double.h>
#include <string.h>

#include "model/base/units.h"
#include "text/problems.h"

#define BASE_SPEED 100.0 // m/min, at which KC holds
#define LEAST_SPEED 10.0 // m/min; the model takes anything slower for this
#define LEAST_RANGE 1.05 // largest over smallest: any closer, and it is one value with scatter
#define IN_STEP 0.999    // a correlation at which two causes cannot be told apart
// A cut strays beyond so many times the usual scatter, within bounds that are logarithms.
#define STRAY_SIGMAS 3
#define NEVER_STRAY 0.1
#define ALWAYS_STRAY 0.2
#define FINEST_SCATTER 0.005 // any less is chance

enum { TERM_KC, TERM_CHIP, TERM_SPEED, TERMS };
enum { ROBUST_SPARE = 5 }; // cuts beyond the terms; with fewer, a stray sets a robust fit's scale

struct plane {
    gsl_matrix *all_terms;
    gsl_matrix_view terms; // those that the cuts determine
    gsl_vector *loads, *slopes, *residuals;
    gsl_matrix *covariance;
};

static bool varies(const gsl_matrix *terms, size_t term)
{
    gsl_vector_const_view column = gsl_matrix_const_column(terms, term);
    return gsl_vector_max(&column.vector) - gsl_vector_min(&column.vector) >= log(LEAST_RANGE);
}

static struct plane plane_new(const struct measured_cut *cuts, size_t count)
{
    struct plane plane = {.all_terms = allocated(gsl_matrix_alloc(count, TERMS)),
                          .loads = allocated(gsl_vector_alloc(count)),
                          .residuals = allocated(gsl_vector_alloc(count))};
    for (size_t i = 0; i < count; i++) {
        double speed = greater(cuts[i].speed, LEAST_SPEED);
        gsl_matrix_set(plane.all_terms, i, TERM_KC, 1);
        gsl_matrix_set(plane.all_terms, i, TERM_CHIP, log(cuts[i].chip));
        gsl_matrix_set(plane.all_terms, i, TERM_SPEED, log(speed / BASE_SPEED));
        gsl_vector_set(plane.loads, i, log(cuts[i].load));
    }
    size_t used = varies(plane.all_terms, TERM_SPEED) ? TERMS : TERM_SPEED;
    plane.terms = gsl_matrix_submatrix(plane.all_terms, 0, 0, count, used);
    plane.slopes = allocated(gsl_vector_alloc(used));
    plane.covariance = allocated(gsl_matrix_alloc(used, used));
    return plane;
}

static void plane_free(struct plane *plane)
{
    gsl_matrix_free(plane->all_terms);
    gsl_matrix_free(plane->covariance);
    gsl_vector_free(plane->loads);
    gsl_vector_free(plane->slopes);
    gsl_vector_free(plane->residuals);
}

static const char *plane_problem(const struct plane *plane)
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

static bool solve(struct plane *plane)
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

// With no cut to spare, the plane passes through them all and says nothing of their scatter.
static struct current_cut slope(const struct plane *plane, size_t term)
{
    if (term >= plane->slopes->size)
        return (struct current_cut){NAN, NAN};
    bool spare = plane->loads->size > plane->slopes->size;
    return (struct current_cut){gsl_vector_get(plane->slopes, term),
                                spare ? sqrt(gsl_matrix_get(plane->covariance, term, term)) : NAN};
}

static struct current_cut mean_thrust_ratio(const struct measured_cut *cuts, size_t count)
{
    double *ratios = allocated(calloc(count, sizeof *ratios));
    size_t measured = 0;
    for (size_t i = 0; i < count; i++)
        if (!isnan(cuts[i].thrust_ratio))
            ratios[measured++] = cuts[i].thrust_ratio;
    struct current_cut mean = {
        measured > 0 ? gsl_stats_mean(ratios, 1, measured) : NAN,
        measured > 1 ? gsl_stats_sd(ratios, 1, measured) / sqrt((double)measured) : NAN};
    free(ratios);
    return mean;
}

static struct force_law law_of(const struct plane *plane)
{
    struct current_cut base = slope(plane, TERM_KC), chip = slope(plane, TERM_CHIP);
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
    if (!problem && !solve(&plane))
        problem = "no law fits these cuts; check their values and units";
    if (!problem) {
        *law = law_of(&plane);
        law->thrust_ratio = mean_thrust_ratio(cuts, count);
    }
    plane_free(&plane);
    return problem;
}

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
    if (plane.slopes->size == terms && !plane_problem(&plane) && solve(&plane)) {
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
