// SPDX-License-Identifier: GPL-2.0-or-later
// Learns the meter's response from its readings; meter_response.c forecasts them.
#include "model/base/fast_math.h"
#include "model/control/meter_response.h"

// What is believed at first. Doubts are standard deviations.
#define SHORTEST_LAG 0.012     // s; less is lost within a tick
#define LAG_STEP 1.7           // from one lag that is tried to the next, which reaches 0.5 s
#define STATED_LAG_LEAD 3.0    // misfit by which LOAD_LAG starts ahead: odds of about 4 to 1
#define ANY_TORQUE 1000.0      // N m, and N m for each turn/s2: the lathe's size is not known yet
#define STATED_IDLE_DOUBT 0.25 // share of LOAD_IDLE, which was taken at one speed and warmth
#define USUAL_DRAG 0.18        // share of the limit; drag is seldom over half of it
#define IDLE_DOUBT 0.3         // likewise; wide, since air will soon show the truth
#define DRAG_DOUBT 0.17     // narrow for a current, where air does not tell drag from magnetising
#define USUAL_CURRENT 0.5   // share of the limit that a motor draws in air, give or take as much
#define SLOW_RUN_UP 4.0     // turns/s2; the full load seldom speeds up a spindle by less
#define VISCOUS_DOUBT 0.5   // share of the drag that may grow with the speed
#define HARDNESS_DOUBT 0.15 // catalogue constants read low by up to 28%

// How things change.
#define NEW_SPEED 1.25      // a speed that differs by this factor may have a drag of its own,
#define NEW_SPEED_DOUBT 0.1 // by this share of the drag
#define IDLE_DRIFT 0.001    // share of the limit in a second, as the headstock warms
#define HARDNESS_DRIFT 0.03 // in a second, along a bar
#define TREND_LASTS 0.3     // s; about what an edge takes to enter a hard band
#define MOST_MISFIT 60.0    // a few wild readings undo this much, so any lag can come back
#define NO_WEIGHT 12.0      // misfit beyond which a lag counts for under 0.3%
#define LAG_MEMORY 30.0     // s; about a pass

// How far a reading may be from the truth, beside its scatter.
#define MODEL_ERROR 0.02  // share of the modelled load: a real chip against a first-order one
#define RUN_UP_ERROR 0.05 // share of the load of acceleration: a drive's losses grow with it
#define LEAST_ERROR 0.002 // share of the limit, so that no meter is taken for perfect
#define ERROR_LASTS 0.1   // s, at least: the samples within this time share such errors
#define OFFSET 0.1        // share of the load by which a meter may read below zero
#define SURPRISE 3.0      // standard deviations beyond which something has changed
#define SLIGHT 0.02       // share of the limit that is no cut worth the name
#define STEADY 0.02       // share of the speed a second that is no acceleration

static void weigh(struct meter_response *response, double forgetting)
{
    double best = INFINITY, total = 0;
    for (int i = 0; i < METER_LAGS; i++)
        best = lesser(response->lags[i].misfit, best);
    for (int i = 0; i < METER_LAGS; i++) {
        struct meter_lag *lag = &response->lags[i];
        lag->misfit = lesser(lag->misfit - best, MOST_MISFIT) * (1 - forgetting);
        total += lag->weight = lag->misfit < NO_WEIGHT ? exponential(-lag->misfit / 2) : 0;
    }
    for (int term = 0; term < METER_TERMS; term++)
        response->sizes[term] = 0;
    for (int i = 0; i < METER_LAGS; i++) {
        struct meter_lag *lag = &response->lags[i];
        lag->weight /= total;
        for (int term = 0; term < METER_TERMS; term++)
            response->sizes[term] += lag->weight * lag->filter.sizes[term];
    }
}

static void widen(struct meter_response *response, enum meter_term term, double doubt)
{
    for (int i = 0; i < METER_LAGS; i++)
        response->lags[i].filter.covariance[term][term] += square(doubt);
}

