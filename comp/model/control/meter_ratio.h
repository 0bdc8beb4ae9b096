// SPDX-License-Identifier: GPL-2.0-or-later
// How much harder the stock is than the constants say; load_ratio.c finds it.
//
// The model's load is lagged as the meter lags, so that a change of feed shows in both alike and
// leaves their ratio alone. There is thus no feedback loop to tune.
#ifndef CUPCUT_MODEL_CONTROL_METER_RATIO_H
#define CUPCUT_MODEL_CONTROL_METER_RATIO_H

#include "model/control/meter_response.h"

// The meter beside the model, smoothed alike, in the meter's unit.
struct meter_comparison {
    double excess;           // the reading over what it would be in air
    double base_doubt;       // standard deviation of that, from the drag and the run-up
    double doubt;            // and from the noise too
    double lag_doubt;        // standard deviation of `model`
    struct load_range model; // what the model's load adds to the reading
    double unsure;           // how much of that may be missing because the cut is changing
};

struct load_ratio {
    double ratio;     // true load over modelled load
    double caution;   // the least ratio to plan with; 0 once the meter has shown the true one
    double shortfall; // share by which the last two blocks were both under the model
    struct ratio_block {
        double time;                 // s
        struct meter_comparison sum; // over that time
    } block;
    double last_floor, last_ceiling; // the ratios that the block before allowed; 0: it said nothing
};

// What a sample is judged with.
struct ratio_terms {
    double span;          // s that it stands for
    double lag, interval; // s: the meter's
    double scatter;       // its standard deviation
    double full;          // the load at the nearest limit
    double least;         // MIN_LOAD_RATIO
    bool fresh;           // the reading has changed, which shows that the meter is still alive
    bool engages_at_once; // the whole edge begins to cut together
};

void load_ratio_restart(struct load_ratio *ratio);

// For a sample of a sound meter, in a cut.
void load_ratio_compare(struct load_ratio *ratio, const struct meter_comparison *now,
                        const struct ratio_terms *terms);
// For any other sample.
void load_ratio_pass_over(struct load_ratio *ratio, bool suspect, double least);

// What to scale the model by in planning the feed.
double load_ratio_scale(const struct load_ratio *ratio);

#endif
