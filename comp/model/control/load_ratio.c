// SPDX-License-Identifier: GPL-2.0-or-later
// The ratio rises at once to what the reading proves. It falls only on two blocks of readings that
// agree, which a dying meter never gives.
#include "model/control/meter_ratio.h"

#define LEAST_CAUTION 1.2   // catalogue constants read low
#define MOST_CAUTION 1.5    // what one hard blank may hand on to the next
#define MOST_RATIO 20.0     // at the default MIN_OVERRIDE, more could change nothing
#define NO_CUT 0.3          // no stock is this much softer than its constants: the bar is not there
#define LIGHT 0.05          // share of the full load under which the meter says too little
#define METER_ERROR 0.015   // no meter is truer
#define ERROR_FADES 0.2     // share of a ratio's excess over 1 by which that allowance shrinks
#define AGREE 0.1           // share by which two blocks may differ
#define SHORTEST_BLOCK 0.04 // s; any less, and a dying meter has hardly begun to fall
#define LONGEST_BLOCK 0.6   // s that noise may add up to; more, and a hard band is left too late
#define BLOCK_NOISE 0.01    // share of the load that hardly moves the feed
#define EARLY 0.2           // share of the interval by which a reading may come early
#define WHOLE 0.9           // share of the modelled load that only the whole edge can take

void load_ratio_restart(struct load_ratio *ratio)
{
    double caution = clamp(greater(ratio->ratio, ratio->caution), LEAST_CAUTION, MOST_CAUTION);
    *ratio = (struct load_ratio){.ratio = 1, .caution = caution};
}

double load_ratio_scale(const struct load_ratio *ratio)
{
    // A ratio within the meter's error of 1 leaves the feed at rest. The allowance fades out
    // slowly, or it would magnify the noise.
    double allowed = clamp(2 * METER_ERROR - ERROR_FADES * (ratio->ratio - 1), 0, METER_ERROR);
    return greater(lesser(ratio->ratio, greater(1, ratio->ratio - allowed)), ratio->caution);
}

static void raise_to(struct load_ratio *ratio, double proven)
{
    ratio->ratio = greater(lesser(proven, MOST_RATIO), ratio->ratio);
}

// A light load is at the mercy of small errors, and leaves time to wait for a block.
static void raise_at_once(struct load_ratio *ratio, const struct meter_comparison *now, double full)
{
    double proven = now->excess - METER_SURE * now->doubt - LIGHT * greater(full - now->excess, 0);
    double model = now->model.most + METER_SURE * now->lag_doubt;
    raise_to(ratio, proven / greater(model, LIGHT * full / ratio->ratio));
}

// The model's load that a block's reading is set against; 0 if it says nothing of the stock.
static double modelled(const struct meter_comparison *sum, bool engages_at_once)
{
    double likely = sum->model.likely;
    if (!engages_at_once)
        return sum->excess > NO_CUT * likely ? likely - sum->unsure / 2 - sum->lag_doubt : 0;
    // Where the model expects all or nothing, the whole load settles it and a part does not.
    bool sure = sum->model.least > WHOLE * likely;
    return sum->excess > (sure ? NO_CUT : WHOLE) * likely ? likely - sum->lag_doubt : 0;
}

// `doubt` is the share by which the ceiling may still be too low, in a cut that is changing.
static void take_agreement(struct load_ratio *ratio, double floor, double ceiling, double doubt,
                           const struct ratio_terms *terms)
{
    double highest = ceiling * (1 + doubt);
    raise_to(ratio, floor);
    // A reading that stands still under a steady load confirms the model but cannot lower it.
    if (terms->fresh) {
        ratio->ratio = lesser(ratio->ratio, highest);
        ratio->shortfall = greater(1 - highest, 0);
    }
    // Caution ends in one step. By degrees, it would saw against the look-ahead's falling feed.
    if (ratio->caution > 0 && highest < greater((1 + AGREE) * ratio->ratio, ratio->caution)) {
        ratio->caution = 0;
        raise_to(ratio, ceiling);
    }
}

static void judge_block(struct load_ratio *ratio, const struct ratio_terms *terms)
{
    const struct meter_comparison *sum = &ratio->block.sum;
    double floor_before = ratio->last_floor, ceiling_before = ratio->last_ceiling;
    double model = modelled(sum, terms->engages_at_once);
    ratio->last_floor = ratio->last_ceiling = ratio->shortfall = 0;
    // By the scaled model, or a ratio that is far too high would keep the cut too light to mend it.
    if (model * greater(ratio->ratio, 1) <= LIGHT * terms->full * ratio->block.time)
        return;
    ratio->last_floor = sum->excess / sum->model.most;
    ratio->last_ceiling = sum->excess / model;
    if (fabs(ratio->last_ceiling - ceiling_before) < AGREE * ratio->last_ceiling)
        take_agreement(ratio, lesser(ratio->last_floor, floor_before),
                       greater(ratio->last_ceiling, ceiling_before),
                       (sum->unsure / 2 + sum->lag_doubt) / model, terms);
}

// s. It holds two readings and enough to average their noise out, but one will do to end the
// caution.
static double block_length(const struct load_ratio *ratio, const struct meter_comparison *now,
                           const struct ratio_terms *terms)
{
    double shortest = greater(SHORTEST_BLOCK + terms->lag / 2, (1 - EARLY) * terms->interval);
    if (ratio->caution > 0)
        return shortest;
    double readings = square(terms->scatter / (BLOCK_NOISE * now->excess));
    return greater(greater(lesser(readings * terms->span, LONGEST_BLOCK), shortest),
                   (2 - EARLY) * terms->interval);
}

void load_ratio_compare(struct load_ratio *ratio, const struct meter_comparison *now,
                        const struct ratio_terms *terms)
{
    raise_at_once(ratio, now, terms->full);
    struct ratio_block *block = &ratio->block;
    block->time += terms->span;
    block->sum.excess += now->excess * terms->span;

    block->sum.lag_doubt += now->lag_doubt * terms->span;
    block->sum.unsure += now->unsure * terms->span;
    block->sum.model.least += now->model.least * terms->span;
    block->sum.model.likely += now->model.likely * terms->span;
    block->sum.model.most += now->model.most * terms->span;
    // A block ends on a fresh reading if one comes.
    if (block->time >= (terms->fresh ? 1 : 2) * block_length(ratio, now, terms)) {
        judge_block(ratio, terms);
        *block = (struct ratio_block){0};
    }
    ratio->ratio = greater(ratio->ratio, terms->least);
}

void load_ratio_pass_over(struct load_ratio *ratio, bool suspect, double least)
{
    ratio->block = (struct ratio_block){0};
    ratio->last_floor = ratio->last_ceiling = ratio->shortfall = 0;
    ratio->ratio = greater(ratio->ratio, suspect ? greater(least, 1) : least);
}
