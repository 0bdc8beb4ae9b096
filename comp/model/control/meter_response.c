// SPDX-License-Identifier: GPL-2.0-or-later
// Lags the causes of the reading and forecasts it; meter_learning.c learns from the readings.
#include "model/control/meter_response.h"

struct spread {
    double base, cut, lag; // weighted squares
    double base_to_go;
};

double meter_response_idle(const struct meter_response *response, double speed)
{
    return greater(response->sizes[METER_IDLE] + response->sizes[METER_VISCOUS] * speed, 0);
}

struct estimate meter_response_idle_estimate(const struct meter_response *response, double speed)
{
    struct estimate idle = {meter_response_idle(response, speed), 0};
    double causes[] = {[METER_IDLE] = 1, [METER_VISCOUS] = speed};
    for (const struct meter_lag *lag = response->lags; lag < response->lags + METER_LAGS; lag++) {
        struct estimate own = meter_filter_predict(&lag->filter, causes, METER_VISCOUS + 1);
        idle.variance += lag->weight * (own.variance + square(own.mean - idle.mean));
    }
    return idle;
}

double meter_response_most_inertia(const struct meter_response *response)
{
    double variance = 0;
    for (const struct meter_lag *lag = response->lags; lag < response->lags + METER_LAGS; lag++)
        variance += lag->weight * lag->filter.covariance[METER_INERTIA][METER_INERTIA];
    return response->sizes[METER_INERTIA] + METER_SURE * sqrt(greater(variance, 0));
}

// Sets the causes that are not lagged yet. Returns the reading's rise for each N m of cutting.
static double find_causes(struct meter_response *response, const struct tool_settings *settings,
                          const struct meter_causes *causes)
{
    double *now = response->now;
    double for_idle = causes->speed > 0 ? causes->unit : 0, for_cut = for_idle;
    double cut = greater(response->sizes[METER_HARDNESS], 0) * causes->cut.likely;
    now[METER_DRAG] = 0;
    // Current is not a sum, but near the present load it is one of its slopes times the terms.
    if (settings->load_type == LOAD_TYPE_CURRENT && cut > 0) {
        double idle = meter_response_idle(response, causes->speed);
        double drag = clamp(response->sizes[METER_DRAG], 0, idle);
        double current = meter_current(idle, drag, cut);
        for_idle *= idle / current;
        for_cut *= (drag + cut) / current;
        now[METER_DRAG] = cut / current;
    }
    now[METER_IDLE] = for_idle;
    now[METER_VISCOUS] = for_idle * causes->speed;
    now[METER_INERTIA] = causes->unit * causes->acceleration;
    now[METER_HARDNESS] = for_cut * causes->cut.likely;
    return for_cut;
}

static void approach(double *lagged, double value, double share)
{
    // Snap at the end, as follow() does.
    *lagged = fabs(value - *lagged) < 1e-30 ? value : *lagged + (value - *lagged) * share;
}

void meter_response_lose_track(struct meter_response *response, double reading)
{
    response->hurry = response->unsure = response->peak = 0;
    response->most_idle = INFINITY;
    for (int i = 0; i < METER_LAGS; i++) {
        struct meter_lag *lag = &response->lags[i];
        lag->least = lag->most = 0;
        for (int term = 0; term < METER_TERMS; term++)
            lag->filter.causes[term] = term == METER_REMNANT;
        // A reading that is held may be far behind a load that has only just begun.
        meter_filter_reset(&lag->filter, METER_REMNANT,
                           (struct estimate){reading, square(reading)});
    }
}

