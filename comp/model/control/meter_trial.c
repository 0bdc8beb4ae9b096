// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/control/meter_trial.h"

#include "model/base/fast_math.h"
#include "model/base/moments.h"

#define WORTH_TRYING 0.06 // standard deviation of the load, over the load
#define HEAVY 0.4         // share of the limit; a lighter cut does not slow the feed
#define SAME_SPEED 1.25   // factor within which one trial serves
#define LOW_FEED 0.3      // share of the feed
#define STEADY 0.05       // share by which the cut may change before the step,
#define SPOILT 0.2        // and after it
enum { MOST_SPOILT = 3 }; // trials in a row, after which the present speed is given up

// In meter delays.
#define AVERAGING 1.0 // at each feed
#define SETTLING 2.0
#define RECOVERY 1.5

// The readings in air and the drags that are tried.
enum { IDLES = 7, DRAGS = 7 };
#define IDLE_STEP 0.8 // standard deviations
#define MOST_DRAG 0.6 // share of the limit

#define LAW_ERROR 0.015  // share of the step, for the force law
#define LAG_DOUBT 0.3    // share of what the reading has still to go
#define LEAST_ODDS 1e-4  // if none fits better, something else has changed meanwhile
#define DRAG_MARGIN 0.7  // standard deviations
#define LEAST_DOUBT 0.02 // share of the limit that is left in the drag

static void enter(struct meter_trial *trial, enum trial_stage stage)
{
    trial->stage = stage;
    trial->time = 0;
}

static void add_sample(struct trial_level *level, const struct meter_trial *trial,
                       const struct meter_causes *causes, const struct meter_sample *sample,
                       const struct trial_terms *terms)
{
    level->time += sample->span;
    level->reading += (sample->reading - terms->run_up) / causes->unit * sample->span;
    level->cut += trial->lagged_cut * sample->span;
    level->to_go += (causes->cut.likely - trial->lagged_cut) * sample->span;
    level->variance += square(terms->scatter / causes->unit * sample->span);
}

static struct trial_level mean_of(struct trial_level level)
{
    return (struct trial_level){level.time, level.reading / level.time, level.cut / level.time,
                                level.to_go / level.time, level.variance / square(level.time)};
}

struct fit {
    struct trial_level high, low; // their means
    double variance;              // of the low reading, about what the high one foretells
    struct moments idle, drag, hardness;
};

// The high reading gives the hardness, and the pair is weighed by how well that foretells the low.
static void try_pair(struct fit *fit, double idle, double drag, double misfit)
{
    double cut = sqrt(square(fit->high.reading) - square(idle) + square(drag)) - drag;
    double hardness = cut / fit->high.cut;
    double foretold = meter_current(idle, drag, hardness * fit->low.cut);
    double odds = exponential(-(misfit + square(fit->low.reading - foretold) / fit->variance) / 2);
    moments_add(&fit->idle, odds, idle);
    moments_add(&fit->drag, odds, drag);
    moments_add(&fit->hardness, odds, hardness);
}

static void try_drags(struct fit *fit, const struct meter_response *response, double idle,
                      double most, double misfit)
{
    double variance = square(2 * response->drag_doubt) + 1e-30;
    for (int i = 0; i < DRAGS; i++) {
        double drag = lesser(idle, most) * (i + 0.5) / DRAGS;
        try_pair(fit, idle, drag,
                 misfit + square(drag - response->sizes[METER_DRAG] -
                                 DRAG_MARGIN * response->drag_doubt) /
                              variance);
    }
}

static struct estimate estimate_of(struct moments moments, double least_doubt)
{
    return (struct estimate){moments_mean(moments),
                             moments_variance(moments) + square(least_doubt)};
}

// A meter of torque or power is the case of a drag that is the whole reading in air.
static void conclude(const struct meter_trial *trial, struct meter_response *response,
                     const struct meter_causes *causes, bool current)
{
    double limit = causes->full / causes->unit, doubt = sqrt(trial->idle.variance);
    struct fit fit = {.high = mean_of(trial->high), .low = mean_of(trial->low)};
    fit.variance = fit.low.variance + fit.high.variance / 4 + square(doubt / 4) +
                   square(LAW_ERROR * (fit.high.reading - fit.low.reading)) +
                   square(LAG_DOUBT * fit.low.to_go);
    for (int i = -IDLES / 2; i <= IDLES / 2; i++) {
        double idle = greater(trial->idle.mean + i * IDLE_STEP * doubt, 0);
        if (idle < fit.high.reading && current)
            try_drags(&fit, response, idle, MOST_DRAG * limit, square(i * IDLE_STEP));
        else if (idle < fit.high.reading)
            try_pair(&fit, idle, idle, square(i * IDLE_STEP));
    }
    struct estimate drag =
        current ? estimate_of(fit.drag, LEAST_DOUBT * limit) : (struct estimate){0};
    // Too much drag would hide some of the cut.
    drag.mean = greater(drag.mean - DRAG_MARGIN * sqrt(drag.variance), 0);
    if (fit.idle.weight > LEAST_ODDS)
        meter_response_correct(response, causes->speed, estimate_of(fit.idle, doubt / 4), drag,
                               estimate_of(fit.hardness, STEADY));
}

