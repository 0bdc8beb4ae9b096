// SPDX-License-Identifier: GPL-2.0-or-later
// Sums the odds of all ordinary bars into the likely one, and the cut that must be feared.
#ifndef CUPCUT_MODEL_MONITOR_BAR_VERDICT_H
#define CUPCUT_MODEL_MONITOR_BAR_VERDICT_H

#include "model/base/moments.h"
#include "model/monitor/bar_odds.h"

// Sums over the candidates, each by its odds.
struct bar_tally {
    double negligible; // odds for which the feed is not held back
    bool off_size;     // the bar is taken not to be as stated
    double as_stated, unexplained;
    struct moments oversize, overhang, oversize_alone, overhang_alone;
    double feared_load, feared_chip; // of their high powers
    double share_ahead, lagged, rise, hardness;
};

struct bar_verdict {
    double odds;                 // of all candidates
    double as_stated;            // the chance that the bar is
    double unexplained;          // and that no ordinary bar accounts for what the sensors show
    struct bar_size size, doubt; // the mean and the standard deviation
    struct bar_size alone;       // what would explain the cup's start if the other were as stated
    double hardness;             // load over the model's
    double doubling;             // mm of oversize that would double the load
    double share_ahead;          // of the largest bar's cut there
    struct demand feared;        // to hold the feed to
};

// For a sweep that follows `last`, which is NULL if the tool has only just set out.
struct bar_tally bar_tally_begin(const struct bar_verdict *last, bool off_size);
// `ahead` is the row's cut at the place that the feed is set for.
void bar_tally_add(struct bar_tally *tally, const struct bar_row *row,
                   const struct row_findings *found, const struct cut_shares *ahead);
// `largest` is what the largest bar demands there.
struct bar_verdict bar_tally_conclude(const struct bar_tally *tally, const struct demand *largest);

#endif
