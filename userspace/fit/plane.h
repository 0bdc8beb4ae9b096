// SPDX-License-Identifier: GPL-2.0-or-later
// Measured cuts as points in logarithms, where Kienzle's law is a plane:
//   ln(load) = ln(KC) + (1 - MC) ln(chip) + SPEED_EXPONENT ln(speed / 100)
#ifndef CUPCUT_FIT_PLANE_H
#define CUPCUT_FIT_PLANE_H

#include <gsl/gsl_matrix.h>
#include <stdbool.h>

struct measured_cut {
    double chip;         // mm
    double speed;        // m/min
    double load;         // N per mm of width, as it would be at zero rake
    double thrust_ratio; // NAN: not measured
    double rake_factor;  // the measured force over that at zero rake
    int line;
};

enum { TERM_KC, TERM_CHIP, TERM_SPEED, TERMS };

struct plane {
    gsl_matrix *all_terms;
    gsl_matrix_view terms; // those that the cuts determine
    gsl_vector *loads, *slopes, *residuals;
    gsl_matrix *covariance;
};

// What SPEED_EXPONENT multiplies, for a speed in m/min.
double plane_speed_term(double speed);

struct plane plane_new(const struct measured_cut *cuts, size_t count);
void plane_free(struct plane *plane);

// Returns NULL, or why the cuts determine no plane and how to mend that.
const char *plane_problem(const struct plane *plane);

// Least squares. Sets the slopes, their covariance and the residuals.
bool plane_solve(struct plane *plane);

#endif
