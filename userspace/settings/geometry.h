// SPDX-License-Identifier: GPL-2.0-or-later
// What follows from a cup's geometry alone, before any cut is known.
#ifndef CUPCUT_SETTINGS_GEOMETRY_H
#define CUPCUT_SETTINGS_GEOMETRY_H

#include "model/cutting/cutter.h"

// Sphere: the cup's turns per spindle turn at balance, in a typical finishing cut.
double sphere_balance(const struct cutter *cup);

// Turning: degrees by which the working rake at the end of the arc exceeds that at the tip.
// The finished diameter and the depth of cut are in mm.
double rake_drift(const struct cutter *cup, double diameter, double depth);

#endif
