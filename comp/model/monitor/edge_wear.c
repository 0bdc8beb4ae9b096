// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/monitor/edge_wear.h"

// What is believed at first. Doubts are standard deviations.
#define HARDNESS_DOUBT 0.2 // catalogue constants are off by up to 28%
#define UNKNOWN_FLANK 50.0 // N/mm; an edge that nobody has called new may be worn out
#define NEW_FLANK 20.0     // N/mm; also what an error of MC or of the meter's zero looks like
#define STORED_FLANK 10.0  // N/mm
#define RATE_DOUBT 1.5     // N/mm a second: an abused edge lasts a minute or two

// How things change. A drift is over one second of cutting.
#define HARDNESS_DRIFT 0.001 // along a bar
#define ZERO_DRIFT 0.0005    // share of the load, as the headstock warms
#define GROWTH_DRIFT 0.3     // N/mm
#define RATE_DRIFT 0.02      // N/mm a second, and
#define RATE_CHANGE 0.03     // share of the rate, which rises towards the end
#define BAR_SCATTER 0.05     // between the bars of a batch
#define LEAST_SCATTER 0.005  // that any batch is taken to have
#define SCATTER_BARS 5       // over which the batch's own is learnt
#define BATCH_DRIFT 0.0005   // from one bar to the next
#define HIDDEN_RATE 0.001    // share of the load that wear adds in a second at most
#define UNREST_LASTS 0.5     // s; about what an edge takes to enter a hard band

#define LEAST_ERROR 0.003   // share of the load, so that no block is taken for perfect
#define FIRST_SCATTER 0.005 // likewise, until the meter has shown its own
#define SCATTER_BLOCKS 20   // over which it does
#define SURPRISE 3.0        // standard deviations beyond which something has changed
#define LEAN_BLOCKS 3       // over which errors that go one way add up,
#define LEANING 1.3         // to this many standard deviations
#define SHOWN 3.0           // standard deviations that proven wear allows for
#define CALM 0.5            // s without a surprise before wear counts as proven
#define CLOSE 0.1           // share of the wear within which its doubt does not hold `worn` back
#define PACE 4.0            // times the wear rate, at which proven wear may catch up
#define NEW_TIME 60.0 // s of cutting after which an edge is no longer new, even on its first part

void edge_wear_begin(struct edge_wear *wear, const struct edge_counts *counts)
{
    bool stored = counts->new_load > 0;
    double doubt = stored ? STORED_FLANK : counts->edge > 0 ? NEW_FLANK : UNKNOWN_FLANK;
    *wear = (struct edge_wear){.scatter = square(FIRST_SCATTER),
                               .bar_scatter = square(BAR_SCATTER),
                               .new_time = stored ? INFINITY : 0,
                               .known_hardness = counts->edge > 0 && !stored ? INFINITY : 1,
                               .untried = -1};
    wear_filter_restart(&wear->filter, WEAR_MATERIAL, 1, HARDNESS_DOUBT);
    wear_filter_restart(&wear->filter, WEAR_HARDNESS, 1, HARDNESS_DOUBT);
    wear_filter_widen(&wear->filter, WEAR_HARDNESS, square(BAR_SCATTER));
    wear->filter.covariance[WEAR_HARDNESS][WEAR_MATERIAL] = square(HARDNESS_DOUBT);
    wear->filter.covariance[WEAR_MATERIAL][WEAR_HARDNESS] = square(HARDNESS_DOUBT);
    wear_filter_restart(&wear->filter, WEAR_NEW_FLANK, counts->new_flank, stored ? 0 : doubt);
    wear_filter_restart(&wear->filter, WEAR_GROWTH, counts->flank_wear, stored ? doubt : 0);
    wear_filter_restart(&wear->filter, WEAR_RATE, 0, RATE_DOUBT);
}

void edge_wear_renew(struct edge_wear *wear)
{
    wear_filter_restart(&wear->filter, WEAR_NEW_FLANK, 0, NEW_FLANK);
    wear_filter_restart(&wear->filter, WEAR_GROWTH, 0, 0);
    wear_filter_restart(&wear->filter, WEAR_RATE, 0, RATE_DOUBT);
    wear_filter_widen(&wear->filter, WEAR_HARDNESS, square(BAR_SCATTER));
    wear->tried_wear = wear->age = wear->new_time = wear->blank_time = 0;
    wear->known_hardness = INFINITY;
    wear->tested = false;
    wear->untried = -1;
}

