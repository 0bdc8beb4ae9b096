// SPDX-License-Identifier: GPL-2.0-or-later
// Kienzle's law with a load on the flank, fitted to the cutting force and the thrust together. For
// each mm of width, with the chip's own load c:
//   force = c + FLANK_FRICTION FLANK_LOAD        thrust = THRUST_RATIO c + FLANK_LOAD
#ifndef CUPCUT_FIT_FLANK_LAW_H
#define CUPCUT_FIT_FLANK_LAW_H

#include "fit/force_law.h"

// Starts from the `law` that force_law_fit() has given, and replaces it. Returns NULL, or why there
// is no law and how to mend that.
const char *flank_law_fit(const struct measured_cut *cuts, size_t count, double friction,
                          struct force_law *law);

// Leaves only the chip's part of each cut's load, which should follow the plain law.
void flank_law_take_off(struct measured_cut *cuts, size_t count, const struct force_law *law,
                        double friction);

#endif
