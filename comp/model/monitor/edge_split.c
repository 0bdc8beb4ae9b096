// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/monitor/edge_split.h"

#define WORN_OUT 200.0 // N/mm; a land of 0.3 mm bears less, so no more is feared to come at once
#define FEARED 1.0     // standard deviations of the flank load that MAX_FORCE allows for
#define SHOWN 2.0      // and beyond which it goes into the model
#define STILL_NEW 10.0 // s of cutting in which an edge's load is all taken to be the stock's
#define SOFTENING 1.5  // s; the end of a bar that is out of place reads soft for less

static const double whole_flank[WEAR_TERMS] = {[WEAR_NEW_FLANK] = 1, [WEAR_GROWTH] = 1};

// The likely split, with the flank load moved by so many N/mm.
static struct load_split moved_by(const struct edge_wear *wear, const struct wear_forecast *flank,
                                  double more)
{
    double slope = flank->covariances[WEAR_HARDNESS] / (flank->variance + 1e-9);
    return (struct load_split){wear->filter.sizes[WEAR_HARDNESS] + slope * more,
                               flank->value + more};
}

// No new flank bears less than nothing. That is an error of MC, and must not cancel later wear.
static double proven_hardness(const struct edge_wear *wear)
{
    struct wear_forecast flank = wear_filter_forecast(&wear->filter, whole_flank);
    return moved_by(wear, &flank, greater(FEARED * sqrt(flank.variance), -flank.value)).hardness;
}

// It rises only on the evidence of a trial. A bar that has been sized by the meter has shown
// nothing of how soft it is.
void edge_split_follow(struct edge_wear *wear, const struct edge_block *block)
{
    double hardness = greater(wear->filter.sizes[WEAR_HARDNESS], block->sized ? 1 : 0);
    if (isinf(wear->known_hardness))
        wear->known_hardness = hardness;
    else if (wear->tested)
        wear->known_hardness =
            greater(proven_hardness(wear), lesser(wear->known_hardness, wear->untested_hardness));
    else if (hardness < wear->known_hardness)
        follow(&wear->known_hardness, hardness, SOFTENING, block->time);
}

// With no steady cut so far, only the hardness from before is left to go by.
void edge_split_note_use(struct edge_wear *wear, const struct edge_counts *counts)
{
    if (isinf(wear->known_hardness) && counts->minutes * MINUTE > STILL_NEW)
        wear->known_hardness = greater(wear->filter.sizes[WEAR_HARDNESS], 1);
}

// Whatever has not been shown to be the stock's may be the flank's.
static double hidden_flank(const struct edge_wear *wear, double hardness, double flank_worth)
{
    double rise = hardness - wear->known_hardness;
    return rise > 0 ? lesser(rise * flank_worth, WORN_OUT) : 0;
}

// The filter has put sudden rises down to the hardness, which is likeliest. Now they may be traded.
void edge_split_open(struct edge_wear *wear)
{
    double hidden = hidden_flank(wear, wear->filter.sizes[WEAR_HARDNESS], wear->flank_worth);
    double known = wear_filter_forecast(&wear->filter, whole_flank).variance;
    double variance = greater(square(hidden) - known, 0), trade = 1 / (wear->flank_worth + 1e-9);
    wear_filter_widen(&wear->filter, WEAR_GROWTH, variance);
    wear_filter_widen(&wear->filter, WEAR_HARDNESS, variance * square(trade));
    wear->filter.covariance[WEAR_GROWTH][WEAR_HARDNESS] -= variance * trade;
    wear->filter.covariance[WEAR_HARDNESS][WEAR_GROWTH] -= variance * trade;
    wear->tested = true;
    wear->untested_hardness = wear->known_hardness;
}

struct load_split edge_split_shown(const struct edge_wear *wear)
{
    struct wear_forecast flank = wear_filter_forecast(&wear->filter, whole_flank);
    // None up to SHOWN standard deviations, and all from half as many again. Wear that is left
    // out of the model for long is taken for a thick bar.
    double shown = 3 * (flank.value - SHOWN * sqrt(flank.variance));
    return moved_by(wear, &flank, greater(lesser(shown, flank.value), 0) - flank.value);
}

struct load_split edge_split_feared(const struct edge_wear *wear, double flank_worth,
                                    double least_load)
{
    double flank = wear_filter_forecast(&wear->filter, whole_flank).value;
    double hardness = greater(wear->filter.sizes[WEAR_HARDNESS], least_load - flank / flank_worth);
    double hidden = hidden_flank(wear, hardness, flank_worth);
    return (struct load_split){hardness - hidden / flank_worth, flank + hidden};
}

double edge_split_untestable(const struct edge_wear *wear, const struct edge_load *load)
{
    const double weights[WEAR_TERMS] = {[WEAR_ZERO] = 1, [WEAR_DRAG] = load->drag_share};
    return FEARED * sqrt(wear_filter_forecast(&wear->filter, weights).variance) /
           (load->now.flank + 1e-9);
}