void meter_response_follow(struct meter_response *response, const struct tool_settings *settings,
                           const struct meter_causes *causes, const struct meter_sample *sample)
{
    double for_cut = find_causes(response, settings, causes);
    for (int i = 0; i < METER_LAGS; i++) {
        struct meter_lag *lag = &response->lags[i];
        double share = sample->tick / (lag->lag + sample->age + sample->tick);
        for (int term = 0; term < METER_TERMS; term++)
            approach(&lag->filter.causes[term], response->now[term], share);
        approach(&lag->least, for_cut * causes->cut.least, share);
        approach(&lag->most, for_cut * causes->cut.most, share);
    }
    double lag = response->forecast.lag;
    follow(&response->unsure, for_cut * causes->unsure, lag, sample->tick);
    follow(&response->hurry, fabs(response->now[METER_INERTIA]), lag + causes->speed_age,
           sample->tick);
    // The lag may be longer than it seems yet.
    follow(&response->stray, 0, 2 * lag + sample->span, sample->tick);
}

// Adds one lag's say. `squares` gathers what the spread among the lags is found from.
static void add_forecast(struct meter_forecast *mean, struct spread *squares,
                         const struct meter_lag *lag, const double *now)
{
    const struct meter_filter *filter = &lag->filter;
    const double *sizes = filter->sizes, *causes = filter->causes;
    struct estimate base = meter_filter_predict(filter, causes, METER_HARDNESS);
    double run_up =
        sizes[METER_INERTIA] * causes[METER_INERTIA] + sizes[METER_REMNANT] * causes[METER_REMNANT];
    mean->lag += lag->weight * lag->lag;
    mean->idle += lag->weight * (base.mean - run_up);
    mean->run_up += lag->weight * run_up;
    mean->cut.least += lag->weight * lag->least;
    mean->cut.likely += lag->weight * causes[METER_HARDNESS];
    mean->cut.most += lag->weight * lag->most;
    squares->lag += lag->weight * square(lag->lag);
    squares->base += lag->weight * (square(base.mean) + base.variance);
    squares->cut += lag->weight * square(causes[METER_HARDNESS]);
    for (int term = 0; term < METER_HARDNESS; term++)
        squares->base_to_go += lag->weight * sizes[term] * (now[term] - causes[term]);
}

void meter_response_forecast(struct meter_response *response, const struct meter_causes *causes,
                             const struct meter_sample *sample)
{
    struct meter_forecast mean = {0};
    struct spread squares = {0};
    for (int i = 0; i < METER_LAGS; i++)
        if (response->lags[i].weight > 0)
            add_forecast(&mean, &squares, &response->lags[i], response->now);
    // An error in the lag shows in proportion to how far a reading has still to go.
    follow(&response->base_to_go, squares.base_to_go, 2 * causes->speed_age, sample->span);
    double cut_to_go = response->now[METER_HARDNESS] - mean.cut.likely;
    mean.base_doubt = sqrt(greater(squares.base - square(mean.idle + mean.run_up), 0) +
                           square(LAG_ERROR * response->base_to_go));
    mean.lag_doubt =
        sqrt(greater(squares.cut - square(mean.cut.likely), 0) + square(LAG_ERROR * cut_to_go));
    mean.lag_spread = sqrt(greater(squares.lag - square(mean.lag), 0));
    // No drag is negative, so only air can show that a meter reads below zero.
    mean.idle = greater(mean.idle, lesser(mean.idle + METER_SURE * mean.base_doubt, 0));
    // Until the first readings the filters know nothing, but no part is larger than the whole.
    double whole = greater(sample->reading, causes->full);
    if (mean.base_doubt > whole) {
        mean.idle = 0;
        mean.run_up = sample->reading;
        mean.base_doubt = whole;
    }
    response->forecast = mean;
}

double meter_response_load(const struct meter_response *response,
                           const struct tool_settings *settings, double base, double excess)
{
    if (settings->load_type != LOAD_TYPE_CURRENT)
        return excess;
    double air = greater(base, 0), reading = greater(base + excess, 0);
    double drag = clamp(response->sizes[METER_DRAG], 0, air);
    return sqrt(greater(square(reading) - square(air) + square(drag), 0)) - drag;
}
