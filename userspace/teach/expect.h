// SPDX-License-Identifier: GPL-2.0-or-later
// The loads and the cup's speed that the force law gives for each sample of a trial cut.
#ifndef CUPCUT_TEACH_EXPECT_H
#define CUPCUT_TEACH_EXPECT_H

#include "teach/trial.h"

// A cup may be off its balance for two reasons. Drag in its bearing makes it slip, which costs
// power. An error of the theory only changes the speed at which it rolls freely, which costs none.
struct constants {
    double kc, mc, flank;
    double drag;  // N m
    double pace;  // the speed of free rolling, over the balance: BALANCE_FACTOR
    bool erratic; // the cup's speed follows neither, and is taken as it was measured
};

// Fills in each sample's `expected`.
void trial_expect(struct trial *trial, const struct constants *constants);

#endif
