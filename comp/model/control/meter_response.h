// SPDX-License-Identifier: GPL-2.0-or-later
// How the meter answers the spindle and the cut: its lag, and the load that is not cutting.
//
// The first cut often begins while the meter still shows the spindle's run-up, so the drag cannot
// simply be read off in air. Instead several lags are tried side by side, each with its own filter,
// and each counts by how well it has foreseen the readings. What they give comes with its doubt.
#ifndef CUPCUT_MODEL_CONTROL_METER_RESPONSE_H
#define CUPCUT_MODEL_CONTROL_METER_RESPONSE_H

#include "model/base/settings.h"
#include "model/control/meter_filter.h"
#include "model/control/meter_signal.h"

enum { METER_LAGS = 8 };
#define USUAL_HARDNESS 1.1 // load over the model's: catalogue constants read low
#define METER_SURE 2.5     // standard deviations that make a finding sure
#define LAG_ERROR 0.15     // share by which the true lag may miss the nearest one that is tried

struct load_range {
    double least, likely, most;
};

// What loads the spindle at this moment.
struct meter_causes {
    double speed;          // turns/s
    double acceleration;   // turns/s2
    double speed_age;      // s by which those two trail the spindle
    double stated_idle;    // LOAD_IDLE
    double unit;           // the meter's unit for each N m
    double full;           // the load at the nearest limit, in the meter's unit
    struct load_range cut; // N m, by the model
    double unsure;         // N m of that range which no steady ratio can stand for
    bool size_unknown; // a cut that comes late may be a short bar, so it says nothing of the lag
    bool on_trial;     // nor does the step of a trial, until the drag is known
    bool starting;     // it is at rest, or has not turned long enough to be measured well
    bool steady;       // the speed has settled
    bool braking;      // the spindle is slowing down, when many meters read nothing
    bool may_cut;      // the tool is feeding, so any load may be a cut
};

// What the meter should read, in its own unit.
struct meter_forecast {
    double lag;            // s
    double lag_spread;     // s: its standard deviation
    double idle;           // for the drag, with the spindle at a steady speed
    double run_up;         // for the spindle's acceleration, and what is left of earlier loads
    double base_doubt;     // standard deviation of the sum of those two
    struct load_range cut; // for the model's load
    double lag_doubt;      // standard deviation of `cut` that comes of the lag's
};

struct meter_response {
    double known_speed;     // turns/s about which the drag has been learnt; 0: none yet
    double tried_speed;     // turns/s at which a trial last corrected it; 0: none has
    double drag_doubt;      // N m: of the drag in a current, which only a trial can learn
    double surprised;       // s for which no lag has foreseen the readings
    double base_to_go;      // how far the reading in air has still to go
    double peak;            // N m: the highest reading since the spindle last slowed
    double most_idle;       // N m: the lowest since it fell from there
    double former_hardness; // lagged
    double stray;  // what the reading may still hold of a cut that the model does not know of
    double unsure; // meter_causes.unsure in the meter's unit, lagged
    double hurry;  // the size of the acceleration's cause, lagged
    double now[METER_TERMS];   // the causes, not lagged
    double sizes[METER_TERMS]; // the filters' weighted mean
    struct meter_forecast forecast;
    struct meter_lag {
        double lag;         // s
        double misfit;      // over that of the best
        double weight;      // they add up to 1
        double least, most; // the model's load in the meter's unit, lagged
        struct meter_filter filter;
    } lags[METER_LAGS];
};

// Starts from LOAD_LAG and LOAD_IDLE.
void meter_response_begin(struct meter_response *response, const struct tool_settings *settings);

// The reading comes of loads that were not followed, and says nothing of the present ones.
void meter_response_lose_track(struct meter_response *response, double reading);

// In every tick.
void meter_response_follow(struct meter_response *response, const struct tool_settings *settings,
                           const struct meter_causes *causes, const struct meter_sample *sample);
// Likewise: the drag is learnt again at each new speed.
void meter_response_note_speed(struct meter_response *response,
                               const struct tool_settings *settings,
                               const struct meter_causes *causes, double reading);
// Then, for a sample: renews the forecast.
void meter_response_forecast(struct meter_response *response, const struct meter_causes *causes,
                             const struct meter_sample *sample);
// And if the meter is sound. `scatter` is the sample's standard deviation.
void meter_response_learn(struct meter_response *response, const struct meter_causes *causes,
                          const struct meter_sample *sample, double scatter);

// Weighs the lags by their misfits, of which this share is forgotten first.
void meter_response_weigh(struct meter_response *response, double forgetting);
// A term may be off by this much more.
void meter_response_widen(struct meter_response *response, enum meter_term term, double doubt);

// Takes what a trial has shown at `speed` turns/s: N m in air, N m of drag, and the hardness.
void meter_response_correct(struct meter_response *response, double speed, struct estimate idle,
                            struct estimate drag, struct estimate hardness);
struct estimate meter_response_idle_estimate(const struct meter_response *response, double speed);

// Drag and cut make torque together, at right angles to the magnetising current.
static inline double meter_current(double idle, double drag, double cut)
{
    return sqrt(square(idle) + 2 * drag * cut + square(cut));
}

// N m that the meter reads in air at `speed` turns/s.
double meter_response_idle(const struct meter_response *response, double speed);
// N m for each turn/s2 that the spindle's inertia takes at most.
double meter_response_most_inertia(const struct meter_response *response);
// The load of cutting that makes the reading `excess` higher than `base`, its value in air.
double meter_response_load(const struct meter_response *response,
                           const struct tool_settings *settings, double base, double excess);

#endif
