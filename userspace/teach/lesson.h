// SPDX-License-Identifier: GPL-2.0-or-later
// What a trial cut determines, and what it does not.
#ifndef CUPCUT_TEACH_LESSON_H
#define CUPCUT_TEACH_LESSON_H

#include "teach/trial.h"

struct lesson {
    struct finding kc, mc, idle, lag, rolling;
    double misfit; // as in struct meter_fit; NAN if there was no fit
};

void lesson_learn(struct lesson *lesson, const struct trial *trial);

#endif