void meter_response_doubt_hardness(struct meter_response *response, double doubt)
{
    widen(response, METER_HARDNESS, doubt);
}

void meter_response_begin(struct meter_response *response, const struct tool_settings *settings)
{
    *response = (struct meter_response){.former_hardness = USUAL_HARDNESS,
                                        .forecast.lag = settings->load_lag};
    bool current = settings->load_type == LOAD_TYPE_CURRENT;
    double lag = SHORTEST_LAG;
    int nearest = 0;
    for (int i = 0; i < METER_LAGS; i++) {
        struct meter_lag *tried = &response->lags[i];
        tried->lag = lag;
        tried->filter.sizes[current ? METER_DRAG : METER_IDLE] = settings->load_idle;
        tried->filter.sizes[METER_HARDNESS] = USUAL_HARDNESS;
        nearest = lag < settings->load_lag * sqrt(LAG_STEP) ? i : nearest;
        lag *= LAG_STEP;
    }
    response->lags[nearest].lag = settings->load_lag;
    response->lags[nearest].misfit = -STATED_LAG_LEAD;
    bool stated = settings->load_idle > 0 && !current;
    widen(response, METER_IDLE, stated ? STATED_IDLE_DOUBT * settings->load_idle : ANY_TORQUE);
    widen(response, METER_INERTIA, ANY_TORQUE);
    widen(response, METER_HARDNESS, HARDNESS_DOUBT);
    weigh(response, 0);
}

// Leaves the drag at `speed` as sure as it is.
static void doubt_slope(struct meter_filter *filter, double speed, double doubt)
{
    filter->covariance[METER_IDLE][METER_IDLE] += square(doubt);
    filter->covariance[METER_IDLE][METER_VISCOUS] -= square(doubt) / speed;
    filter->covariance[METER_VISCOUS][METER_IDLE] -= square(doubt) / speed;
    filter->covariance[METER_VISCOUS][METER_VISCOUS] += square(doubt / speed);
}

static void expect(struct meter_lag *lag, enum meter_term term, double mean, double doubt)
{
    double causes[METER_TERMS] = {0};
    causes[term] = 1;
    lag->misfit += meter_filter_learn(&lag->filter, causes, (struct estimate){mean, square(doubt)});
}

static void set_drag(struct meter_response *response, struct estimate drag)
{
    for (int i = 0; i < METER_LAGS; i++)
        response->lags[i].filter.sizes[METER_DRAG] = drag.mean;
    response->drag_doubt = sqrt(drag.variance);
}

void meter_response_correct(struct meter_response *response, double speed, struct estimate idle,
                            struct estimate drag, struct estimate hardness)
{
    for (int i = 0; i < METER_LAGS; i++) {
        struct meter_filter *filter = &response->lags[i].filter;
        meter_filter_reset(filter, METER_VISCOUS, (struct estimate){0, 0});
        meter_filter_reset(filter, METER_IDLE, idle);
        meter_filter_reset(filter, METER_HARDNESS, hardness);
        doubt_slope(filter, speed, VISCOUS_DOUBT * idle.mean);
    }
    set_drag(response, drag);
    response->tried_speed = speed;
    weigh(response, 0);
}

static struct estimate usual_drag(const struct tool_settings *settings,
                                  const struct meter_causes *causes)
{
    double limit = causes->full / causes->unit, stated = settings->load_idle;
    return stated > 0 ? (struct estimate){stated, square(STATED_IDLE_DOUBT * stated)}
                      : (struct estimate){USUAL_DRAG * limit, square(DRAG_DOUBT * limit)};
}

// In a current, too much drag would hide some of the cut.
static struct estimate first_drag(const struct tool_settings *settings,
                                  const struct meter_causes *causes)
{
    struct estimate drag = usual_drag(settings, causes);
    drag.mean /= settings->load_idle > 0 ? 1 : 2;
    return drag;
}

