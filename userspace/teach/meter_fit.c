// SPDX-License-Identifier: GPL-2.0-or-later
#include "teach/meter_fit.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_linalg.h>
#include <gsl/gsl_multifit_nlinear.h>
#include <stdlib.h>

#include "text/problems.h"

enum { FEWEST_READINGS = 12, MOST_ROUNDS = 100 };
#define BLOCK_TIME 0.5  // s
#define NOISE_FLOOR 0.2 // share of the peak load under which a meter's error stops shrinking
#define FACE_PULL 0.05  // the residual of a face that is STOCK_TOLERANCE off

// The solver's variables are 1 + value / scale, so that its finite differences never vanish.
static const double scales[UNKNOWNS] = {1000, 0.1, 1, 0.1, 1, 100};

struct problem {
    const struct trial *trial;
    struct meter_fit *fit;
    size_t free_count, row_count; // a row for each reading; one more holds the face
    enum unknown free[UNKNOWNS];
    size_t *rows;    // the sample of each
    double *weights; // likewise
    double *lagged;  // for each sample
    double mc;       // with which the samples' loads were expected
};

static double cut_load(const struct problem *problem, const struct sample *sample)
{
    const double *values = problem->fit->values;
    const struct expectation *expected = &sample->expected;
    // A true chip spans the last turn, so it meets a change of depth half a turn after the model's.
    double early = values[UNKNOWN_FACE] - sample->feed / 2;
    double chip = expected->chip_load;
    if (sample->face_slope != 0)
        chip += sample->face_slope * early * exp((problem->mc - MIDDLE_MC) * expected->slope);
    // The same metal in a wider, thinner chip takes more force. Left out, that would bias MC.
    if (chip != 0)
        chip *= exp((values[UNKNOWN_MC] - problem->mc) * expected->slope +
                    values[UNKNOWN_MC] * sample->widening);
    return values[UNKNOWN_KC] * chip +
           values[UNKNOWN_FLANK] * expected->flank_load * exp(sample->widening);
}

static void predict(const struct problem *problem)
{
    const struct trial *trial = problem->trial;
    const double *values = problem->fit->values;
    // The filter goes on smoothly to just below zero, so a meter with no lag has a proper minimum.
    double lag = greater(values[UNKNOWN_LAG], -0.4 * trial->sample_time), lagged = 0;
    for (size_t i = 0; i < trial->count; i++) {
        const struct sample *sample = &trial->samples[i];
        follow(&lagged, cut_load(problem, sample) + values[UNKNOWN_IDLE] * sample->per_torque, lag,
               trial->sample_time);
        problem->lagged[i] = lagged = sample->resumes ? sample->reading : lagged;
    }
}

static double excess(const struct problem *problem, size_t row)
{
    size_t i = problem->rows[row];
    const struct sample *sample = &problem->trial->samples[i];
    double rise = (problem->lagged[i + 1] - problem->lagged[i - 1]) / 2;
    return problem->lagged[i] + sample->when * rise - sample->reading;
}

static void take_values(const struct problem *problem, const gsl_vector *x)
{
    for (size_t k = 0; k < problem->free_count; k++)
        problem->fit->values[problem->free[k]] =
            (gsl_vector_get(x, k) - 1) * scales[problem->free[k]];
    predict(problem);
}

static int residuals(const gsl_vector *x, void *context, gsl_vector *f)
{
    const struct problem *problem = context;
    take_values(problem, x);
    for (size_t row = 0; row < problem->row_count; row++)
        gsl_vector_set(f, row, excess(problem, row) * problem->weights[row]);
    double tolerance = problem->trial->cup.stock_tolerance + BLANK_PITCH;
    gsl_vector_set(f, problem->row_count,
                   FACE_PULL * problem->fit->values[UNKNOWN_FACE] / tolerance);
    return GSL_SUCCESS;
}

// A meter's error grows with its reading.
static void weigh(struct problem *problem)
{
    double peak = 1e-9;
    predict(problem);
    for (size_t row = 0; row < problem->row_count; row++)
        peak = greater(fabs(problem->lagged[problem->rows[row]]), peak);
    for (size_t row = 0; row < problem->row_count; row++)
        problem->weights[row] =
            1 / (fabs(problem->lagged[problem->rows[row]]) + NOISE_FLOOR * peak);
}

// The row after the last of the block that begins at `first`.
static size_t block_end(const struct problem *problem, size_t first, double seconds)
{
    size_t end = first + 1;
    while (end < problem->row_count &&
           (double)(problem->rows[end] - problem->rows[first]) * problem->trial->sample_time <
               seconds)
        end++;
    return end;
}

// Adds the square of the step that the solution would take without one block of rows.
static void add_jackknife(const struct problem *problem, const gsl_multifit_nlinear_workspace *work,
                          const gsl_matrix *normal, size_t first, size_t end)
{
    size_t count = problem->free_count;
    double cells[UNKNOWNS * UNKNOWNS], steps[UNKNOWNS] = {0};
    gsl_matrix_view rest = gsl_matrix_view_array(cells, count, count);
    gsl_vector_view step = gsl_vector_view_array(steps, count);
    gsl_matrix_view block = gsl_matrix_submatrix(work->J, first, 0, end - first, count);
    gsl_vector_view block_f = gsl_vector_subvector(work->f, first, end - first);
    gsl_matrix_memcpy(&rest.matrix, normal);
    gsl_blas_dgemm(CblasTrans, CblasNoTrans, -1, &block.matrix, &block.matrix, 1, &rest.matrix);
    gsl_blas_dgemv(CblasTrans, 1, &block.matrix, &block_f.vector, 0, &step.vector);
    bool solved = gsl_linalg_cholesky_decomp1(&rest.matrix) == GSL_SUCCESS &&
                  gsl_linalg_cholesky_svx(&rest.matrix, &step.vector) == GSL_SUCCESS;
    for (size_t k = 0; k < count; k++)
        problem->fit->errors[problem->free[k]] += solved ? square(steps[k]) : INFINITY;
}

