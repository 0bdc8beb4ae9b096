// SPDX-License-Identifier: GPL-2.0-or-later
// Kienzle's law, fitted to measured cuts. In logarithms it is a plane:
//   ln(load) = ln(KC) + (1 - MC) ln(chip) + SPEED_EXPONENT ln(speed / 100)
#ifndef CUPCUT_FIT_FORCE_LAW_H
#define CUPCUT_FIT_FORCE_LAW_H

#include <stdbool.h>
#include <stddef.h>

struct measured_cut {
    double chip;         // mm
    double speed;        // m/min
    double load;         // N per mm of width, as it would be at zero rake
    double thrust_ratio; // NAN: not measured
    int line;
};

// NAN: the cuts do not determine it.
struct current_cut {
    double value, uncertainty; // one standard error
};

struct force_law {
    struct current_cut kc, mc, speed_exponent, thrust_ratio;
    double rms_error, worst_error; // as fractions of the measured force
};

// Least squares. Returns NULL, or why there is no law and how to mend that.
const char *force_law_fit(const struct measured_cut *cuts, size_t count, struct force_law *law);

// Finds the cuts that stray from the law that the rest follow: `strays` gets the measured force
// over that law's for them, and 0 for the others. For cuts that force_law_fit() has accepted.
void force_law_strays(const struct measured_cut *cuts, size_t count, double *strays);

#endif
