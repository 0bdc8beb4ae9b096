// SPDX-License-Identifier: GPL-2.0-or-later
#include "teach/lesson.h"

#include <gsl/gsl_statistics_double.h>
#include <stdlib.h>

#include "settings/keys.h"
#include "teach/meter_fit.h"
#include "text/problems.h"

#define LEAST_CUT 1.0     // s
#define LEAST_AIR 0.3     // s
#define LEAST_SPREAD 0.15 // standard deviation of the chip's logarithm, for MC
#define WORST_MISFIT 0.12

// The model's own error, which no scatter shows, such as the bearing's drag. These
// are added to the uncertainties; docs/calibration.md says how they were checked.
#define LOAD_ALLOWANCE 0.005
#define MC_ALLOWANCE 0.002
#define IDLE_ALLOWANCE 0.003
#define LAG_ALLOWANCE 0.002 // s, and as much again for each 0.1 s
#define ROLLING_ALLOWANCE 0.003

enum { ROLLING_BLOCK = 25, FEWEST_BLOCKS = 4 }; // samples; blocks
#define ROLLING_OUTLIER 0.1

static const char no_cut[] =
    "the trace holds under a second of cutting in a stated blank, at a steady spindle speed";

// Over steady cutting, by load. Both are NAN if there was none.
struct chip_survey {
    double mean, spread; // of the logarithm of the thickness in mm
};

static struct chip_survey survey_chips(const struct trial *trial)
{
    double weight = 0, sum = 0, squares = 0;
    for (const struct sample *sample = trial->samples; sample < trial->samples + trial->count;
         sample++) {
        double load = sample->steady ? sample->chip_load : 0;
        weight += load;
        sum -= load * sample->slope;
        squares += load * square(sample->slope);
    }
    return (struct chip_survey){sum / weight, sqrt(fabs(squares / weight - square(sum / weight)))};
}

static bool meter_moved(const struct trial *trial)
{
    for (size_t i = 1; i < trial->count; i++)
        if (trial->samples[i].reading != trial->samples[0].reading)
            return true;
    return false;
}

static void give_up_meter(struct lesson *lesson, const char *obstacle)
{
    lesson->kc = lesson->mc = lesson->idle = lesson->lag = undetermined(obstacle);
}

// Rules out what the trace has no evidence of. Each finding with no obstacle is then fitted.
static void rule_out(struct lesson *lesson, const struct trial *trial, struct chip_survey chips)
{
    bool no_air = trial_seconds(trial, false) < LEAST_AIR;
    if (!(chips.spread >= LEAST_SPREAD))
        lesson->mc = undetermined("the chip varied too little; cut at several feeds");
    if (no_air)
        lesson->idle = undetermined("the spindle never ran steadily in air; add a dwell");
    if (no_air && trial->cup.load_idle == 0)
        give_up_meter(lesson, "the spindle never ran steadily in air, so its drag cannot be told "
                              "from the cut; add a dwell, or give LOAD_IDLE");
    if (trial_seconds(trial, true) < LEAST_CUT)
        lesson->kc = lesson->mc = lesson->lag = undetermined(no_cut);
    if (trial->count > 0 && !meter_moved(trial) && trial_seconds(trial, true) > 0)
        give_up_meter(lesson, "the load meter never changed; check LOAD_SIGNAL");
    if (trial->cup.load_scale == 0)
        give_up_meter(lesson, "the setup has no load meter (LOAD_SCALE)");
}

static bool fit_the_rest(struct meter_fit *fit, const struct lesson *lesson,
                         const struct trial *trial)
{
    const struct cup_settings *cup = &trial->cup;
    *fit = (struct meter_fit){
        .held = {lesson->kc.obstacle, lesson->mc.obstacle, lesson->idle.obstacle,
                 lesson->lag.obstacle, lesson->kc.obstacle},
        .values = {cup->kc, cup->mc, cup->load_idle, cup->load_lag, 0},
        .misfit = NAN,
    };
    return meter_fit(fit, trial);
}

// True if it has ruled out something more, which the next fit must then hold.
static bool drop_vague(struct lesson *lesson, const struct meter_fit *fit)
{
    const double *values = fit->values, *errors = fit->errors;
    if (!lesson->lag.obstacle && !(errors[UNKNOWN_LAG] < 0.01 + 0.25 * values[UNKNOWN_LAG] &&
                                   values[UNKNOWN_LAG] <= keys[KEY_LOAD_LAG].high))
        lesson->lag = undetermined("the load changed too little; step the feed up and down");
    else if (!lesson->mc.obstacle &&
             !(errors[UNKNOWN_MC] < 0.03 && key_in_range(KEY_MC, values[UNKNOWN_MC])))
        lesson->mc = undetermined("the readings do not settle it; cut for longer at each feed");
    else
        return false;
    return true;
}

static struct finding found(const struct meter_fit *fit, enum unknown unknown, double allowance)
{
    return (struct finding){greater(fit->values[unknown], 0),
                            hypot(hypot(fit->errors[unknown], fit->doubts[unknown]), allowance),
                            NULL};
}

