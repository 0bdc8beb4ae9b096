// SPDX-License-Identifier: GPL-2.0-or-later
// Reads the load meter; load_ratio.c compares it with the model.
#include "model/control/load_meter.h"

#define SPINDLE_LAG 0.08 // s
#define SURGE 0.004      // share by which the speed may lead that lag: a change of 5% a second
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
    return true;
}
