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

    double reading, unchanged; // s since it changed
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

// Then compares it with the model.
void meter_compare(struct meter *meter, const struct cycle_data *cycle,
                   const struct lookahead_summary *ahead);

// What to scale the model by in planning the feed.
double meter_scale(const struct meter *meter, const struct cutter *cutter);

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
