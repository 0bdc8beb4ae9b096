// SPDX-License-Identifier: GPL-2.0-or-later
// Kienzle's law, fitted to measured cuts.
#ifndef CUPCUT_FIT_FORCE_LAW_H
#define CUPCUT_FIT_FORCE_LAW_H

#include "fit/plane.h"

// NAN: the cuts do not determine it.
struct fitted_value {
    double value, uncertainty; // one standard error
};

struct force_law {
    struct fitted_value kc, mc, speed_exponent, thrust_ratio, flank_load;
    double rms_error, worst_error; // as fractions of the measured force
};

// Least squares. Returns NULL, or why there is no law and how to mend that.
const char *force_law_fit(const struct measured_cut *cuts, size_t count, struct force_law *law);

#endif