static bool cut_has_changed(const struct meter_trial *trial, double cut, double share)
{
    return !(fabs(cut - trial->cut) < share * trial->cut);
}

static bool is_needed(const struct meter_trial *trial, const struct meter_response *response,
                      const struct meter_causes *causes, const struct trial_terms *terms)
{
    bool tried =
        causes->speed < trial->speed * SAME_SPEED && trial->speed < causes->speed * SAME_SPEED;
    if (tried || causes->stated_idle > 0 || !causes->may_cut || !causes->steady ||
        terms->load < HEAVY)
        return false;
    double idle = meter_response_idle_estimate(response, causes->speed).variance;
    return idle * square(causes->unit / causes->full) + square(terms->drag_doubt) >
           square(WORTH_TRYING * terms->load);
}

static void step_high(struct meter_trial *trial, const struct meter_response *response,
                      const struct meter_causes *causes, const struct meter_sample *sample,
                      const struct trial_terms *terms)
{
    if (trial->stage != TRIAL_HIGH || cut_has_changed(trial, terms->cut, STEADY)) {
        enter(trial, terms->cut > 0 ? TRIAL_HIGH : TRIAL_NEEDED);
        trial->cut = terms->cut;
        trial->high = trial->low = (struct trial_level){0};
        trial->idle = meter_response_idle_estimate(response, causes->speed);
        return;
    }
    add_sample(&trial->high, trial, causes, sample, terms);
    if (trial->time > AVERAGING * terms->delay) {
        enter(trial, TRIAL_LOW);
        trial->feed = LOW_FEED * terms->feed;
    }
}

static void finish_speed(struct meter_trial *trial, const struct meter_causes *causes)
{
    trial->speed = causes->speed;
    trial->spoilt = 0;
}

static void step_low(struct meter_trial *trial, struct meter_response *response,
                     const struct meter_causes *causes, const struct meter_sample *sample,
                     const struct trial_terms *terms)
{
    bool settled = trial->time > SETTLING * terms->delay;
    // The feed does not go below MIN_OVERRIDE, and stays up if cupcut is not in charge.
    bool lowered = terms->feed < 2 * trial->feed;
    if (!causes->may_cut || !causes->steady || cut_has_changed(trial, terms->cut, SPOILT) ||
        (settled && !lowered)) {
        if (++trial->spoilt >= MOST_SPOILT)
            finish_speed(trial, causes);
        enter(trial, TRIAL_RECOVERING);
        return;
    }
    if (settled)
        add_sample(&trial->low, trial, causes, sample, terms);
    if (trial->low.time >= AVERAGING * terms->delay) {
        conclude(trial, response, causes, terms->current);
        finish_speed(trial, causes);
        enter(trial, TRIAL_RECOVERING);
    }
}

void meter_trial_follow(struct meter_trial *trial, const struct meter_causes *causes, double lag,
                        double tick)
{
    // A wrong drag makes the step look like a slow one, so the lag is that from before it.
    if (trial->stage != TRIAL_LOW)
        trial->lag = lag;
    follow(&trial->lagged_cut, causes->cut.likely, trial->lag, tick);
}

void meter_trial_step(struct meter_trial *trial, struct meter_response *response,
                      const struct meter_causes *causes, const struct meter_sample *sample,
                      const struct trial_terms *terms)
{
    trial->time += sample->span;
    if (trial->stage == TRIAL_LOW)
        step_low(trial, response, causes, sample, terms);
    else if (trial->stage == TRIAL_RECOVERING && trial->time < RECOVERY * terms->delay)
        return;
    else if (is_needed(trial, response, causes, terms))
        step_high(trial, response, causes, sample, terms);
    else
        enter(trial, TRIAL_NOT_NEEDED);
}
