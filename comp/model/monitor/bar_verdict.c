// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/monitor/bar_verdict.h"

// Chances.
#define USUAL_PRIOR 1e-3 // with which a candidate begins
#define NEGLIGIBLE 5e-5

// The feed is held to the 32nd root of the mean of the loads' 32nd powers. A load that is certain
// then counts in full; one in ten may pass the limit by 7%, and one in a hundred by 15%. A chip is
// at its thickest from the first touch, when no one candidate is likely yet, so it takes the 64th.
static double high_power(double value)
{
    return square(square(square(square(square(value)))));
}

static double high_root(double value)
{
    return sqrt(sqrt(sqrt(sqrt(sqrt(value)))));
}

struct bar_tally bar_tally_begin(const struct bar_verdict *last, bool off_size)
{
    return (struct bar_tally){.negligible = last ? NEGLIGIBLE * last->odds : 0,
                              .off_size = off_size};
}

static double at_high_spot(const float *shares, int size, bool runout)
{
    return greater(shares[size], runout ? shares[size + RUNOUT_SIZES] * (1 / RUNOUT_PEAK) : 0);
}

static void fear(struct bar_tally *tally, const struct row_findings *found,
                 const struct cut_shares *ahead, int size, double odds)
{
    // While the bar is taken to be as stated, that is the look-ahead's care.
    if (odds <= 0 || (is_stated_size(found, size) && !tally->off_size))
        return;
    double load = at_high_spot(ahead->torque, size, tally->off_size);
    double chip = at_high_spot(ahead->chip, size, tally->off_size);
    tally->feared_load += odds * high_power(load * greater(found->feared[size], 0));
    tally->feared_chip += odds * square(high_power(chip));
}

// The odds if the cup is right, and the stated bar no likelier than another.
static double by_cup_alone(const struct bar_row *row, const struct row_findings *found, int size)
{
    return square(found->cup_fit[size]) * lesser(row->prior[size], USUAL_PRIOR);
}

void bar_tally_add(struct bar_tally *tally, const struct bar_row *row,
                   const struct row_findings *found, const struct cut_shares *ahead)
{
    // A wild reading lowers all the odds together, and must not make every bar negligible.
    double negligible = tally->negligible * lesser(row->total / (found->total_before + 1e-300), 1);
    struct moments oversize = {0};
    for (int size = 0; size < CANDIDATES; size++) {
        double odds = row->odds[size];
        moments_add(&oversize, odds, bar_oversize(size));
        tally->as_stated += is_stated_size(found, size) ? odds : 0;
        tally->unexplained += odds * (1 - found->explained[size]);
        tally->share_ahead += odds * ahead->torque[size];
        tally->lagged += odds * row->lagged[size];
        tally->rise += odds * found->rise[size];
        tally->hardness += odds * found->hardness[size];
        fear(tally, found, ahead, size, odds - negligible);
    }
    moments_join(&tally->oversize, oversize);
    moments_add(&tally->overhang, row->total, found->place.face);
    moments_add(&tally->overhang_alone, by_cup_alone(row, found, STATED_SIZE), found->place.face);

    for (int size = 0; size < CANDIDATES && found->place.face == 0; size++)
        moments_add(&tally->oversize_alone, by_cup_alone(row, found, size), bar_oversize(size));
}

struct bar_verdict bar_tally_conclude(const struct bar_tally *tally, const struct demand *largest)
{
    double odds = tally->oversize.weight + 1e-300;
    return (struct bar_verdict){
        .odds = odds,
        .as_stated = tally->as_stated / odds,
        .unexplained = tally->unexplained / odds,
        .size = {moments_mean(tally->oversize), moments_mean(tally->overhang)},
        .doubt = {sqrt(moments_variance(tally->oversize)), sqrt(moments_variance(tally->overhang))},
        .alone = {moments_mean(tally->oversize_alone), moments_mean(tally->overhang_alone)},
        .hardness = tally->hardness / odds,
        .doubling = SIZE_STEP * tally->lagged / (tally->rise + 1e-300),
        .share_ahead = tally->share_ahead / odds,
        .feared = demand_scaled(largest, high_root(tally->feared_load / odds),
                                sqrt(high_root(tally->feared_chip / odds)))};
}
