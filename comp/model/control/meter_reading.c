// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/control/meter_reading.h"

#define SMOOTHING 0.02    // s, beside the meter's interval, that take the noise off the reading
#define LAG_SHAPE 0.2     // share of a change by which a meter may differ from a first-order lag
#define LEAST_DOUBT 0.005 // share of the limit, so that no reading is taken for perfect
#define LIGHT 0.1         // share of the limit under which a current hardly shows the load

static double smoothing(const struct meter *meter)
{
    return SMOOTHING + meter->signal.interval / 2;
}

static void smooth(struct meter *meter, const struct meter_sample *sample, double scatter)
{
    const struct meter_forecast *forecast = &meter->response.forecast;
    struct meter_comparison *now = &meter->smooth;
    double lag = smoothing(meter), span = sample->span;
    follow(&meter->gross, sample->reading, lag, span);
    follow(&now->excess, sample->reading - forecast->idle - forecast->run_up, lag, span);
    follow(&now->base_doubt, forecast->base_doubt, lag, span);
    follow(&now->model.least, forecast->cut.least, lag, span);
    follow(&now->model.likely, forecast->cut.likely, lag, span);
    follow(&now->model.most, forecast->cut.most, lag, span);
    follow(&now->unsure, meter->response.unsure, lag, span);
    now->doubt = sqrt(square(scatter) * span / (2 * lag + span) + square(now->base_doubt));
    follow(&now->lag_doubt, forecast->lag_doubt, lag, span);
}

void meter_find_overload(struct meter *meter, const struct cycle_data *cycle,
                         const struct meter_sample *sample, double full)
{
    const struct tool_settings *settings = &cycle->cutter->settings;
    const struct meter_forecast *forecast = &meter->response.forecast;
    bool speeding_up = spindle_speeds_up(cycle->trend);
    // A meter that reads seldom need not be waited for, if one reading is far enough over.
    double scatter = meter_signal_scatter(&meter->signal, sample->reading, full);
    bool held = meter->signal.unchanged > SMOOTHING;
    double reading = greater(meter->gross, held ? sample->reading - METER_SURE * scatter : 0);
    follow(&meter->run_up, 0, forecast->lag + smoothing(meter), sample->tick);
    if (speeding_up)
        meter->run_up = reading;
    double run_up = clamp(forecast->run_up + METER_SURE * forecast->base_doubt, 0, meter->run_up);
    bool judged = settings->load_max > 0 && !speeding_up;
    meter->found.overload = judged ? reading - run_up - settings->load_max : 0;
}

static void find_load(struct meter *meter, const struct tool_settings *settings,
                      const struct meter_causes *causes)
{
    const struct meter_response *response = &meter->response;
    const struct meter_comparison *now = &meter->smooth;
    struct meter_findings *found = &meter->found;
    // Back from the slopes of a current to its value in air.
    double base = settings->load_type == LOAD_TYPE_CURRENT
                      ? meter_response_idle(response, causes->speed) + response->forecast.run_up
                      : meter->gross - now->excess;
    double excess = meter->gross - base, full = causes->full;
    double margin = METER_SURE * now->doubt;
    double load = meter_response_load(response, settings, base, excess);
    found->load = (struct load_range){
        meter_response_load(response, settings, base, excess - margin) / full, load / full,
        meter_response_load(response, settings, base, excess + margin) / full};
    double low_base = greater(base - now->base_doubt, 0);
    double at_most = meter_response_load(response, settings, low_base, meter->gross - low_base);
    found->torque = causes->starting ? 0 : greater(at_most, 0) / causes->unit;
    double allowed = meter->ratio.ratio * (now->model.most + METER_SURE * now->lag_doubt);
    found->surplus = (now->excess - margin - allowed) / full;
    found->delay = response->forecast.lag + smoothing(meter) + meter->signal.interval / 2;
    // Outside a feed move, a load is more likely a change of speed that has not been seen yet.
    if (!causes->may_cut)
        found->load.least = lesser(found->load.least, 0);

    if (causes->starting || !meter_health_is_sound(&meter->health)) {
        found->load = (struct load_range){0, found->load.likely, 1};
        found->surplus = 0;
    }
}

static void find_shown(struct meter *meter, const struct tool_settings *settings,
                       const struct meter_causes *causes, const struct meter_sample *sample,
                       double scatter)
{
    const struct meter_response *response = &meter->response;
    const struct meter_forecast *forecast = &response->forecast;
    struct meter_shown *shown = &meter->shown;
    bool current = settings->load_type == LOAD_TYPE_CURRENT;
    double base = forecast->run_up +
                  (current ? meter_response_idle(response, causes->speed) : forecast->idle);
    double excess = sample->reading - base, full = causes->full, span = sample->span;
    double doubt = sqrt(square(scatter) * span / (2 * SMOOTHING + span) +
                        square(forecast->base_doubt) + square(LEAST_DOUBT * full));
    double load = meter_response_load(response, settings, base, excess);
    double most = meter_response_load(response, settings, base, greater(excess, 0) + 2 * doubt);
    follow(&shown->load, load / full, SMOOTHING, span);
    shown->count++;
    shown->doubt = causes->starting ? 1 : (most - greater(load, 0)) / (2 * full);
    shown->lag = forecast->lag + SMOOTHING;
    shown->lag_doubt = sqrt(square(LAG_SHAPE) + square(forecast->lag_spread / shown->lag));
    shown->age = sample->age;

    shown->idle = (base - forecast->run_up) / full;
    shown->idle_weight =
        current ? base / greater(load + response->sizes[METER_DRAG], LIGHT * full) : 1;
    shown->drag = current ? greater(response->sizes[METER_DRAG], 0) / full : 0;
    shown->drag_doubt = current ? response->drag_doubt / full : 0;
}

void meter_take_reading(struct meter *meter, const struct tool_settings *settings,
                        const struct meter_causes *causes, const struct meter_sample *sample)
{
    smooth(meter, sample, meter->scatter);
    find_load(meter, settings, causes);
    find_shown(meter, settings, causes, sample, meter->scatter);
}
