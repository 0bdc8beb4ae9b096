// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/control/load_meter.h"

#include "model/control/meter_reading.h"

#define RATIO_RULES 1.05 // from this the meter lowers the feed enough to be worth a trial
#define OFF_SIZE 0.3     // share by which an ordinary bar's load is usually off the model's

void meter_restart(struct meter *meter)
{
    load_ratio_restart(&meter->ratio);
    meter->found.scale = load_ratio_scale(&meter->ratio);
    meter->history.heaviest = 0;
    meter->advice.ratio = 0;
}

void meter_forget(struct meter *meter)
{
    meter_restart(meter);
    meter->found = (struct meter_findings){.scale = meter->found.scale};
    meter->health = (struct meter_health){.state = METER_UNTRIED};
    meter->trial.stage = TRIAL_NOT_NEEDED;
}

static bool is_same_meter(const struct meter_identity *known, const struct tool_settings *settings)
{
    return known->type == settings->load_type && known->scale == settings->load_scale &&
           known->lag == settings->load_lag && known->interval == settings->load_interval &&
           known->idle == settings->load_idle;
}

// After a time in which the meter was not followed, or for another meter.
static void resume(struct meter *meter, const struct cycle_data *cycle)
{
    const struct tool_settings *settings = &cycle->cutter->settings;
    if (!is_same_meter(&meter->identity, settings)) {
        meter->identity =
            (struct meter_identity){settings->load_type, settings->load_scale, settings->load_lag,
                                    settings->load_interval, settings->load_idle};
        meter_signal_begin(&meter->signal, settings->load_interval);
        meter_response_begin(&meter->response, settings);
        meter->trial = (struct meter_trial){0};
    }

    meter->history = (struct meter_history){.speed = cycle->spindle->speed};
    meter->smooth = (struct meter_comparison){0};
    meter->gross = meter->run_up = 0;

    meter->found.full = INFINITY;
}

// A repeat is a true sample only from a meter whose steps are coarse enough to hide its noise.
static bool is_telling(const struct meter *meter, const struct meter_sample *sample, double full)
{
    const struct meter_signal *signal = &meter->signal;
    return meter_health_is_sound(&meter->health) &&
           (sample->kind == SAMPLE_FRESH ||
            meter_signal_step(signal, full) >= signal->noise * sample->reading);
}

static void take_sample(struct meter *meter, const struct cycle_data *cycle,
                        const struct meter_causes *causes, const struct meter_sample *sample)
{
    const struct tool_settings *settings = &cycle->cutter->settings;
    struct meter_response *response = &meter->response;
    meter_response_forecast(response, causes, sample);
    meter_health_judge(&meter->health, &meter->signal, sample, &response->forecast, causes);
    meter->scatter = meter_signal_scatter(&meter->signal, sample->reading, causes->full);
    if (is_telling(meter, sample, causes->full))
        meter_response_learn(response, causes, sample, meter->scatter);
    meter_take_reading(meter, settings, causes, sample);
    if (!causes->starting && (causes->steady || (causes->may_cut && !causes->braking)))
        meter->history.heaviest = greater(meter->gross / causes->unit, meter->history.heaviest);
}

static void judge_ratio(struct meter *meter, const struct cycle_data *cycle,
                        const struct meter_causes *causes, const struct meter_sample *sample)
{
    double least = cycle->cutter->settings.min_load_ratio;
    struct ratio_terms terms = {.span = sample->span,
                                .lag = meter->response.forecast.lag,
                                .interval = meter->signal.interval,
                                .scatter = meter->scatter,
                                .full = causes->full,
                                .least = least,
                                .fresh = sample->kind == SAMPLE_FRESH,
                                .engages_at_once = cutter_scheme(cycle->cutter)->engages_at_once};
    if (meter_health_is_sound(&meter->health) && cycle->feeding && causes->cut.likely > 0)
        load_ratio_compare(&meter->ratio, &meter->smooth, &terms);
    else
        load_ratio_pass_over(&meter->ratio, meter_is_suspect(meter), least);
    meter->found.scale = load_ratio_scale(&meter->ratio);
}

// s. In a trial, a lag that is taken too short would pass for drag, and so hide some of the cut.
static double lag_margin(const struct meter *meter)
{
    return meter->response.forecast.lag_spread / 2;
}

static void try_meter(struct meter *meter, const struct cycle_data *cycle,
                      const struct meter_causes *causes, const struct meter_sample *sample)
{
    const struct meter_shown *shown = &meter->shown;
    const struct tool_settings *settings = &cycle->cutter->settings;
    bool modelled = !causes->size_unknown && cycle->cut.factor > 0;
    // While the reading is as the model has it, the meter does not set the feed.
    bool rules = meter->ratio.ratio > RATIO_RULES || meter->advice.sized;
    bool able = rules && has_limits(settings) && !cycle->override_off && meter_shows_cut(meter);
    double load = meter->found.load.likely;
    double by_drag = shown->drag_doubt * load / (shown->drag + load + 1e-9);
    struct trial_terms terms = {.load = able ? load : 0,
                                .drag_doubt = by_drag,
                                .delay = meter->found.delay + lag_margin(meter),
                                .feed = cycle->cut.feed,
                                .cut = modelled ? causes->cut.likely / cycle->cut.factor : 0,
                                .scatter = meter->scatter,
                                .run_up = meter->response.forecast.run_up,
                                .current = settings->load_type == LOAD_TYPE_CURRENT};
    meter_trial_step(&meter->trial, &meter->response, causes, sample, &terms);
}

