// SPDX-License-Identifier: GPL-2.0-or-later
// Each trial runs the rig's job of that seed, and prints one row of CSV under its heading.
#ifndef CUPCUT_STOPS_STOPS_H
#define CUPCUT_STOPS_STOPS_H

#include "rig/lathe.h"

// The job without CHIP_BREAK, with it, and with it and a cup that seizes.
extern const char chips_heading[];
void chips_trial(int seed);
// The same on a bar that is not as stated.
void rough_chips_trial(int seed);

// A part made with several tools, which a fault interrupts at one place after another.
extern const char faults_heading[];
void faults_trial(int seed);

#endif