// The limit says what size of lathe this is, but a limit on power only once the speed is known.
static void take_first_speed(struct meter_response *response, const struct tool_settings *settings,
                             const struct meter_causes *causes, double reading)
{
    double limit = causes->full / causes->unit, size = greater(limit, reading / causes->unit);
    struct estimate drag = usual_drag(settings, causes);
    for (int i = 0; i < METER_LAGS; i++) {
        struct meter_lag *lag = &response->lags[i];
        if (settings->load_type == LOAD_TYPE_CURRENT) {
            expect(lag, METER_IDLE, USUAL_CURRENT * size, USUAL_CURRENT * size);
        } else {
            expect(lag, METER_IDLE, drag.mean, IDLE_DOUBT * size);
        }
        expect(lag, METER_INERTIA, 0, size / SLOW_RUN_UP);
        doubt_slope(&lag->filter, causes->speed,
                    VISCOUS_DOUBT * clamp(lag->filter.sizes[METER_IDLE], 0, size));
    }
}

void meter_response_note_speed(struct meter_response *response,
                               const struct tool_settings *settings,
                               const struct meter_causes *causes, double reading)
{
    double speed = causes->speed, known = response->known_speed;
    bool in_use = !causes->starting && reading > 0 && (causes->may_cut || causes->steady);
    if (!in_use || (speed < known * NEW_SPEED && known < speed * NEW_SPEED))
        return;
    if (known == 0)
        take_first_speed(response, settings, causes, reading);
    else
        widen(response, METER_IDLE, NEW_SPEED_DOUBT * response->forecast.idle / causes->unit);
    // In a run-up, a limit on power stands for any torque at all.
    if (settings->load_type == LOAD_TYPE_CURRENT && response->tried_speed == 0)
        set_drag(response, first_drag(settings, causes));
    response->known_speed = speed;
    weigh(response, 0);
}

static bool is_hurried(const struct meter_response *response, const struct meter_causes *causes)
{
    return response->hurry > STEADY * causes->speed * causes->unit;
}

// The variance of a sample about a perfect forecast.
static double sample_variance(const struct meter_response *response,
                              const struct meter_causes *causes, const struct meter_sample *sample,
                              double scatter)
{
    const struct meter_forecast *forecast = &response->forecast;
    // An acceleration is seen late, and a quick meter shows its start and its end before that.
    double early = causes->speed_age / (forecast->lag + causes->speed_age);
    double run_up = lesser(fabs(response->sizes[METER_INERTIA]) * response->hurry,
                           greater(fabs(forecast->run_up), sample->reading));
    double moving = fabs(response->now[METER_HARDNESS] - forecast->cut.likely) +
                    lesser(fabs(response->base_to_go), sample->reading);
    double lasting = square((RUN_UP_ERROR + early) * run_up) + square(LAG_ERROR * moving) +
                     square(MODEL_ERROR * forecast->cut.likely) + square(response->unsure) +
                     square(LEAST_ERROR * causes->full);
    return square(scatter) +
           lasting * greater(greater(ERROR_LASTS, forecast->lag) / sample->span, 1);
}

// The forecast's error, if no lag that still counts comes near the sample; otherwise 0.
static double surprise(const struct meter_response *response, struct estimate reading)
{
    double error = 0;
    for (int i = 0; i < METER_LAGS; i++) {
        const struct meter_lag *lag = &response->lags[i];
        if (lag->weight == 0)
            continue;
        struct estimate own = meter_filter_predict(&lag->filter, lag->filter.causes, METER_TERMS);
        if (square(reading.mean - own.mean) < square(SURPRISE) * (own.variance + reading.variance))
            return 0;
        error += lag->weight * (reading.mean - own.mean);
    }
    return error;
}

