// SPDX-License-Identifier: GPL-2.0-or-later
#include "simulate/meter.h"

#include <stdlib.h>

#include "model/base/units.h"
#include "model/cutting/scheme.h"

#define NOISE 0.005 // share of the reading; one that stood still would be taken for frozen

// Where the diameter is in doubt, the model's load is that of the largest bar and not of a real
// one.
static void fit(struct tool_settings *settings, bool size_stated)
{
    bool metered = settings->load_scale != 0 && size_stated && scheme_of(settings)->has_forces;
    settings->cutter_counts = 0;
    settings->load_scale = metered ? 1 : 0;
    settings->load_type = LOAD_TYPE_TORQUE;
    settings->load_idle = settings->load_max = 0;
    settings->stock_quality = QUALITY_EXACT;
}

void simulated_meter_fit(struct setup *setup)
{
    bool size_stated = setup_widest_tolerance(setup) == 0;
    fit(&setup->others, size_stated);
    for (int i = 0; i < setup->tool_count; i++)
        fit(&setup->tools[i].settings, size_stated);
}

static void take_ratio_out(struct outputs *out, const struct tool_settings *settings)
{
    double share = 1 / out->load_ratio;
    double chip_use = settings->max_chip > 0 ? out->chip_thickness / settings->max_chip : 0;
    out->force *= share;
    out->torque *= share;
    out->power *= share;
    out->limit_use = greater(share * out->limit_use, chip_use);
}

double simulated_meter_step(struct simulated_meter *meter, const struct tool_settings *settings,
                            struct outputs *out, double period)
{
    if (settings->load_scale == 0)
        return 0;
    take_ratio_out(out, settings);
    follow(&meter->lagged, out->torque, settings->load_lag, period);
    meter->unread += period;
    if (meter->unread > settings->load_interval - period / 2) {
        meter->unread = 0;
        meter->reading = meter->lagged * (1 + NOISE * (2 * erand48(meter->dice) - 1));
    }
    return meter->reading;
}
