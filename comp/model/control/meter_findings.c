// SPDX-License-Identifier: GPL-2.0-or-later
// Answers what the rest of the model asks of the meter; load_meter.c finds it out.
#include "model/control/load_meter.h"

#define SLIGHT 0.02 // share of the limit that is as good as no load
#define AIR 0.08    // and up to which a load may hide in the noise of one that shows air
#define BLAMED 1.1  // a lower ratio is within the constants' own error

struct meter_shown meter_shown(const struct meter *meter)
{
    struct meter_shown shown = meter->shown;
    shown.age += meter->signal.unsampled + meter->signal.tick;
    return shown;
}

double meter_expected_load(const struct meter *meter)
{
    return meter->ratio.ratio * meter->smooth.model.likely / greater(meter->found.full, 1e-9);
}

double meter_scale(const struct meter *meter, const struct cutter *cutter)
{
    return cutter->settings.load_scale == 0 ? 1 : meter->found.scale;
}

bool meter_is_suspect(const struct meter *meter)
{
    return meter_health_is_suspect(&meter->health);
}

bool meter_is_believed(const struct meter *meter)
{
    return meter->health.state == METER_LIVE && meter_health_is_sound(&meter->health) &&
           !meter_signal_is_still(&meter->signal);
}

struct load_range meter_load(const struct meter *meter)
{
    return meter->found.delay > 0 ? meter->found.load : (struct load_range){0, 0, 1};
}

double meter_torque(const struct meter *meter)
{
    return meter->found.torque;
}

double meter_surplus(const struct meter *meter)
{
    return meter->found.surplus;
}

double meter_delay(const struct meter *meter)
{
    return meter->found.delay;
}

bool meter_shows_air(const struct meter *meter)
{
    struct load_range load = meter_load(meter);
    return load.most < AIR && load.least <= SLIGHT;
}

bool meter_shows_cut(const struct meter *meter)
{
    return meter->found.load.least > SLIGHT;
}

bool meter_is_readable(const struct meter *meter)
{
    return meter->found.delay > 0 && meter->health.state != METER_INVALID &&
           meter->health.state != METER_FROZEN;
}

bool meter_may_be_frozen(const struct meter *meter)
{
    const struct meter_signal *signal = &meter->signal;
    return meter_signal_is_still(signal) &&
           meter_signal_step(signal, meter->found.full) < signal->noise * signal->reading;
}

bool meter_reads_no_cut(const struct meter *meter)
{
    return meter_is_readable(meter) && !meter_shows_cut(meter) && meter->found.load.likely < AIR;
}

double meter_full_torque(const struct meter *meter, const struct cycle_data *cycle)
{
    return meter->found.full / greater(meter_unit(cycle), 1e-9) * METRE;
}

double meter_air_doubt(const struct meter *meter, const struct cycle_data *cycle)
{
    struct estimate idle = meter_response_idle_estimate(&meter->response, cycle->spindle->speed);
    return sqrt(idle.variance) * METRE / greater(meter_full_torque(meter, cycle), 1e-9);
}

bool meter_is_overloaded(const struct meter *meter)
{
    return meter->found.overload > 0;
}

bool meter_can_judge_model(const struct meter *meter)
{
    return meter->advice.doubt == CUT_AS_MODELLED && meter->advice.ratio == 0 &&
           !meter_is_on_trial(meter);
}

double meter_ratio(const struct meter *meter)
{
    return meter->ratio.ratio;
}

double meter_shortfall(const struct meter *meter)
{
    bool steady = meter->smooth.unsure < SLIGHT * meter->smooth.model.likely;
    return steady && meter_can_judge_model(meter) ? meter->ratio.shortfall : 0;
}

bool meter_ratio_rules(const struct meter *meter, double limit_use)
{
    return meter->ratio.ratio > BLAMED && limit_use <= meter->ratio.ratio;
}