// Neighbouring residuals are alike, so the textbook covariance would be far too small. Leaving out
// a block of time at once is not misled by that. The textbook's figure serves as a floor.
static void find_errors(const struct problem *problem, const gsl_multifit_nlinear_workspace *work)
{
    struct meter_fit *fit = problem->fit;
    size_t count = problem->free_count;
    double cells[UNKNOWNS * UNKNOWNS] = {0};
    gsl_matrix_view normal = gsl_matrix_view_array(cells, count, count);
    for (size_t k = 0; k < count; k++)
        gsl_matrix_set(&normal.matrix, k, k, 1e-10); // what the readings leave free stays finite
    gsl_blas_dgemm(CblasTrans, CblasNoTrans, 1, work->J, work->J, 1, &normal.matrix);
    double seconds = BLOCK_TIME + 2 * clamp(fit->values[UNKNOWN_LAG], 0, 1);
    for (size_t first = 0, end; first < problem->row_count; first = end)
        add_jackknife(problem, work, &normal.matrix, first,
                      end = block_end(problem, first, seconds));

    bool inverted = gsl_linalg_cholesky_decomp1(&normal.matrix) == GSL_SUCCESS &&
                    gsl_linalg_cholesky_invert(&normal.matrix) == GSL_SUCCESS;
    double scatter = square(gsl_blas_dnrm2(work->f)) / (double)(problem->row_count - count) + 1e-8;
    for (size_t k = 0; k < count; k++) {
        double least = inverted ? scatter * gsl_matrix_get(&normal.matrix, k, k) : INFINITY;
        double *error = &fit->errors[problem->free[k]];
        *error = sqrt(greater(*error, least)) * scales[problem->free[k]];
    }
}

static double find_misfit(const struct problem *problem)
{
    double squares = 0, load = 0, cutting = 0;
    for (size_t first = 0, end; first < problem->row_count; first = end) {
        double sum = 0;
        end = block_end(problem, first, BLOCK_TIME);
        for (size_t row = first; row < end; row++) {
            const struct sample *sample = &problem->trial->samples[problem->rows[row]];
            sum += excess(problem, row);
            load += cut_load(problem, sample);
            cutting += sample->cutting;
        }
        squares += square(sum) / (double)(end - first);
    }
    return cutting > 0 ? sqrt(squares / cutting) / fabs(load / cutting) : NAN;
}

static bool solve(struct problem *problem, gsl_multifit_nlinear_workspace *work)
{
    gsl_multifit_nlinear_fdf function = {
        .f = residuals, .n = problem->row_count + 1, .p = problem->free_count, .params = problem};
    double start[UNKNOWNS];
    for (size_t k = 0; k < problem->free_count; k++)
        start[k] = 1 + problem->fit->values[problem->free[k]] / scales[problem->free[k]];
    gsl_vector_view x = gsl_vector_view_array(start, problem->free_count);
    weigh(problem);
    int reason = 0, status = gsl_multifit_nlinear_init(&x.vector, &function, work);
    if (status == GSL_SUCCESS)
        status = gsl_multifit_nlinear_driver(MOST_ROUNDS, 1e-7, 1e-9, 0, NULL, NULL, &reason, work);
    take_values(problem, work->x);
    // GSL says "no progress" when it starts at the solution.
    return (status == GSL_SUCCESS || reason == GSL_ENOPROG) && isfinite(gsl_blas_dnrm2(work->f));
}

static void list_rows(struct problem *problem)
{
    const struct trial *trial = problem->trial;
    for (size_t i = 1; i + 1 < trial->count; i++) {
        const struct sample *sample = &trial->samples[i];
        if (!isnan(sample->when) && !sample->resumes && !sample[1].resumes)
            problem->rows[problem->row_count++] = i;
    }
    for (enum unknown unknown = 0; unknown < UNKNOWNS; unknown++)
        if (!problem->fit->held[unknown])
            problem->free[problem->free_count++] = unknown;
}

bool meter_fit(struct meter_fit *fit, const struct trial *trial, double mc)
{
    struct problem problem = {.trial = trial,
                              .fit = fit,
                              .mc = mc,
                              .rows = allocated(calloc(trial->count + 1, sizeof(size_t))),
                              .weights = allocated(calloc(trial->count + 1, sizeof(double))),
                              .lagged = allocated(calloc(trial->count + 1, sizeof(double)))};
    list_rows(&problem);
    memset(fit->errors, 0, sizeof fit->errors);
    fit->too_few = problem.row_count < FEWEST_READINGS;
    bool solved = !fit->too_few && problem.free_count > 0;
    if (solved) {
        gsl_multifit_nlinear_parameters method = gsl_multifit_nlinear_default_parameters();
        gsl_multifit_nlinear_workspace *work = allocated(gsl_multifit_nlinear_alloc(
            gsl_multifit_nlinear_trust, &method, problem.row_count + 1, problem.free_count));
        solved = solve(&problem, work);
        find_errors(&problem, work);
        fit->misfit = find_misfit(&problem);
        gsl_multifit_nlinear_free(work);
    }
    free(problem.rows);
    free(problem.weights);
    free(problem.lagged);
    return solved;
}