// True if a tick ends in this period.
static bool watch(struct meter *meter, const struct cycle_data *cycle, double load_in)
{
    double reading = load_in * cycle->cutter->settings.load_scale;
    if (meter->found.full == 0)
        resume(meter, cycle);

    return meter_signal_watch(&meter->signal, reading, cycle->period) ||
           (tick_is_due(meter->signal.tick, METER_TICK) && cycle->schedule.meter);
}

// Drives differ in what they show once they brake: nothing, the size of the load, or its sign too.
static bool drive_brakes(const struct meter *meter, const struct meter_causes *causes)
{
    const struct meter_response *response = &meter->response;
    return causes->acceleration < 0 &&
           -meter_response_most_inertia(response) * causes->acceleration >
               meter_response_idle(response, causes->speed) + causes->cut.likely;
}

static void end_tick(struct meter *meter, const struct cycle_data *cycle,
                     const struct meter_causes *causes, const struct meter_sample *sample)
{
    const struct tool_settings *settings = &cycle->cutter->settings;
    meter_response_follow(&meter->response, settings, causes, sample);
    // A reading that is held says nothing of the start until the next one comes.
    if (causes->starting || meter->history.since_start < sample->span ||
        drive_brakes(meter, causes))
        meter_response_lose_track(&meter->response, sample->reading);
    meter_response_note_speed(&meter->response, settings, causes, sample->reading);
    meter->found.full = causes->full;
    if (sample->kind != SAMPLE_NONE)
        take_sample(meter, cycle, causes, sample);
    meter_find_overload(meter, cycle, sample, causes->full);
    // Wild inputs can overflow the filters, and new keys make them stale: start again.
    if (!usable(meter->smooth.excess + meter->smooth.doubt + meter->smooth.model.most) ||
        !is_same_meter(&meter->identity, settings)) {
        meter->identity.scale = 0;
        meter->found = (struct meter_findings){.scale = meter->found.scale};
    }
}

void meter_step(struct meter *meter, const struct cycle_data *cycle,
                const struct lookahead_summary *ahead, double load_in)
{
    if (!watch(meter, cycle, load_in))
        return;
    struct meter_sample sample = meter_signal_end_tick(&meter->signal);
    struct meter_causes causes = meter_causes_of_spindle(&meter->history, cycle, sample.tick);
    meter_causes_add_cut(&causes, &meter->history, cycle, ahead);
    if (meter->advice.doubt != CUT_AS_MODELLED && causes.cut.likely > 0) {
        double share = meter->advice.doubt == CUT_OF_UNKNOWN_SIZE ? OFF_SIZE : 1;
        causes.unsure = greater(causes.unsure, share * causes.cut.likely);
        causes.cut.least = 0;
        causes.size_unknown = true;
    }
    if (causes.cut.likely == 0)
        causes.unsure = greater(causes.unsure, meter->advice.early);
    causes.may_cut &= meter->advice.doubt != CUT_NOT_BEGUN;
    causes.on_trial = meter->trial.stage == TRIAL_LOW;
    end_tick(meter, cycle, &causes, &sample);
    meter_trial_follow(&meter->trial, &causes, meter->response.forecast.lag + lag_margin(meter),
                       sample.tick);
    if (sample.kind == SAMPLE_NONE || meter->found.full == 0)
        return;
    if (meter->advice.ratio == 0)
        judge_ratio(meter, cycle, &causes, &sample);
    try_meter(meter, cycle, &causes, &sample);
}

bool meter_step_unmodelled(struct meter *meter, const struct cycle_data *cycle, double usual,
                           double load_in)
{
    if (!watch(meter, cycle, load_in))
        return false;
    struct meter_sample sample = meter_signal_end_tick(&meter->signal);
    struct meter_causes causes = meter_causes_of_spindle(&meter->history, cycle, sample.tick);
    // Air and a dead meter may both read no load, but only a living one flickers.
    causes.cut = (struct load_range){meter_signal_is_still(&meter->signal) ? usual : 0, 0, usual};
    if (cycle->feeding && causes.speed > 0)
        causes.unsure = causes.full / causes.unit;
    end_tick(meter, cycle, &causes, &sample);
    return sample.kind != SAMPLE_NONE;
}

void meter_advise(struct meter *meter, struct meter_advice advice)
{
    meter->advice = advice;
    if (advice.ratio > 0) {
        meter->ratio = (struct load_ratio){.ratio = advice.ratio};
        meter->found.scale = load_ratio_scale(&meter->ratio);
    }
}

void meter_doubt_size(struct meter *meter)
{
    meter_response_widen(&meter->response, METER_HARDNESS, OFF_SIZE);
    load_ratio_pass_over(&meter->ratio, false, 0);
}