// Puts a surprise down to the term that can have changed. False if it is a cut that the model does
// not know of, from which nothing may be learnt.
static bool explain(struct meter_response *response, const struct meter_causes *causes,
                    const struct meter_sample *sample, double error)
{
    const struct meter_forecast *forecast = &response->forecast;
    bool cutting = forecast->cut.likely > SLIGHT * causes->full;
    bool below_air = sample->reading < forecast->idle + forecast->run_up;
    if (cutting && !below_air) {
        widen(response, METER_HARDNESS, error / forecast->cut.likely);
        return true;
    }
    bool may_be_cut = error > 0 && (causes->may_cut || response->stray > SLIGHT * causes->full);
    // The spindle's speed may have begun to change, and that is seen late.
    if (may_be_cut || response->surprised < ERROR_LASTS + 2 * causes->speed_age)
        return false;
    if (is_hurried(response, causes))
        widen(response, METER_INERTIA, error / response->hurry);
    else
        widen(response, METER_IDLE, error / causes->unit);
    return true;
}

static void allow_for_drift(struct meter_response *response, const struct meter_causes *causes,
                            double span)
{
    double root_time = sqrt(span), hardness = response->sizes[METER_HARDNESS];
    // In a run-up, a limit on power stands for any torque at all.
    if (causes->steady)
        widen(response, METER_IDLE, IDLE_DRIFT * root_time * causes->full / causes->unit);
    // As stock gets harder the feed falls and the reading stays, just as if the meter were slow. So
    // a hardness that has begun to move is expected to go on.
    follow(&response->former_hardness, hardness, TREND_LASTS, span);
    double drift = HARDNESS_DRIFT + fabs(hardness - response->former_hardness) / TREND_LASTS;
    if (response->forecast.cut.likely > SLIGHT * causes->full)
        widen(response, METER_HARDNESS, drift * root_time);
}

// A reading that has been falling is still above its value in air. If it rises again at the same
// speed, then that is a cut, however unsure the filters are of the drag. Returns the rise, or 0.
static double rise_from_air(struct meter_response *response, const struct meter_causes *causes,
                            double reading, double scatter)
{
    double margin = METER_SURE * scatter;
    double least = (reading - margin) / causes->unit, most = (reading + margin) / causes->unit;
    response->peak = causes->braking ? 0 : greater(response->peak, least);
    if (!causes->steady || (!causes->may_cut && response->stray < SLIGHT * causes->full &&
                            least > response->most_idle))
        response->most_idle = INFINITY;
    else if (most < response->peak)
        response->most_idle = lesser(most, response->most_idle);
    return greater((least - response->most_idle) * causes->unit - SLIGHT * causes->full, 0);
}

void meter_response_learn(struct meter_response *response, const struct meter_causes *causes,
                          const struct meter_sample *sample, double scatter)
{
    if (causes->starting)
        return;
    double rise = rise_from_air(response, causes, sample->reading, scatter);
    if (rise > 0 && response->forecast.cut.likely < SLIGHT * causes->full) {
        response->stray = causes->may_cut ? greater(rise, response->stray) : response->stray;
        return;
    }
    struct estimate reading = {sample->reading, sample_variance(response, causes, sample, scatter)};
    double error = surprise(response, reading);
    response->surprised = error != 0 ? response->surprised + sample->span : 0;
    if (error != 0 && !explain(response, causes, sample, error)) {
        if (causes->may_cut)
            response->stray = error;
        return;
    }
    allow_for_drift(response, causes, sample->span);
    double size = causes->steady ? causes->full : fabs(sample->reading);
    for (int i = 0; i < METER_LAGS; i++) {
        struct meter_lag *lag = &response->lags[i];
        double misfit = meter_filter_learn(&lag->filter, lag->filter.causes, reading);
        lag->misfit += causes->size_unknown || causes->on_trial ? 0 : misfit;
        // In a run-up, only this keeps drag and inertia from growing apart without bound.
        meter_filter_keep_above(&lag->filter, METER_IDLE, -OFFSET * size / causes->unit);
        meter_filter_keep_above(&lag->filter, METER_INERTIA, 0);
    }
    weigh(response, sample->span / (LAG_MEMORY + sample->span));
}
