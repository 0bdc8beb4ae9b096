// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/monitor/edge_wear.h"

// What is believed at first. Doubts are standard deviations.
#define HARDNESS_DOUBT 0.2 // catalogue constants are off by up to 28%
#define UNKNOWN_FLANK 50.0 // N/mm; an edge that nobody has called new may be worn out
#define NEW_FLANK 20.0     // N/mm; also what an error of MC or of the meter's zero looks like
#define STORED_FLANK 10.0  // N/mm
#define RATE_DOUBT 0.7     // N/mm a second: an abused edge lasts a minute or two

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
#define FEARED 2.0          // and that MAX_FORCE allows for
#define SHOWN 3.0           // and by which a flank load must stand out to go into the model
#define CALM 0.5            // s without a surprise before wear counts as proven
#define CLOSE 0.1           // share of the wear within which its doubt does not hold `worn` back
#define PACE 4.0            // times the wear rate, at which proven wear may catch up
#define NEW_TIME 60.0 // s of cutting after which an edge is no longer new, even on its first part

static void restart_term(struct edge_wear *wear, enum wear_term term, double size, double doubt)
{
    for (int i = 0; i < WEAR_TERMS; i++)
        wear->covariance[term][i] = wear->covariance[i][term] = 0;
    wear->covariance[term][term] = square(doubt);
    wear->sizes[term] = size;
}

static void widen(struct edge_wear *wear, enum wear_term term, double variance)
{
    wear->covariance[term][term] += variance;
}

void edge_wear_begin(struct edge_wear *wear, const struct edge_counts *counts)
{
    bool stored = counts->new_load > 0;
    double doubt = stored ? STORED_FLANK : counts->edge > 0 ? NEW_FLANK : UNKNOWN_FLANK;
    *wear = (struct edge_wear){.scatter = square(FIRST_SCATTER),
                               .bar_scatter = square(BAR_SCATTER),
                               .new_time = stored ? INFINITY : 0,
                               .untried = -1};
    restart_term(wear, WEAR_MATERIAL, 1, HARDNESS_DOUBT);
    restart_term(wear, WEAR_HARDNESS, 1, HARDNESS_DOUBT);
    widen(wear, WEAR_HARDNESS, square(BAR_SCATTER));
    wear->covariance[WEAR_HARDNESS][WEAR_MATERIAL] = square(HARDNESS_DOUBT);
    wear->covariance[WEAR_MATERIAL][WEAR_HARDNESS] = square(HARDNESS_DOUBT);
    restart_term(wear, WEAR_NEW_FLANK, counts->new_flank, stored ? 0 : doubt);
    restart_term(wear, WEAR_GROWTH, counts->flank_wear, stored ? doubt : 0);
    restart_term(wear, WEAR_RATE, 0, RATE_DOUBT);
}

void edge_wear_renew(struct edge_wear *wear)
{
    restart_term(wear, WEAR_NEW_FLANK, 0, NEW_FLANK);
    restart_term(wear, WEAR_GROWTH, 0, 0);
    restart_term(wear, WEAR_RATE, 0, RATE_DOUBT);
    widen(wear, WEAR_HARDNESS, square(BAR_SCATTER));
    wear->tried_wear = wear->softest = wear->age = wear->jump = wear->new_time = wear->blank_time =
        0;
    wear->untried = -1;
}

// What the filter expects of a sum of its terms, each times a weight.
struct forecast {
    double value, variance;
    double covariances[WEAR_TERMS];
};

static struct forecast forecast_of(const struct edge_wear *wear, const double weights[WEAR_TERMS])
{
    struct forecast sum = {0};
    for (int i = 0; i < WEAR_TERMS; i++) {
        for (int k = 0; k < WEAR_TERMS; k++)
            sum.covariances[i] += wear->covariance[i][k] * weights[k];
        sum.value += weights[i] * wear->sizes[i];
        sum.variance += weights[i] * sum.covariances[i];
    }
    sum.variance = greater(sum.variance, 0);
    return sum;
}

static void observe(struct edge_wear *wear, const double weights[WEAR_TERMS], double value,
                    double variance)
{
    struct forecast expected = forecast_of(wear, weights);
    double total = expected.variance + variance;
    for (int i = 0; i < WEAR_TERMS; i++) {
        wear->sizes[i] += expected.covariances[i] / total * (value - expected.value);
        for (int k = 0; k < WEAR_TERMS; k++)
            wear->covariance[i][k] -= expected.covariances[i] * expected.covariances[k] / total;
    }
}

