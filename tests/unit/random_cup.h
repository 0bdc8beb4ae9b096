// SPDX-License-Identifier: GPL-2.0-or-later
// Seeded valid setups for property tests.
#ifndef CUPCUT_TESTS_RANDOM_CUP_H
#define CUPCUT_TESTS_RANDOM_CUP_H

#include "steady/steady.h"

void random_seed(int seed);
double random_between(double low, double high);

// A cup that can cut and roll, and a cut for it.
void random_cut(enum scheme scheme, struct cutter *cup, struct steady_job *job);

#endif
