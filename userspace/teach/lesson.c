// SPDX-License-Identifier: GPL-2.0-or-later
#include "teach/lesson.h"

#include "model/cutting/scheme.h"
#include "settings/keys.h"
#include "teach/expect.h"
#include "teach/meter_fit.h"
#include "teach/rolling_fit.h"

#define LEAST_CUT 1.0     // s
#define LEAST_AIR 0.3     // s
#define LEAST_SPREAD 0.15 // standard deviation of the chip's logarithm, for MC
#define WORST_MISFIT 0.12

// The model's own error, which no scatter shows. These are added to the uncertainties;
// docs/calibration.md says how they were checked.
#define LOAD_ALLOWANCE 0.005
#define MC_ALLOWANCE 0.002
#define IDLE_ALLOWANCE 0.003
#define LAG_ALLOWANCE 0.002   // s, and as much again for each 0.1 s
#define FLANK_ALLOWANCE 0.006 // of the chip's own load on a mm of edge
// Where the flank is hard to tell from MC, that error reaches it about as much as the scatter does.
#define FLANK_WARINESS 1.5
#define DIFFERENT_FLANK 1.5 // uncertainties from the setup's
// A fit with more doubt than this does not confirm the setup's: of the chip's load, and of KC.
#define VAGUE_FLANK 0.05
#define VAGUE_KC 0.03

// The loads depend on the cup's speed, and that on the loads, so the two fits take turns.
enum { ROUNDS = 8 };

static const char no_cut[] =
    "the trace holds under a second of cutting in a stated blank, at a steady spindle speed";

// Over steady cutting, by load; NAN if there was none.
struct chip_survey {
    double mean, spread; // of the logarithm of the thickness in mm
};

static struct chip_survey survey_chips(const struct trial *trial)
{
    struct chip_survey chips = {0};
    double load = 0, squares = 0;
    for (size_t i = 0; i < trial->count; i++) {
        const struct expectation *expected = &trial->samples[i].expected;
        if (!trial->samples[i].steady)
            continue;
        load += expected->chip_load;
        chips.mean -= expected->chip_load * expected->slope;
        squares += expected->chip_load * square(expected->slope);
    }
    chips.mean /= load;
    chips.spread = sqrt(fabs(squares / load - square(chips.mean)));
    return chips;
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
    lesson->kc = lesson->mc = lesson->flank = lesson->idle = lesson->lag = undetermined(obstacle);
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
    if (lesson->mc.obstacle)
        lesson->flank = lesson->mc;
    if (trial->cup.flank_friction == 0)
        lesson->flank = undetermined("with no FLANK_FRICTION it takes no power");
    if (trial->count > 0 && !meter_moved(trial) && trial_seconds(trial, true) > 0)
        give_up_meter(lesson, "the load meter never changed; check LOAD_SIGNAL");
    if (trial->cup.load_type == LOAD_TYPE_CURRENT)
        give_up_meter(lesson, "a motor's current does not grow in step with its load; teach with "
                              "a meter of power or torque");
    if (trial->cup.load_scale == 0)
        give_up_meter(lesson, "the setup has no load meter (LOAD_SCALE)");
}

static double value_or(struct finding finding, double stated)
{
    return finding.obstacle ? stated : finding.value;
}

// `known` is where to start, and what the samples' loads were expected with.
static bool fit_the_rest(struct meter_fit *fit, const struct lesson *lesson,
                         const struct trial *trial, const struct constants *known)
{
    const struct tool_settings *cup = &trial->cup;
    *fit = (struct meter_fit){
        .held = {lesson->kc.obstacle, lesson->mc.obstacle, lesson->idle.obstacle,
                 lesson->lag.obstacle, lesson->kc.obstacle, lesson->flank_held},
        .values = {lesson->kc.obstacle ? cup->kc : known->kc,
                   lesson->mc.obstacle ? cup->mc : known->mc,
                   value_or(lesson->idle, cup->load_idle), value_or(lesson->lag, cup->load_lag), 0,
                   value_or(lesson->flank, cup->flank_load)},
        .misfit = NAN,
    };
    return meter_fit(fit, trial, known->mc);
}