// The bar that is done was one of its batch, or else the first of another. That keeps a hardness
// which rises along every bar from adding up to wear.
void edge_wear_take_blank(struct edge_wear *wear)
{
    static const double over_batch[WEAR_TERMS] = {[WEAR_HARDNESS] = 1, [WEAR_MATERIAL] = -1};
    if (wear->blank_time == 0)
        return;
    struct wear_forecast off = wear_filter_forecast(&wear->filter, over_batch);
    bool other = square(off.value) > square(SURPRISE) * (off.variance + wear->bar_scatter);
    double seen = lesser(square(off.value), square(SURPRISE) * wear->bar_scatter);
    follow(&wear->bar_scatter, greater(seen, square(LEAST_SCATTER)), SCATTER_BARS, 1);
    wear_filter_widen(&wear->filter, WEAR_MATERIAL,
                      other ? square(off.value) : square(BATCH_DRIFT));
    wear_filter_observe(&wear->filter, over_batch, 0, wear->bar_scatter);
    wear->blank_time = 0;
    wear->new_time = INFINITY;
}

static void pass_time(struct edge_wear *wear, double time)
{
    double rate = wear->filter.sizes[WEAR_RATE];
    wear->filter.sizes[WEAR_GROWTH] += rate * time;
    for (int i = 0; i < WEAR_TERMS; i++)
        wear->filter.covariance[WEAR_GROWTH][i] += time * wear->filter.covariance[WEAR_RATE][i];
    for (int i = 0; i < WEAR_TERMS; i++)
        wear->filter.covariance[i][WEAR_GROWTH] += time * wear->filter.covariance[i][WEAR_RATE];
    wear_filter_widen(&wear->filter, WEAR_GROWTH, square(GROWTH_DRIFT) * time);
    wear_filter_widen(&wear->filter, WEAR_RATE,
                      (square(RATE_DRIFT) + square(RATE_CHANGE * rate)) * time);
    // As stock gets harder the feed falls and the load stays, just as if it were the flank's. So a
    // hardness that has begun to move is expected to go on.
    wear_filter_widen(&wear->filter, WEAR_HARDNESS,
                      (square(HARDNESS_DRIFT) + square(wear->unrest)) * time);
    follow(&wear->unrest, 0, UNREST_LASTS, time);
    wear->age += time;
    wear->calm += time;
    wear->blank_time += time;
    wear->untried += wear->untried >= 0 ? time : 0;
}

// A band that the edge enters slowly is never far off in one block, but always the same way.
static bool is_surprise(struct edge_wear *wear, double deviations)
{
    follow(&wear->lean, clamp(deviations, -SURPRISE, SURPRISE), LEAN_BLOCKS, 1);
    return fabs(deviations) > SURPRISE ||
           (fabs(wear->lean) > LEANING && wear->lean * deviations > 0);
}

// From one block to the next, so that a drift does not count. A jump counts as little.
static void follow_scatter(struct edge_wear *wear, double error)
{
    double usual = greater(wear->scatter, square(LEAST_ERROR));
    double seen = lesser(square(error - wear->last_error) / 2, square(SURPRISE) * usual);
    follow(&wear->scatter, seen, SCATTER_BLOCKS, 1);
    wear->last_error = error;
}

static double proven_wear(const struct edge_wear *wear, const struct edge_counts *counts)
{
    double likely = edge_wear_likely(wear, counts);
    return likely - SHOWN * greater(edge_wear_doubt(wear, counts) - CLOSE * likely, 0);
}

static void note_new_edge(struct edge_wear *wear, struct edge_counts *counts,
                          const struct edge_block *block)
{
    const struct edge_torques *mean = &block->mean;
    counts->new_flank = wear->filter.sizes[WEAR_NEW_FLANK];
    if ((wear->new_time < NEW_TIME && !block->on_trial) || counts->new_load == 0) {
        double weight = block->time / (1 + square(mean->unsure / (LEAST_ERROR * mean->measured)));
        double load = greater(mean->measured / mean->flank - counts->flank_wear, 1);
        wear->new_time = counts->new_load > 0 ? wear->new_time : 0;
        follow(&counts->new_load, load, wear->new_time, weight);
        wear->new_time += weight;
    }
}

// Only steady wear is counted as it comes. A jump must wait for two trials, or else last.
static void count_wear(const struct edge_wear *wear, struct edge_counts *counts, double time)
{
    double rate = greater(wear->filter.sizes[WEAR_RATE] / counts->new_load, HIDDEN_RATE);
    double steady = wear->calm > CALM ? PACE * rate * time : 0;
    double likely = edge_wear_likely(wear, counts);
    double proven = lesser(proven_wear(wear, counts), counts->sure_wear + steady);
    counts->sure_wear =
        clamp(counts->sure_wear, proven, likely + SHOWN * edge_wear_doubt(wear, counts));
    double told = greater(edge_counts_wear(counts) + steady, counts->sure_wear);
    counts->flank_wear = lesser(likely, told) * counts->new_load;
}