// The bar that is done was one of its batch, or else the first of another. That keeps a hardness
// which rises along every bar from adding up to wear.
void edge_wear_take_blank(struct edge_wear *wear)
{
    static const double over_batch[WEAR_TERMS] = {[WEAR_HARDNESS] = 1, [WEAR_MATERIAL] = -1};
    if (wear->blank_time == 0)
        return;
    struct forecast off = forecast_of(wear, over_batch);
    bool other = square(off.value) > square(SURPRISE) * (off.variance + wear->bar_scatter);
    double seen = lesser(square(off.value), square(SURPRISE) * wear->bar_scatter);
    follow(&wear->bar_scatter, greater(seen, square(LEAST_SCATTER)), SCATTER_BARS, 1);
    widen(wear, WEAR_MATERIAL, other ? square(off.value) : square(BATCH_DRIFT));
    observe(wear, over_batch, 0, wear->bar_scatter);
    wear->blank_time = 0;
    wear->new_time = INFINITY;
}

static void pass_time(struct edge_wear *wear, double time)
{
    double rate = wear->sizes[WEAR_RATE];
    wear->sizes[WEAR_GROWTH] += rate * time;
    for (int i = 0; i < WEAR_TERMS; i++)
        wear->covariance[WEAR_GROWTH][i] += time * wear->covariance[WEAR_RATE][i];
    for (int i = 0; i < WEAR_TERMS; i++)
        wear->covariance[i][WEAR_GROWTH] += time * wear->covariance[i][WEAR_RATE];
    widen(wear, WEAR_GROWTH, square(GROWTH_DRIFT) * time);
    widen(wear, WEAR_RATE, (square(RATE_DRIFT) + square(RATE_CHANGE * rate)) * time);
    // As stock gets harder the feed falls and the load stays, just as if it were the flank's. So a
    // hardness that has begun to move is expected to go on.
    widen(wear, WEAR_HARDNESS, (square(HARDNESS_DRIFT) + square(wear->unrest)) * time);
    follow(&wear->unrest, 0, UNREST_LASTS, time);
    wear->age += time;
    wear->calm += time;
    wear->blank_time += time;
    wear->untried += wear->untried >= 0 ? time : 0;
}

static const double whole_flank[WEAR_TERMS] = {[WEAR_NEW_FLANK] = 1, [WEAR_GROWTH] = 1};

// A band that the edge enters slowly is never far off in one block, but always the same way.
static bool is_surprise(struct edge_wear *wear, double deviations)
{
    follow(&wear->lean, clamp(deviations, -SURPRISE, SURPRISE), LEAN_BLOCKS, 1);
    return fabs(deviations) > SURPRISE ||
           (fabs(wear->lean) > LEANING && wear->lean * deviations > 0);
}

// A sudden change goes to the hardness, which is likeliest. But all of it may be the flank's, so
// the two may trade that much load. A meter shows one change over several blocks, which add up.
static void allow_for_jump(struct edge_wear *wear, const struct edge_torques *mean, double error)
{
    double flank = greater(forecast_of(wear, whole_flank).value, 0);
    double before = wear->calm < CALM ? wear->jump : 0;
    wear->jump = greater(before + error / mean->flank, -flank);
    double variance = greater(square(wear->jump) - square(before), 0) / square(FEARED);
    double trade = mean->flank / mean->chip;
    widen(wear, WEAR_GROWTH, variance);
    widen(wear, WEAR_HARDNESS, variance * square(trade));
    wear->covariance[WEAR_GROWTH][WEAR_HARDNESS] -= variance * trade;
    wear->covariance[WEAR_HARDNESS][WEAR_GROWTH] -= variance * trade;
    wear->calm = 0;
}

// From one block to the next, so that a drift does not count. A jump counts as little.
static void follow_scatter(struct edge_wear *wear, double error)
{
    double usual = greater(wear->scatter, square(LEAST_ERROR));
    double seen = lesser(square(error - wear->last_error) / 2, square(SURPRISE) * usual);
    follow(&wear->scatter, seen, SCATTER_BLOCKS, 1);
    wear->last_error = error;
}

// Wear does not heal.
static void keep_positive(struct edge_wear *wear, enum wear_term term)
{
    double size = wear->sizes[term], variance = wear->covariance[term][term];
    for (int i = 0; size < 0 && variance > 0 && i < WEAR_TERMS; i++)
        wear->sizes[i] -= size * wear->covariance[i][term] / variance;
}

static double proven_wear(const struct edge_wear *wear, const struct edge_counts *counts)
{
    double likely = edge_counts_wear(counts);
    return likely - SHOWN * greater(edge_wear_doubt(wear, counts) - CLOSE * likely, 0);
}

static void count_wear(struct edge_wear *wear, struct edge_counts *counts,
                       const struct edge_block *block)
{
    const struct edge_torques *mean = &block->mean;
    counts->new_flank = wear->sizes[WEAR_NEW_FLANK];
    counts->flank_wear = greater(wear->sizes[WEAR_GROWTH], 0);
    if ((wear->new_time < NEW_TIME && !block->on_trial) || counts->new_load == 0) {
        double weight = block->time / (1 + square(mean->unsure / (LEAST_ERROR * mean->measured)));
        double load = greater(mean->measured / mean->flank - counts->flank_wear, 1);
        wear->new_time = counts->new_load > 0 ? wear->new_time : 0;
        follow(&counts->new_load, load, wear->new_time, weight);
        wear->new_time += weight;
    }
    double hardness = wear->sizes[WEAR_HARDNESS];
    if (wear->softest == 0 || hardness < wear->softest)
        follow(&wear->softest, hardness, wear->softest > 0 ? CALM : 0, block->time);
    // Only steady wear counts as it comes. A jump must wait for two trials.
    double steady =
        PACE * greater(wear->sizes[WEAR_RATE] / counts->new_load, HIDDEN_RATE) * block->time;
    double proven = lesser(proven_wear(wear, counts), counts->sure_wear + steady);
    double most = edge_counts_wear(counts) + SHOWN * edge_wear_doubt(wear, counts);
    if (wear->calm > CALM)
        counts->sure_wear = clamp(counts->sure_wear, proven, most);
}