static bool settles_mc(const struct meter_fit *fit)
{
    return fit->errors[UNKNOWN_MC] < 0.03 && key_in_range(KEY_MC, fit->values[UNKNOWN_MC]);
}

// A flank load and a higher MC both make thin chips dear, so to fit it needlessly blurs KC and MC.
// It is held at the setup's unless the readings say otherwise. True if it is held from now on.
static bool judge_flank(struct lesson *lesson, const struct meter_fit *fit,
                        const struct trial *trial, struct chip_survey chips)
{
    if (lesson->flank_held)
        return false;
    const double *values = fit->values;
    double chip_load = values[UNKNOWN_KC] * exp((1 - values[UNKNOWN_MC]) * chips.mean);
    double doubt = hypot(FLANK_WARINESS * fit->errors[UNKNOWN_FLANK], FLANK_ALLOWANCE * chip_load);
    double flank = greater(values[UNKNOWN_FLANK], 0), stated = trial->cup.flank_load;
    bool differs = fabs(flank - stated) > DIFFERENT_FLANK * doubt;
    bool confirms =
        doubt < VAGUE_FLANK * chip_load && fit->errors[UNKNOWN_KC] < VAGUE_KC * values[UNKNOWN_KC];
    lesson->flank = (struct finding){differs ? flank : stated, doubt, NULL};
    if (!settles_mc(fit) || !key_in_range(KEY_FLANK_LOAD, flank) || !(differs || confirms))
        lesson->flank =
            undetermined("the readings cannot tell it from MC; add a much lighter feed");
    lesson->flank_held = lesson->flank.obstacle || !differs || flank == 0;
    return lesson->flank_held;
}

// True if it has ruled out something more, which the next fit must then hold.
static bool drop_vague(struct lesson *lesson, const struct meter_fit *fit)
{
    const double *values = fit->values, *errors = fit->errors;
    if (!lesson->lag.obstacle && !(errors[UNKNOWN_LAG] < 0.01 + 0.25 * values[UNKNOWN_LAG] &&
                                   values[UNKNOWN_LAG] <= keys[KEY_LOAD_LAG].high))
        lesson->lag = undetermined("the load changed too little; step the feed up and down");
    else if (!lesson->mc.obstacle && !settles_mc(fit))
        lesson->mc = lesson->flank =
            undetermined("the readings do not settle it; cut for longer at each feed");
    else
        return false;
    return true;
}

static struct finding found(const struct meter_fit *fit, enum unknown unknown, double allowance)
{
    return (struct finding){greater(fit->values[unknown], 0),
                            hypot(fit->errors[unknown], allowance), NULL};
}

static void accept(struct lesson *lesson, const struct meter_fit *fit, struct chip_survey chips)
{
    const double *values = fit->values;
    // KC holds at a chip of 1 mm, so an error of MC reaches it over the way from the trial's chip.
    double lever = lesson->mc.obstacle ? 0 : MC_ALLOWANCE * chips.mean;
    if (!lesson->kc.obstacle)
        lesson->kc = found(fit, UNKNOWN_KC, values[UNKNOWN_KC] * hypot(LOAD_ALLOWANCE, lever));
    lesson->kc_scatter = fit->errors[UNKNOWN_KC] / values[UNKNOWN_KC];
    if (!lesson->mc.obstacle)
        lesson->mc = found(fit, UNKNOWN_MC, MC_ALLOWANCE);
    if (!lesson->idle.obstacle)
        lesson->idle = found(fit, UNKNOWN_IDLE, IDLE_ALLOWANCE * values[UNKNOWN_IDLE]);
    if (!lesson->lag.obstacle)
        lesson->lag = found(fit, UNKNOWN_LAG, LAG_ALLOWANCE * (1 + values[UNKNOWN_LAG] / 0.1));
}