void edge_wear_end_trial(struct edge_wear *wear, struct edge_counts *counts, double duration)
{
    double proven = proven_wear(wear, counts);
    counts->sure_wear = greater(lesser(proven, wear->tried_wear), counts->sure_wear);
    wear->tried_wear = proven;
    wear->trial_time = duration;
    wear->untried = 0;
}

// The meter's errors in this block, beside its noise.
static void follow_meter(struct edge_wear *wear, const struct edge_block *block)
{
    const struct edge_torques *mean = &block->mean;
    if (block->after_air || wear->age == 0)
        wear_filter_restart(&wear->filter, WEAR_ZERO, 0, mean->zero);
    wear_filter_widen(&wear->filter, WEAR_ZERO, square(ZERO_DRIFT * mean->measured) * block->time);
    wear->filter.sizes[WEAR_ZERO] -= block->zero_moved;
    if (block->drag_is_new || wear->age == 0)
        wear_filter_restart(&wear->filter, WEAR_DRAG, 0, block->drag_doubt);
}

// Any difference from the last bar is this bar's. And in a bar that is a little off size, each
// depth of cut has a hardness of its own.
static void follow_stock(struct edge_wear *wear, const struct edge_block *block)
{
    bool new_bar = wear->blank_time == 0 && wear->age > 0;
    double change = new_bar ? HARDNESS_DOUBT : block->reshaped;
    wear_filter_widen(&wear->filter, WEAR_HARDNESS, square(change));
    wear->tested &= change == 0;
    wear->flank_worth = block->mean.chip / block->mean.flank;
}

// A sudden change goes to the hardness, which is likeliest.
static void observe(struct edge_wear *wear, const struct edge_torques *mean,
                    const double weights[WEAR_TERMS], double torque)
{
    double noise = greater(greater(wear->scatter, square(LEAST_ERROR)) * square(mean->measured),
                           square(mean->noise));
    double variance = noise + square(mean->unsure);
    struct wear_forecast expected = wear_filter_forecast(&wear->filter, weights);
    double error = torque - expected.value;
    if (is_surprise(wear, error / sqrt(expected.variance + variance))) {
        wear_filter_widen(&wear->filter, WEAR_HARDNESS, square(SURPRISE * error / mean->chip));
        wear->unrest = greater(fabs(error / mean->chip), wear->unrest);
        wear->calm = 0;
        wear->tested = false;
    } else if (variance < 2 * noise) {
        follow_scatter(wear, error / mean->measured);
    }
    wear_filter_observe(&wear->filter, weights, torque, variance);
    // Wear does not heal.
    wear_filter_keep_positive(&wear->filter, WEAR_RATE);
    wear_filter_keep_positive(&wear->filter, WEAR_GROWTH);
}

void edge_wear_learn(struct edge_wear *wear, struct edge_counts *counts,
                     const struct edge_block *block, double stated_flank)
{
    const struct edge_torques *mean = &block->mean;
    const double weights[WEAR_TERMS] = {[WEAR_HARDNESS] = mean->chip,
                                        [WEAR_NEW_FLANK] = mean->flank,
                                        [WEAR_GROWTH] = mean->flank,
                                        [WEAR_ZERO] = 1,
                                        [WEAR_DRAG] = block->drag_share};
    follow_meter(wear, block);
    follow_stock(wear, block);
    // What was cut before the first block may have been cut by the edge before.
    double time =
        wear->age == 0 ? lesser(block->cut_time, counts->minutes * MINUTE) : block->cut_time;
    pass_time(wear, greater(time, block->time));
    observe(wear, mean, weights, mean->measured - stated_flank * mean->flank);
    // Wild inputs can overflow the filter: go back to what was last counted.
    struct wear_forecast after = wear_filter_forecast(&wear->filter, weights);
    if (usable(after.value + sqrt(after.variance) + mean->measured / mean->flank)) {
        note_new_edge(wear, counts, block);
        count_wear(wear, counts, time);
    } else {
        edge_wear_begin(wear, counts);
    }
}

double edge_wear_doubt(const struct edge_wear *wear, const struct edge_counts *counts)
{
    double variance = greater(wear->filter.covariance[WEAR_GROWTH][WEAR_GROWTH], 0);
    return counts->new_load > 0 ? sqrt(variance) / counts->new_load : 0;
}

double edge_wear_likely(const struct edge_wear *wear, const struct edge_counts *counts)
{
    return counts->new_load > 0 ? greater(wear->filter.sizes[WEAR_GROWTH], 0) / counts->new_load
                                : 0;
}
