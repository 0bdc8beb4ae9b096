// SPDX-License-Identifier: GPL-2.0-or-later
#include "fit/flank_law.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_multifit_nlinear.h>

#include "model/base/units.h"
#include "text/problems.h"

#define LEAST_RANGE 1.05      // thickest chip over thinnest, among the cuts that give a thrust
#define LEAST_CHIP_SHARE 0.01 // keeps a load positive, even one that is mistyped
enum { MOST_ROUNDS = 200 };

enum unknown { LOG_KC, MC, EXPONENT, RATIO, FLANK, UNKNOWNS };

struct problem {
    const struct measured_cut *cuts;
    size_t count, thrust_count;
    double friction;
    bool held[UNKNOWNS];
    double values[UNKNOWNS], errors[UNKNOWNS];
    double rms_error, worst_error;
};

static double force_of(const struct measured_cut *cut)
{
    return cut->load * cut->rake_factor;
}

// The solver's variables are 1 + value, so that its finite differences never vanish.
static void take_values(struct problem *problem, const gsl_vector *x)
{
    size_t next = 0;
    for (enum unknown unknown = 0; unknown < UNKNOWNS; unknown++)
        if (!problem->held[unknown])
            problem->values[unknown] = gsl_vector_get(x, next++) - 1;
}

// Each measured force counts by its relative error.
static int residuals(const gsl_vector *x, void *context, gsl_vector *f)
{
    struct problem *problem = context;
    const double *values = problem->values;
    size_t row = 0;
    take_values(problem, x);
    for (const struct measured_cut *cut = problem->cuts; cut < problem->cuts + problem->count;
         cut++) {
        double chip = cut->rake_factor * exp(values[LOG_KC] + (1 - values[MC]) * log(cut->chip) +
                                             values[EXPONENT] * plane_speed_term(cut->speed));
        double force = force_of(cut), flank = values[FLANK];
        gsl_vector_set(f, row++, (chip + problem->friction * flank) / force - 1);
        if (!isnan(cut->thrust_ratio))
            gsl_vector_set(f, row++,
                           (values[RATIO] * chip + flank) / (cut->thrust_ratio * force) - 1);
    }
    return GSL_SUCCESS;
}

static void find_errors(struct problem *problem, const gsl_multifit_nlinear_workspace *work)
{
    size_t rows = work->f->size, free = work->x->size, next = 0;
    double cells[UNKNOWNS * UNKNOWNS], squares = square(gsl_blas_dnrm2(work->f));
    gsl_matrix_view covariance = gsl_matrix_view_array(cells, free, free);
    gsl_multifit_nlinear_covar(work->J, 0, &covariance.matrix);
    double scatter = rows > free ? squares / (double)(rows - free) : NAN;
    for (enum unknown unknown = 0; unknown < UNKNOWNS; unknown++) {
        if (problem->held[unknown])
            continue;
        problem->errors[unknown] = sqrt(scatter * gsl_matrix_get(&covariance.matrix, next, next));
        next++;
    }
    problem->rms_error = sqrt(squares / (double)rows);
    problem->worst_error = fabs(gsl_vector_get(work->f, gsl_blas_idamax(work->f)));
}

static bool solve(struct problem *problem)
{
    double start[UNKNOWNS];
    size_t free = 0, rows = problem->count + problem->thrust_count;
    for (enum unknown unknown = 0; unknown < UNKNOWNS; unknown++)
        if (!problem->held[unknown])
            start[free++] = 1 + problem->values[unknown];
    gsl_vector_view x = gsl_vector_view_array(start, free);
    gsl_multifit_nlinear_fdf function = {.f = residuals, .n = rows, .p = free, .params = problem};
    gsl_multifit_nlinear_parameters method = gsl_multifit_nlinear_default_parameters();
    gsl_multifit_nlinear_workspace *work =
        allocated(gsl_multifit_nlinear_alloc(gsl_multifit_nlinear_trust, &method, rows, free));
    int reason = 0, status = gsl_multifit_nlinear_init(&x.vector, &function, work);
    if (status == GSL_SUCCESS)
        status =
            gsl_multifit_nlinear_driver(MOST_ROUNDS, 1e-9, 1e-10, 0, NULL, NULL, &reason, work);
    take_values(problem, work->x);
    find_errors(problem, work);
    gsl_multifit_nlinear_free(work);
    // GSL says "no progress" when it starts at the solution.
    return (status == GSL_SUCCESS || reason == GSL_ENOPROG) && isfinite(problem->rms_error);
}

static const char *count_thrusts(struct problem *problem)
{
    double thinnest = INFINITY, thickest = 0;
    for (const struct measured_cut *cut = problem->cuts; cut < problem->cuts + problem->count;
         cut++) {
        if (isnan(cut->thrust_ratio))
            continue;
        if (!(cut->thrust_ratio > 0))
            return "a thrust is not above 0; give its size, or leave it empty";
        problem->thrust_count++;
        thinnest = lesser(thinnest, cut->chip);
        thickest = greater(thickest, cut->chip);
    }
    return thickest >= LEAST_RANGE * thinnest
               ? NULL
               : "feed-force and radial-force are given at one chip-thickness only, so the flank "
                 "cannot be told from the chip; give them for a thin chip and a thick one";
}

static struct fitted_value fitted(const struct problem *problem, enum unknown unknown)
{
    return (struct fitted_value){problem->values[unknown], problem->errors[unknown]};
}

const char *flank_law_fit(const struct measured_cut *cuts, size_t count, double friction,
                          struct force_law *law)
{
    bool one_speed = isnan(law->speed_exponent.value);
    struct problem problem = {.cuts = cuts,
                              .count = count,
                              .friction = friction,
                              .held[EXPONENT] = one_speed,
                              .values = {log(law->kc.value), law->mc.value,
                                         one_speed ? 0 : law->speed_exponent.value,
                                         law->thrust_ratio.value, 0}};
    const char *obstacle = count_thrusts(&problem);
    if (obstacle)
        return obstacle;
    bool solved = solve(&problem);
    // A flank cannot pull. Its uncertainty stays that of the free fit.
    if (solved && problem.values[FLANK] < 0) {
        problem.values[FLANK] = 0;
        problem.held[FLANK] = true;
        solved = solve(&problem);
    }
    if (!solved)
        return "no law with a flank load fits these cuts; check their values and units";
    double kc = exp(problem.values[LOG_KC]);
    *law = (struct force_law){.kc = {kc, kc * problem.errors[LOG_KC]},
                              .mc = fitted(&problem, MC),
                              .speed_exponent =
                                  one_speed ? law->speed_exponent : fitted(&problem, EXPONENT),
                              .thrust_ratio = fitted(&problem, RATIO),
                              .flank_load = fitted(&problem, FLANK),
                              .rms_error = problem.rms_error,
                              .worst_error = problem.worst_error};
    return NULL;
}

void flank_law_take_off(struct measured_cut *cuts, size_t count, const struct force_law *law,
                        double friction)
{
    for (struct measured_cut *cut = cuts; cut < cuts + count; cut++)
        cut->load = greater(cut->load - friction * law->flank_load.value / cut->rake_factor,
                            LEAST_CHIP_SHARE * cut->load);
}
