// SPDX-License-Identifier: GPL-2.0-or-later
// Measured cuts that disagree with the rest, such as one with a mistyped force.
#ifndef CUPCUT_FIT_STRAYS_H
#define CUPCUT_FIT_STRAYS_H

#include "fit/plane.h"

// Finds the cuts that stray from the law that the rest follow: `strays` gets the measured force
// over that law's for them, and 0 for the others. For cuts that force_law_fit() has accepted.
void force_law_strays(const struct measured_cut *cuts, size_t count, double *strays);

#endif
