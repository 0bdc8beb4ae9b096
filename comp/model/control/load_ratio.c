// SPDX-License-Identifier: GPL-2.0-or-later
// Compares the load meter with the model. The ratio rises at once, and falls only on two blocks
// of evidence that agree, which a dying meter never gives.
#include "model/control/load_meter.h"

#define LEAST_CAUTION 1.2 // catalogue constants read low
#define MOST_CAUTION 1.5  // also as far as a suspect meter may raise the ratio
#define MOST_RATIO 20.0
#define DEAD_RATIO 0.3 // no stock is this much softer than its constants
#define LIGHT 0.05     // share of the full load under which the meter says too little
#define NO_CUT 0.01    // and under which the model expects next to nothing
#define METER_ERROR 0.015
#define AGREE 0.1 // share by which two blocks may differ
#define WHOLE 0.9 // share of a sphere's modelled load that only the whole band can take

void meter_restart(struct meter *meter)
{
    meter->caution = clamp(greater(meter->ratio, meter->caution), LEAST_CAUTION, MOST_CAUTION);
    meter->ratio = 1;
    meter->peak = meter->last_ceiling = 0;
    meter->block = (struct meter_block){0};
}

void meter_forget(struct meter *meter)
{
    meter_restart(meter);
    *meter = (struct meter){.ratio = 1, .caution = meter->caution};
}

double meter_scale(const struct meter *meter, const struct cutter *cutter)
{
    if (cutter->settings.load_scale == 0)
        return 1;
    // No meter is true to a percent, so a ratio that close to 1 leaves the feed at rest. The
    // allowance fades out slowly, or it would magnify the noise.
    double deadband = clamp(2 * METER_ERROR - (meter->ratio - 1) / 5, 0, METER_ERROR);
    double ratio = lesser(meter->ratio, greater(1, meter->ratio - deadband));
    return greater(ratio, meter->caution);
}

static void follow_loads(struct meter_loads *lagged, struct meter_loads loads, double lag,
                         double period)
{
    follow(&lagged->low, loads.low, lag, period);
    follow(&lagged->likely, loads.likely, lag, period);
    follow(&lagged->high, loads.high, lag, period);
}

// Near a face or a shoulder the model's load is a range, since the blank may be off along Z.
static void lag_model(struct meter *meter, const struct cycle_data *cycle,
                      const struct lookahead_summary *ahead)
{
    const struct tool_settings *settings = &cycle->cutter->settings;
    const struct current_cut *cut = &cycle->cut;
    double unit = meter_unit(cycle);
    double factor = cut->factor;
    if (factor == 0 && ahead->torque_above > 0)
        factor = feed_factor(cycle->cutter, cut->feed);
    // What slip seems to spend on the bearing may be only an error in the cup's ideal speed.
    double bearing = cut->bearing;
    double rolling_freely = cut->torque - bearing;
    double low = greater(rolling_freely - ahead->torque_below * factor, 0);
    double high = rolling_freely + greater(bearing, 0) + ahead->torque_above * factor;
    double likely = settings->scheme == SCHEME_SPHERE ? rolling_freely : (low + rolling_freely) / 2;
    struct meter_loads now = {low * unit, likely * unit, high * unit};
    meter->block.lightest =
        meter->block.time > 0 ? lesser(meter->block.lightest, now.low) : now.low;
    follow_loads(&meter->lagged, now, settings->load_lag, cycle->period);
    if (meter->unchanged == 0 || meter->unchanged >= 1.5 * settings->load_interval)
        meter->held = meter->lagged;
    if (meter->unchanged == 0)
        meter->model_at_change = meter->lagged.high;
    follow_loads(&meter->smooth, meter->held, meter_smoothing(settings), cycle->period);
    // If the meter lags more than LOAD_LAG says, a falling load must not read as harder stock.
    follow(&meter->fading, meter->smooth.high, 0.02 + settings->load_lag / 2, cycle->period);
}

static double model_moved(const struct meter *meter)
{
    return fabs(meter->lagged.high - meter->model_at_change);
}

static bool is_frozen(const struct meter *meter, const struct tool_settings *settings)
{
    return meter->unchanged > 0.1 + 3 * settings->load_interval &&
           model_moved(meter) > 0.2 * meter->model_at_change + LIGHT * meter->full;
}

// What the meter showed in air is a wrong LOAD_IDLE or LOAD_LAG, and over the small load of an
// entry it would make any ratio. So a high ratio must rest on the rise since then, or on overload.
static double highest_credible(const struct meter *meter)
{
    if (meter->suspect)
        return MOST_CAUTION;
    if (meter->net > meter->full)
        return MOST_RATIO;
    double rise = meter->net - greater(meter->in_air, 0);
    return clamp(rise / (meter->smooth.high + 1e-30), MOST_CAUTION, MOST_RATIO);
}

