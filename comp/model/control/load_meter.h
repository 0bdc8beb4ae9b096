// SPDX-License-Identifier: GPL-2.0-or-later
// The load meter against the model: how much harder the stock is than the constants say.
//
// The model's load is lagged as the meter lags, so that a change of feed shows in both alike and
// leaves their ratio alone. There is thus no feedback loop to tune.
#ifndef CUPCUT_MODEL_CONTROL_LOAD_METER_H
#define CUPCUT_MODEL_CONTROL_LOAD_METER_H

#include "model/control/lookahead.h"

// Loads are in the meter's unit: W, or N m.
struct meter_loads {
    double low, likely, high; // the least that the model expects, a little more, and the most
};

struct load_range {
    double least, likely, most;
};

struct meter {
    double ratio;     // true load over modelled load
    double caution;   // the least ratio to plan with until the meter has shown the true one
    bool suspect;     // dead, frozen or not finite
    double gross;     // the reading, smoothed
    double net;       // the same less the idle drag
    double full;      // the load at the nearest limit
    double in_air;    // what `net` last was with nothing to cut
    double run_up;    // what `net` may still hold of the spindle's last acceleration
    bool speeding_up; // the spindle is
    bool sped_up, slowing_down; // it is, or the meter still shows that it was

    double delay, loaded_for, overload; // s; s; the load above LOAD_MAX
    double reading, unchanged;          // s since it changed
    double model_at_change;
    double idle, peak, slow_net, slow_spindle, former_spindle, surge;
    struct meter_loads lagged, held, smooth;
    double fading; // smooth.high, lagged once more
    struct meter_block {
        double time, net;
        double lightest; // the least load that the model expected at any instant, not lagged
        struct meter_loads model;
        bool spoilt;
    } block;
    double last_ceiling; // the highest ratio that the block before allowed; 0 if it said nothing
};

// For a new blank: the ratio must be learnt again.
void meter_restart(struct meter *meter);
// For a new tool or meter: the lagged loads go too, being stale or in another unit. The
// spindle then seems to have just started, so readings are passed over until the lags have filled.
void meter_forget(struct meter *meter);

// Smooths the reading and notes the spindle's acceleration. False if the reading is not usable.
bool meter_read(struct meter *meter, const struct cycle_data *cycle, double load_in);

// Reads the meter and compares it with the model. Call it in every period, if there is a meter.
void meter_step(struct meter *meter, const struct cycle_data *cycle,
                const struct lookahead_summary *ahead, double load_in);

// What to scale the model by in planning the feed.
double meter_scale(const struct meter *meter, const struct cutter *cutter);

// What the rest of the model may ask. With no meter, nothing is believed and nothing is shown.

// The warning: it reads nothing where there must be a load, stands still, or is not finite.
bool meter_is_suspect(const struct meter *meter);
// It has shown a load, if only the spindle's drag, and has not failed since. One that has only ever
// read zero is neither suspect nor believed.
bool meter_is_believed(const struct meter *meter);

// The load of cutting alone, as a share of the nearest limit, meter_delay() ago.
struct load_range meter_load(const struct meter *meter);
// The share of the limit by which that is surely more than the scaled model allows.
double meter_surplus(const struct meter *meter);
// s by which what the meter shows trails the cut.
double meter_delay(const struct meter *meter);

// It is not suspect, and meter_delay() ago the load was surely slight. A meter that was dead from
// the start shows air too: ask meter_is_believed() as well before raising the feed on this.
bool meter_shows_air(const struct meter *meter);
// It surely shows a cut.
bool meter_shows_cut(const struct meter *meter);
// s since the load of that cut began, with meter_delay() included.
double meter_cut_age(const struct meter *meter);

// The reading, less what speeds up the spindle, is above LOAD_MAX.
bool meter_is_overloaded(const struct meter *meter);
// True load over modelled load.
double meter_ratio(const struct meter *meter);
// `limit_use` is over 1 only because of that ratio: by the model alone, the limits are met.
bool meter_ratio_rules(const struct meter *meter, double limit_use);

// s: the smoothing that takes the noise off the reading.
static inline double meter_smoothing(const struct tool_settings *settings)
{
    return 0.03 + settings->load_interval;
}

// The meter's unit per N mm of spindle torque.
static inline double meter_unit(const struct cycle_data *cycle)
{
    return (cycle->cutter->settings.load_type == LOAD_TYPE_POWER ? spindle_rate(cycle) : 1) / METRE;
}

#endif
