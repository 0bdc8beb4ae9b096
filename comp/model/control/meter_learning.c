// SPDX-License-Identifier: GPL-2.0-or-later
// Learns the meter's response from its readings; meter_response.c forecasts them.
#include "model/control/meter_response.h"

// How things change.
#define IDLE_DRIFT 0.001    // share of the limit in a second, as the headstock warms
#define HARDNESS_DRIFT 0.03 // in a second, along a bar
#define TREND_LASTS 0.3     // s; about what an edge takes to enter a hard band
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
        meter_response_widen(response, METER_HARDNESS, error / forecast->cut.likely);
        return true;
    }
    bool may_be_cut = error > 0 && (causes->may_cut || response->stray > SLIGHT * causes->full);
    // The spindle's speed may have begun to change, and that is seen late.
    if (may_be_cut || response->surprised < ERROR_LASTS + 2 * causes->speed_age)
        return false;
    if (is_hurried(response, causes))
        meter_response_widen(response, METER_INERTIA, error / response->hurry);
    else
        meter_response_widen(response, METER_IDLE, error / causes->unit);
    return true;
}

static void allow_for_drift(struct meter_response *response, const struct meter_causes *causes,
                            double span)
{
    double root_time = sqrt(span), hardness = response->sizes[METER_HARDNESS];
    // In a run-up, a limit on power stands for any torque at all.
    if (causes->steady)
        meter_response_widen(response, METER_IDLE,
                             IDLE_DRIFT * root_time * causes->full / causes->unit);
    // As stock gets harder the feed falls and the reading stays, just as if the meter were slow. So
    // a hardness that has begun to move is expected to go on.
    follow(&response->former_hardness, hardness, TREND_LASTS, span);
    double drift = HARDNESS_DRIFT + fabs(hardness - response->former_hardness) / TREND_LASTS;
    if (response->forecast.cut.likely > SLIGHT * causes->full)
        meter_response_widen(response, METER_HARDNESS, drift * root_time);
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
    meter_response_weigh(response, sample->span / (LAG_MEMORY + sample->span));
}