static void raise_ratio(struct meter *meter, double ratio)
{
    if (ratio > meter->ratio)
        meter->ratio = greater(meter->ratio, lesser(ratio, highest_credible(meter)));
}

// A reading on its way down may be only a meter that lags more than LOAD_LAG says.
static bool is_fading(const struct meter *meter)
{
    return meter->net < 0.98 * meter->slow_net;
}

static void raise_at_once(struct meter *meter, const struct tool_settings *settings)
{
    // Noise and a wrong LOAD_IDLE weigh most in a light cut, where there is time to wait.
    // A meter with few readings a second keeps more of its noise.
    double noise = settings->load_interval > 0 ? 0.03 : 0.01;
    double doubt = noise * meter->gross + LIGHT * greater(meter->full - meter->net, 0);
    doubt += meter->run_up;
    double model = greater(meter->smooth.high, meter->fading);
    if (model > NO_CUT * meter->full && !is_fading(meter) && meter->net > 3 * LIGHT * meter->full)
        raise_ratio(meter, (meter->net - doubt) / model);
}

static void believe(struct meter *meter, const struct tool_settings *settings, double ceiling)
{
    // A reading that stands still under a steady load confirms the model but cannot lower it.
    if (meter->unchanged == 0) {
        meter->suspect = false;
        meter->ratio = lesser(meter->ratio, greater(ceiling, settings->min_load_ratio));
    }
    // Caution ends in one step. By degrees, it would saw against the look-ahead's falling feed.
    bool current = meter->unchanged == 0 || model_moved(meter) < 0.03 * meter->model_at_change;
    if (meter->caution > 0 && current && ceiling < (1 + AGREE / 2) * meter->ratio) {
        meter->caution = 0;
        raise_ratio(meter, ceiling);
    }
}

// A sphere is cut along its whole band or not at all. So within the tolerance of its face, where
// the model expects either, a reading of the whole load settles it and a lower one says nothing.
static double least_expected(const struct meter_block *block, const struct tool_settings *settings)
{
    const struct meter_loads *model = &block->model;
    if (settings->scheme != SCHEME_SPHERE || model->low > WHOLE * model->likely)
        return model->low;
    return block->net > WHOLE * model->likely ? model->likely : 0;
}

static void judge_block(struct meter *meter, const struct tool_settings *settings)
{
    const struct meter_block *block = &meter->block;
    double before = meter->last_ceiling;
    meter->last_ceiling = 0;
    // By the scaled model, or a ratio that is far too high would keep the cut too light to mend it.
    double expected = least_expected(block, settings) * greater(meter->ratio, 1);
    if (block->spoilt || expected <= LIGHT * meter->full * block->time)
        return;
    if (block->net < DEAD_RATIO * block->model.low) {
        // At the end of a cut, a meter that is quicker than LOAD_LAG says is low with good reason.
        meter->suspect |= block->lightest * block->time > block->model.low / 2;
        return;
    }
    // Short of the very lowest model: a ratio that falls too far comes back at once.
    double ceiling = block->net / block->model.likely;
    meter->last_ceiling = ceiling;
    if (fabs(ceiling - before) < AGREE * ceiling) {
        raise_ratio(meter, lesser(block->net / block->model.high, before));
        believe(meter, settings, greater(ceiling, before));
    }
}

static void gather_block(struct meter *meter, const struct cycle_data *cycle)
{
    const struct tool_settings *settings = &cycle->cutter->settings;
    struct meter_block *block = &meter->block;
    double period = cycle->period;
    block->time += period;
    block->net += meter->net * period;
    block->model.low += meter->smooth.low * period;
    block->model.likely += meter->smooth.likely * period;
    block->model.high += greater(meter->smooth.high, meter->fading) * period;
    block->spoilt |= meter->speeding_up || meter->slowing_down || !cycle->feeding ||
                     meter->run_up > AGREE / 2 * meter->smooth.high;
    // A block ends on a new reading if one comes, since only that shows the meter still alive.
    double length = 0.04 + settings->load_lag + 2.5 * settings->load_interval;
    if (block->time >= (meter->unchanged == 0 ? length : 2 * length)) {
        judge_block(meter, settings);
        *block = (struct meter_block){0};
    }
}

void meter_step(struct meter *meter, const struct cycle_data *cycle,
                const struct lookahead_summary *ahead, double load_in)
{
    const struct tool_settings *settings = &cycle->cutter->settings;
    meter->suspect |= !meter_read(meter, cycle, load_in);
    lag_model(meter, cycle, ahead);
    if (meter->smooth.high < NO_CUT * meter->full)
        meter->in_air = meter->net;
    meter->suspect |= is_frozen(meter, settings);
    if (!meter->speeding_up && cycle->feeding && cycle->cut.engaged)
        raise_at_once(meter, settings);
    gather_block(meter, cycle);
    meter->ratio = greater(meter->ratio, settings->min_load_ratio);
    if (meter->suspect)
        meter->ratio = greater(meter->ratio, 1);
}