void edge_wear_end_trial(struct edge_wear *wear, struct edge_counts *counts, double duration)
{
    double proven = proven_wear(wear, counts);
    counts->sure_wear = greater(lesser(proven, wear->tried_wear), counts->sure_wear);
    wear->tried_wear = proven;
    wear->trial_time = duration;
    wear->untried = 0;
}

void edge_wear_learn(struct edge_wear *wear, struct edge_counts *counts,
                     const struct edge_block *block, double stated_flank)
{
    const struct edge_torques *mean = &block->mean;
    const double weights[WEAR_TERMS] = {[WEAR_HARDNESS] = mean->chip,
                                        [WEAR_NEW_FLANK] = mean->flank,
                                        [WEAR_GROWTH] = mean->flank,
                                        [WEAR_ZERO] = 1};
    if (block->after_air || wear->age == 0)
        restart_term(wear, WEAR_ZERO, 0, mean->zero);
    widen(wear, WEAR_ZERO, square(ZERO_DRIFT * mean->measured) * block->time);
    pass_time(wear, block->time);
    double torque = mean->measured - stated_flank * mean->flank;
    double noise = greater(greater(wear->scatter, square(LEAST_ERROR)) * square(mean->measured),
                           square(mean->noise));
    double variance = noise + square(mean->unsure);
    struct forecast expected = forecast_of(wear, weights);
    double error = torque - expected.value;
    // Any difference from the last bar is this bar's, however small.
    bool new_bar = wear->blank_time == block->time && wear->age > block->time;
    bool surprise = is_surprise(wear, error / sqrt(expected.variance + variance));
    if (surprise || new_bar)
        widen(wear, WEAR_HARDNESS, square(SURPRISE * error / mean->chip));
    else if (variance < 2 * noise)
        follow_scatter(wear, error / mean->measured);
    observe(wear, weights, torque, variance);
    if (surprise || new_bar)
        allow_for_jump(wear, mean, error);
    if (surprise && !new_bar)
        wear->unrest = greater(fabs(error / mean->chip), wear->unrest);
    keep_positive(wear, WEAR_RATE);
    keep_positive(wear, WEAR_GROWTH);
    // Wild inputs can overflow the filter: go back to what was last counted.
    struct forecast after = forecast_of(wear, weights);
    if (usable(after.value + sqrt(after.variance) + mean->measured / mean->flank))
        count_wear(wear, counts, block);
    else
        edge_wear_begin(wear, counts);
}

// The likely split, with the flank load moved by so many N/mm.
static struct load_split moved_by(const struct edge_wear *wear, const struct forecast *flank,
                                  double more)
{
    double slope = flank->covariances[WEAR_HARDNESS] / (flank->variance + 1e-9);
    return (struct load_split){wear->sizes[WEAR_HARDNESS] + slope * more, flank->value + more};
}

struct load_split edge_wear_shown(const struct edge_wear *wear)
{
    struct forecast flank = forecast_of(wear, whole_flank);
    // None up to SHOWN standard deviations, and all from twice that.
    double shown = 2 * (flank.value - SHOWN * sqrt(flank.variance));
    return moved_by(wear, &flank, greater(lesser(shown, flank.value), 0) - flank.value);
}

// Only the excess is in question: the stock is not feared to be softer than its constants say, or
// than it has been seen to be.
struct load_split edge_wear_feared(const struct edge_wear *wear)
{
    struct forecast flank = forecast_of(wear, whole_flank);
    double more = FEARED * sqrt(flank.variance), likely = wear->sizes[WEAR_HARDNESS];
    double softer = likely - moved_by(wear, &flank, more).hardness;
    double softest = wear->softest > 0 ? lesser(wear->softest, 1) : 1;
    // A soft bar can hide as much wear as there has been time for.
    softest -= lesser(HIDDEN_RATE * wear->age, BAR_SCATTER);
    double room = greater(likely - softest, 0);
    return moved_by(wear, &flank, softer >= room ? more * room / (softer + 1e-12) : more);
}

double edge_wear_doubt(const struct edge_wear *wear, const struct edge_counts *counts)
{
    double variance = greater(wear->covariance[WEAR_GROWTH][WEAR_GROWTH], 0);
    return counts->new_load > 0 ? sqrt(variance) / counts->new_load : 0;
}
