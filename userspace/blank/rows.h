// SPDX-License-Identifier: GPL-2.0-or-later
// A blank's outline, sampled into the cells that the module reads.
#ifndef CUPCUT_BLANK_ROWS_H
#define CUPCUT_BLANK_ROWS_H

#include <stdbool.h>
#include <stddef.h>

#include "model/base/blank_profile.h"

// Straight lines join the rows, which run either way along Z; a repeated z is a shoulder. The
// blank gets serial 1. False, with `blank` as it was, if blank_rows_problem() finds one.
bool blank_from_rows(const double *z_mm, const double *diameter_mm, size_t count,
                     struct blank *blank);

// The same with the diameter of a bore in each row, 0 where the blank is solid. `bore_mm` may be
// NULL.
bool blank_from_bored_rows(const double *z_mm, const double *diameter_mm, const double *bore_mm,
                           size_t count, struct blank *blank);

// Why the rows are no blank and how to mend it, with `*row` the one to blame; or NULL.
const char *blank_rows_problem(const double *z_mm, const double *diameter_mm, const double *bore_mm,
                               size_t count, size_t *row);

#endif