static void accept(struct lesson *lesson, const struct meter_fit *fit, struct chip_survey chips)
{
    const double *values = fit->values;
    // KC holds at a chip of 1 mm, so an error of MC reaches it over the way from the trial's chip.
    double lever = lesson->mc.obstacle ? 0 : MC_ALLOWANCE * chips.mean;
    if (!lesson->kc.obstacle)
        lesson->kc = found(fit, UNKNOWN_KC, values[UNKNOWN_KC] * hypot(LOAD_ALLOWANCE, lever));
    if (!lesson->mc.obstacle)
        lesson->mc = found(fit, UNKNOWN_MC, MC_ALLOWANCE);
    if (!lesson->idle.obstacle)
        lesson->idle = found(fit, UNKNOWN_IDLE, IDLE_ALLOWANCE * values[UNKNOWN_IDLE]);
    if (!lesson->lag.obstacle)
        lesson->lag = found(fit, UNKNOWN_LAG, LAG_ALLOWANCE * (1 + values[UNKNOWN_LAG] / 0.1));
}

static void learn_from_meter(struct lesson *lesson, const struct trial *trial)
{
    struct chip_survey chips = survey_chips(trial);
    rule_out(lesson, trial, chips);
    if (lesson->kc.obstacle && lesson->idle.obstacle)
        return;
    struct meter_fit fit;
    bool solved;
    do
        solved = fit_the_rest(&fit, lesson, trial);
    while (drop_vague(lesson, &fit));
    bool has_kc = !lesson->kc.obstacle;
    double kc = fit.values[UNKNOWN_KC];
    lesson->misfit = has_kc ? fit.misfit : NAN;
    if (!solved)
        give_up_meter(lesson, "the load meter gave too few readings to fit");
    else if (has_kc && !(fit.misfit < WORST_MISFIT && fit.errors[UNKNOWN_KC] < 0.15 * kc))
        give_up_meter(lesson, "the load meter does not follow the model; check the meter, the "
                              "stated blank and the offsets");
    else if (has_kc && !key_in_range(KEY_KC, kc))
        give_up_meter(lesson, "no material gives such readings; check LOAD_SCALE and LOAD_TYPE");
    else
        accept(lesson, &fit, chips);
}

// The cup's speed over the ideal, for each block of steady cutting. Returns their count.
static size_t rolling_blocks(const struct trial *trial, double mc, double *ratios, double *loads)
{
    size_t count = 0, filled = 0;
    double rolled = 0, ideal = 0, load = 0;
    for (const struct sample *sample = trial->samples; sample < trial->samples + trial->count;
         sample++) {
        if (!sample->steady)
            continue;
        rolled += sample->rolled;
        ideal += sample->ideal + sample->ideal_slope * (mc - MIDDLE_MC);
        load += sample->chip_load;
        if (++filled % ROLLING_BLOCK != 0)
            continue;
        ratios[count] = rolled / ideal;
        loads[count] = load;
        count += usable(ratios[count]);
        rolled = ideal = load = 0;
    }
    return count;
}

// Heavy cuts count most, since the bearing's drag holds the cup back in light ones.
static struct finding mean_rolling(const double *ratios, double *loads, size_t count)
{
    double *sorted = allocated(calloc(count, sizeof *sorted));
    double median = gsl_stats_median(memcpy(sorted, ratios, count * sizeof *sorted), 1, count);
    free(sorted);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (fabs(ratios[i] - median) < ROLLING_OUTLIER * median)
            kept++;
        else
            loads[i] = 0;
    if (kept < FEWEST_BLOCKS || kept < count * 3 / 4)
        return undetermined("the cup did not roll steadily; check its bearing and its encoder");
    double mean = gsl_stats_wmean(loads, 1, ratios, 1, count);
    if (!key_in_range(KEY_ROLLING_FACTOR, mean))
        return undetermined("the cup's speed is far from the model's; check CUTTER_COUNTS, the "
                            "encoder's scale and the geometry");
    // The blocks of one feed share their error, so more of them do not average it away.
    double scatter = gsl_stats_wsd(loads, 1, ratios, 1, count) / sqrt(FEWEST_BLOCKS);
    return (struct finding){mean, hypot(scatter, ROLLING_ALLOWANCE * mean), NULL};
}

static struct finding learn_rolling(const struct trial *trial, double mc)
{
    if (trial->cup.cutter_counts == 0)
        return undetermined("the cup has no encoder (CUTTER_COUNTS)");
    if (trial_seconds(trial, true) < LEAST_CUT)
        return undetermined(no_cut);
    size_t room = trial->count / ROLLING_BLOCK + 1;
    double *ratios = allocated(calloc(2 * room, sizeof *ratios)), *loads = ratios + room;
    size_t count = rolling_blocks(trial, mc, ratios, loads);
    struct finding finding = count < FEWEST_BLOCKS
                                 ? undetermined("the cut was never steady for long; cut further")
                                 : mean_rolling(ratios, loads, count);
    free(ratios);
    return finding;
}

void lesson_learn(struct lesson *lesson, const struct trial *trial)
{
    *lesson = (struct lesson){.misfit = NAN};
    learn_from_meter(lesson, trial);
    lesson->rolling = learn_rolling(trial, lesson->mc.obstacle ? trial->cup.mc : lesson->mc.value);
}
