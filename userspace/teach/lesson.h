// SPDX-License-Identifier: GPL-2.0-or-later
// What a trial cut determines, and what it does not.
#ifndef CUPCUT_TEACH_LESSON_H
#define CUPCUT_TEACH_LESSON_H

#include "teach/trial.h"

struct lesson {
    struct finding kc, mc, flank, idle, lag, rolling, balance;
    struct finding drag; // N m in the cup's bearing
    bool flank_held;     // the others were fitted with `flank` as given, or else with the setup's
    double kc_scatter;   // the share of KC that a longer cut would settle: one standard error
    double misfit;       // as in struct meter_fit; NAN if there was no fit
};

// Changes only what the samples expect.
void lesson_learn(struct lesson *lesson, struct trial *trial);

#endif
