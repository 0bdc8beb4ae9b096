// SPDX-License-Identifier: GPL-2.0-or-later
// The cup's speed in steady cutting, parted into free rolling and the slip that drag causes.
#ifndef CUPCUT_TEACH_ROLLING_FIT_H
#define CUPCUT_TEACH_ROLLING_FIT_H

#include "teach/trial.h"

struct rolling_fit {
    struct finding factor; // ROLLING_FACTOR
    struct finding pace;   // BALANCE_FACTOR
    struct finding drag;   // N m; if it is undetermined, the factors take it to be 0
    bool erratic;          // as in struct constants
};

struct rolling_fit rolling_fit(const struct trial *trial);

static inline struct rolling_fit rolling_undetermined(const char *obstacle)
{
    return (struct rolling_fit){undetermined(obstacle), undetermined(obstacle),
                                undetermined(obstacle), false};
}

#endif