static void learn_from_meter(struct lesson *lesson, const struct trial *trial,
                             const struct constants *known)
{
    // The last round's idle drag and lag are where this one starts.
    lesson->idle = (struct finding){.value = value_or(lesson->idle, trial->cup.load_idle)};
    lesson->lag = (struct finding){.value = value_or(lesson->lag, trial->cup.load_lag)};
    lesson->flank = (struct finding){.value = known->flank};
    lesson->kc = lesson->mc = (struct finding){0};
    lesson->misfit = NAN;
    struct chip_survey chips = survey_chips(trial);
    rule_out(lesson, trial, chips);
    if (lesson->kc.obstacle && lesson->idle.obstacle)
        return;
    struct meter_fit fit, loosest = {0};
    bool solved;
    lesson->flank_held = lesson->flank.obstacle;
    do {
        solved = fit_the_rest(&fit, lesson, trial, known);
        loosest = lesson->flank_held ? loosest : fit;
    } while (judge_flank(lesson, &fit, trial, chips) || drop_vague(lesson, &fit));
    bool has_kc = !lesson->kc.obstacle;
    double kc = fit.values[UNKNOWN_KC];
    lesson->misfit = has_kc ? fit.misfit : NAN;
    if (fit.too_few)
        give_up_meter(lesson, "the load meter gave too few readings to fit");
    else if (!solved ||
             (has_kc && !(fit.misfit < WORST_MISFIT && fit.errors[UNKNOWN_KC] < 0.15 * kc)))
        give_up_meter(lesson, "the load meter does not follow the model; check the meter, the "
                              "stated blank and the offsets");
    else if (has_kc && !key_in_range(KEY_KC, kc))
        give_up_meter(lesson, "no material gives such readings; check LOAD_SCALE and LOAD_TYPE");
    else
        accept(lesson, &fit, chips);
    // To hold a flank load that the readings only allow has moved these two, perhaps wrongly.
    if (!lesson->flank.obstacle) {
        lesson->kc.uncertainty = hypot(lesson->kc.uncertainty, loosest.values[UNKNOWN_KC] - kc);
        lesson->mc.uncertainty =
            hypot(lesson->mc.uncertainty, loosest.values[UNKNOWN_MC] - fit.values[UNKNOWN_MC]);
    }
}

static void learn_rolling(struct lesson *lesson, const struct trial *trial, struct constants *known)
{
    struct rolling_fit fit = rolling_undetermined(no_cut);
    if (!scheme_of(&trial->cup)->rolls)
        fit = rolling_undetermined("an insert does not roll");
    else if (trial->cup.cutter_drive == CUTTER_DRIVE_DRIVEN)
        fit = rolling_undetermined("a driven cup turns at its motor's speed");
    else if (trial->cup.cutter_counts == 0)
        fit = rolling_undetermined("the cup has no encoder (CUTTER_COUNTS)");
    else if (trial_seconds(trial, true) >= LEAST_CUT)
        fit = rolling_fit(trial);
    lesson->rolling = fit.factor;
    lesson->drag = fit.drag;
    lesson->balance = fit.pace;
    known->pace = value_or(fit.pace, trial->cup.balance_factor);
    known->erratic = fit.erratic;
    known->drag = value_or(fit.drag, 0);
}

void lesson_learn(struct lesson *lesson, struct trial *trial)
{
    const struct tool_settings *cup = &trial->cup;
    struct constants known = {
        .kc = cup->kc, .mc = cup->mc, .flank = cup->flank_load, .pace = cup->balance_factor};
    *lesson = (struct lesson){.idle.value = cup->load_idle, .lag.value = cup->load_lag};
    trial_expect(trial, &known);
    for (int round = 0; round < ROUNDS; round++) {
        learn_from_meter(lesson, trial, &known);
        learn_rolling(lesson, trial, &known);
        known.kc = value_or(lesson->kc, cup->kc);
        known.mc = value_or(lesson->mc, cup->mc);
        known.flank = value_or(lesson->flank, cup->flank_load);
        trial_expect(trial, &known);
    }
}
