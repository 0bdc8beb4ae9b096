// SPDX-License-Identifier: GPL-2.0-or-later
// Reads the load meter; load_ratio.c compares it with the model.
#include "model/control/load_meter.h"

#define SPINDLE_LAG 0.08 // s
#define SURGE 0.004      // share by which the speed may lead that lag: a change of 5% a second
#define SLIGHT 0.03      // share of the full load that may be noise
#define RUN_UP 1.1       // speed over that of a second ago, which no ripple reaches

static void note_acceleration(struct meter *meter, const struct cycle_data *cycle)
{
    const struct tool_settings *settings = &cycle->cutter->settings;
    double speed = cycle->spindle->speed;
    follow(&meter->slow_spindle, speed, SPINDLE_LAG, cycle->period);
    double lead = (speed - meter->slow_spindle) / (greater(speed, meter->slow_spindle) + 1e-3);
    follow(&meter->surge, lead, settings->load_lag + meter_smoothing(settings), cycle->period);
    // A large lead shows a change at once. A small one may be noise, until it has lasted.
    meter->speeding_up = (meter->surge > SURGE && lead > SURGE) || lead > 8 * SURGE;
    meter->sped_up = meter->speeding_up || meter->surge > SURGE;
    meter->slowing_down = meter->surge < -SURGE || lead < -8 * SURGE;
    // The meter remembers a run-up for long, but the first cut comes straight after it. So that
    // memory is allowed for, not waited out.
    follow(&meter->former_spindle, meter->slow_spindle, 1, cycle->period);
    if (meter->speeding_up && meter->slow_spindle > RUN_UP * meter->former_spindle)
        meter->run_up = greater(meter->net - meter->ratio * meter->smooth.high, 0);
    else
        follow(&meter->run_up, 0, settings->load_lag + meter_smoothing(settings), cycle->period);
}

static double least_limit(double least, double limit)
{
    return limit > 0 ? lesser(least, limit) : least;
}

static double full_load(struct meter *meter, const struct cycle_data *cycle)
{
    const struct tool_settings *settings = &cycle->cutter->settings;
    double unit = meter_unit(cycle);
    double arm = settings->scheme == SCHEME_SPHERE ? settings->sphere_diameter / 4
                                                   : 0.8 * cycle->motion->tip.radial;
    double full = least_limit(INFINITY, settings->load_max);
    full = least_limit(full, settings->max_power * METRE / (spindle_rate(cycle) + 1e-9) * unit);
    full = least_limit(full, settings->max_torque * METRE * unit);
    full = least_limit(full, settings->max_force * arm * unit);
    if (isfinite(full))
        return full;
    // With no limit on load, the heaviest cut so far stands in, or else a light one.
    meter->peak = greater(meter->peak, meter->smooth.high);
    return greater(meter->peak, 500 * arm * unit);
}

bool meter_read(struct meter *meter, const struct cycle_data *cycle, double load_in)
{
    const struct tool_settings *settings = &cycle->cutter->settings;
    double period = cycle->period;
    note_acceleration(meter, cycle);
    meter->full = full_load(meter, cycle);
    double idle = cycle->spindle->speed > 0 ? settings->load_idle * METRE * meter_unit(cycle) : 0;
    follow(&meter->idle, idle, settings->load_lag, period);
    meter->unchanged += period;

    double reading = load_in * settings->load_scale;
    if (!usable(reading))
        return false;
    if (reading != meter->reading)
        meter->unchanged = 0;
    meter->reading = reading;
    follow(&meter->gross, reading, meter_smoothing(settings), period);
    follow(&meter->net, reading - meter->idle, meter_smoothing(settings), period);
    follow(&meter->slow_net, meter->net, 0.1 + settings->load_interval, period);
    meter->delay = settings->load_lag + meter_smoothing(settings);
    meter->loaded_for = meter->net > SLIGHT * meter->full ? meter->loaded_for + period : 0;
    bool judged = settings->load_max > 0 && !meter->speeding_up;
    meter->overload = judged ? meter->gross - meter->run_up - settings->load_max : 0;
    return true;
}

bool meter_is_suspect(const struct meter *meter)
{
    return meter->suspect;
}

bool meter_is_believed(const struct meter *meter)
{
    return !meter->suspect && meter->gross > 0;
}

struct load_range meter_load(const struct meter *meter)
{
    double share = meter->full > 0 ? meter->net / meter->full : 0;
    bool steady = meter->full > 0 && !meter->sped_up && !meter->slowing_down;
    return (struct load_range){steady ? share - SLIGHT : 0, share, steady ? share + SLIGHT : 1};
}

double meter_surplus(const struct meter *meter)
{
    if (meter->full == 0 || meter->speeding_up || meter->slowing_down)
        return 0;
    return (meter->net - meter->ratio * meter->smooth.high) / meter->full;
}

double meter_delay(const struct meter *meter)
{
    return meter->delay;
}

bool meter_shows_air(const struct meter *meter)
{
    return !meter->suspect && meter_load(meter).most < 2 * SLIGHT;
}

bool meter_shows_cut(const struct meter *meter)
{
    return !meter->suspect && meter_load(meter).least > SLIGHT;
}

double meter_cut_age(const struct meter *meter)
{
    return meter->loaded_for + meter->delay;
}

bool meter_is_overloaded(const struct meter *meter)
{
    return meter->overload > 0;
}

double meter_ratio(const struct meter *meter)
{
    return meter->ratio;
}

bool meter_ratio_rules(const struct meter *meter, double limit_use)
{
    return limit_use > 1 && limit_use <= meter->ratio;
}
