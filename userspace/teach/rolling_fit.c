// SPDX-License-Identifier: GPL-2.0-or-later
// A steady drag slows the cup most where the cut grips it least, while an error of the theory is
// the same share at every feed. So the cup's speed over its balance is a straight line in the cut's
// give: its slope is the drag, and at no give it is the pace of free rolling.
#include "teach/rolling_fit.h"

#include <gsl/gsl_fit.h>
#include <gsl/gsl_statistics_double.h>
#include <stdlib.h>

#include "settings/keys.h"
#include "text/problems.h"

enum { BLOCK = 25, FEWEST_BLOCKS = 4 }; // samples; blocks
enum { MOST_BLOCKS = MAX_SAMPLES / BLOCK };
#define LEAST_SPREAD 0.12 // standard deviation of the give over its mean, to tell the drag
#define ALLOWANCE 0.003   // the model's own error of the speed, which no scatter shows

// Of steady cutting.
struct blocks {
    size_t count;
    double paces[MOST_BLOCKS];   // the cup's speed over its balance
    double gives[MOST_BLOCKS];   // as in struct expectation
    double weights[MOST_BLOCKS]; // the load; 0 for an outlier
    double balance, ideal;       // sums over all of them, by load
};

struct line {
    double pace, drag;
    double lever; // the mean give over its standard deviation; 0 if that is too small to fit drag
};

static void gather(struct blocks *blocks, const struct trial *trial)
{
    size_t filled = 0;
    double rolled = 0, free_speed = 0, give = 0, load = 0;
    for (const struct sample *sample = trial->samples; sample < trial->samples + trial->count;
         sample++) {
        const struct expectation *expected = &sample->expected;
        if (!sample->steady)
            continue;
        rolled += sample->rolled;
        free_speed += expected->free;
        give += expected->give;
        load += expected->chip_load;
        blocks->balance += expected->balance * expected->chip_load;
        blocks->ideal += expected->ideal * expected->chip_load;
        if (++filled % BLOCK != 0)
            continue;
        blocks->paces[blocks->count] = rolled / free_speed;
        blocks->gives[blocks->count] = give / BLOCK;
        blocks->weights[blocks->count] = load;
        blocks->count += usable(rolled / free_speed) && usable(give) && usable(load) && load > 0;
        rolled = free_speed = give = load = 0;
    }
}

static double pace_on(struct line line, double give)
{
    return line.pace - line.drag * give;
}

// False if too few blocks are left within `share` of the line.
static bool drop_outliers(struct blocks *blocks, struct line line, double share)
{
    size_t kept = 0;
    for (size_t i = 0; i < blocks->count; i++) {
        if (!(fabs(blocks->paces[i] - pace_on(line, blocks->gives[i])) < share * line.pace))
            blocks->weights[i] = 0;
        kept += blocks->weights[i] > 0;
    }
    return kept >= FEWEST_BLOCKS && kept >= blocks->count * 3 / 4;
}

static struct line fitted_line(const struct blocks *blocks)
{
    const double *weights = blocks->weights, *gives = blocks->gives;
    size_t count = blocks->count;
    struct line line = {.pace = gsl_stats_wmean(weights, 1, blocks->paces, 1, count)};
    double spread =
        gsl_stats_wsd(weights, 1, gives, 1, count) / gsl_stats_wmean(weights, 1, gives, 1, count);
    if (!(spread >= LEAST_SPREAD))
        return line;
    double pace, slope, unused[4];
    gsl_fit_wlinear(gives, 1, weights, 1, blocks->paces, 1, count, &pace, &slope, &unused[0],
                    &unused[1], &unused[2], &unused[3]);
    line.lever = 1 / spread;
    // No bearing drives its cup.
    return slope < 0 ? (struct line){pace, -slope, line.lever} : line;
}

// The blocks of one feed share their error, so more of them do not average it away.
static double scatter_about(const struct blocks *blocks, struct line line)
{
    double squares = 0, weights = 0;
    for (size_t i = 0; i < blocks->count; i++) {
        squares += blocks->weights[i] * square(blocks->paces[i] - pace_on(line, blocks->gives[i]));
        weights += blocks->weights[i];
    }
    return sqrt(squares / weights / FEWEST_BLOCKS) / line.pace;
}

static struct rolling_fit judge(const struct blocks *blocks, struct line line)
{
    double factor = line.pace * blocks->balance / blocks->ideal;
    if (!key_in_range(KEY_ROLLING_FACTOR, factor) || !key_in_range(KEY_BALANCE_FACTOR, line.pace))
        return rolling_undetermined("the cup's speed is far from the model's; check CUTTER_COUNTS, "
                                    "the encoder's scale and the geometry");
    double scatter = scatter_about(blocks, line);
    double error = hypot(scatter * hypot(1, line.lever), ALLOWANCE);
    double give = gsl_stats_wmean(blocks->weights, 1, blocks->gives, 1, blocks->count);
    struct rolling_fit fit = {.factor = {factor, error * factor, NULL},
                              .drag = {line.drag, error * line.pace / give, NULL},
                              .pace = {line.pace, error * line.pace, NULL}};
    if (line.lever == 0)
        fit.drag = undetermined("the load varied too little; cut at several feeds");
    return fit;
}

static struct rolling_fit fit_blocks(struct blocks *blocks)
{
    if (blocks->count < FEWEST_BLOCKS)
        return rolling_undetermined("the cut was never steady for long; cut further");
    // Outliers pull the first line towards them, so it sheds only the grossest.
    if (!drop_outliers(blocks, fitted_line(blocks), 0.3) ||
        !drop_outliers(blocks, fitted_line(blocks), 0.1)) {
        struct rolling_fit fit = rolling_undetermined(
            "the cup did not roll steadily; check its bearing and its encoder");
        fit.erratic = true;
        return fit;
    }
    return judge(blocks, fitted_line(blocks));
}

struct rolling_fit rolling_fit(const struct trial *trial)
{
    struct blocks *blocks = allocated(calloc(1, sizeof *blocks));
    gather(blocks, trial);
    struct rolling_fit fit = fit_blocks(blocks);
    free(blocks);
    return fit;
}
