// SPDX-License-Identifier: GPL-2.0-or-later
// The load meter: what it says of the cut, and whether it can be believed.
//
//   pin -> meter_signal -> meter_response -> meter_health -> load_ratio
//
// A period only watches the pin. The rest is done once a tick.
#ifndef CUPCUT_MODEL_CONTROL_LOAD_METER_H
#define CUPCUT_MODEL_CONTROL_LOAD_METER_H

#include "model/control/meter_causes.h"
#include "model/control/meter_health.h"
#include "model/control/meter_ratio.h"
#include "model/control/meter_trial.h"

// What is known of the model's cut. One that has not begun leaves all of the reading to the
// spindle.
enum cut_doubt { CUT_AS_MODELLED, CUT_OF_UNKNOWN_SIZE, CUT_MAYBE_ABSENT, CUT_NOT_BEGUN };
struct meter_advice {
    int32_t doubt; // enum cut_doubt
    double ratio;  // to hold the load ratio to; 0: it is for the meter to find
    bool sized;    // the model's bar has been given the size that the meter shows
    double early;  // N m that a bar which is met early may take, where the model has air
};

// The last reading, with hardly any smoothing. Loads are shares of the limit.
struct meter_shown {
    uint32_t count;           // of readings
    double load, doubt;       // of cutting, and its standard deviation
    double lag, lag_doubt;    // s; and the share of the load still to come that is in doubt for it
    double age;               // s since it was read
    double idle, idle_weight; // the reading in air; and by how much of a rise in it the load falls
    double drag, drag_doubt;  // in a current, the part of the reading in air that is torque
};

// Only load_meter.c and meter_reading.c write to it, and meter_findings.c reads it. What every
// period needs comes first, to share the cache.
struct meter {

    struct meter_signal signal;
    struct meter_findings {
        double scale;           // to plan with
        struct load_range load; // of cutting, as shares of the limit
        double surplus;         // likewise
        double overload;        // the reading above LOAD_MAX
        double delay;           // s
        double torque;          // N m of cutting
        double full;            // the limit in the meter's unit; 0: nothing has been found
    } found;
    struct meter_health health;
    struct load_ratio ratio;
    struct meter_trial trial;

    struct meter_identity {
        double type, scale, lag, interval, idle;
    } identity;     // the settings for which the rest was learnt
    double scatter; // standard deviation of the last sample
    double gross;   // the reading, smoothed
    double run_up;  // the most of that which the spindle's acceleration can have left
    struct meter_advice advice;
    struct meter_shown shown;
    struct meter_comparison smooth;
    struct meter_history history;
    struct meter_response response;
};

// For a new blank: the ratio must be learnt again.
void meter_restart(struct meter *meter);
// For a new tool or setup, likewise. The lag and the drag are kept, unless the meter's keys differ.
void meter_forget(struct meter *meter);

// Reads the meter and compares it with the model. Call it in every period, if there is a meter.
void meter_step(struct meter *meter, const struct cycle_data *cycle,
                const struct lookahead_summary *ahead, double load_in);
// The same for a cut that has no model. `usual` is the N m that the feed would take in the cut as
// it last was. True if there was a sample.
bool meter_step_unmodelled(struct meter *meter, const struct cycle_data *cycle, double usual,
                           double load_in);

// While the model's cut is in doubt, the meter's lag and drag must not be learnt from it. Nor is
// the meter at fault if it shows none.
void meter_advise(struct meter *meter, struct meter_advice advice);
// The model's stock has been given another size, so its load is no longer what was learnt from.
void meter_doubt_size(struct meter *meter);

// It needs a step of the feed to tell the cut from the rest of its reading, or is being given one.
static inline bool meter_is_on_trial(const struct meter *meter)
{
    return meter->trial.stage != TRIAL_NOT_NEEDED;
}

// It is comparing its readings at the two feeds.
static inline bool meter_needs_steady_cut(const struct meter *meter)
{
    return meter->trial.stage == TRIAL_HIGH || meter->trial.stage == TRIAL_LOW;
}

// Lowers `allowed` for that step.
static inline void meter_limit_feed(const struct meter *meter, struct feed_limit *allowed)
{
    if (meter->trial.stage == TRIAL_LOW && meter->trial.feed < allowed->feed)
        *allowed = (struct feed_limit){meter->trial.feed, LIMIT_START};
}

// What to scale the model by in planning the feed.
double meter_scale(const struct meter *meter, const struct cutter *cutter);

// What the rest of the model may ask. With no meter, nothing is believed and nothing is shown.

// The warning: it reads nothing where there must be a load, stands still, or is not finite.
bool meter_is_suspect(const struct meter *meter);
// It has shown a load, if only the spindle's drag, and has not failed since. One that has only ever
// read zero, or whose reading stands still, is neither suspect nor believed.
bool meter_is_believed(const struct meter *meter);

// The load of cutting alone, as a share of the nearest limit, meter_delay() ago.
struct load_range meter_load(const struct meter *meter);
struct meter_shown meter_shown(const struct meter *meter);
// The share of the limit that the scaled model expects it to show.
double meter_expected_load(const struct meter *meter);
// The share of the limit by which the load is surely more than the scaled model allows.
double meter_surplus(const struct meter *meter);
// s by which what the meter shows trails the cut.
double meter_delay(const struct meter *meter);

// It is not suspect, and meter_delay() ago the load was surely slight. A meter that was dead from
// the start shows air too: ask meter_is_believed() as well before raising the feed on this.
bool meter_shows_air(const struct meter *meter);
// It surely shows a cut, in a feed move.
bool meter_shows_cut(const struct meter *meter);

// Its reading moves and is finite, though it may be that of a meter that has died.
bool meter_is_readable(const struct meter *meter);
// It has missed readings that its noise should have changed. A steady load cannot prove it frozen.
bool meter_may_be_frozen(const struct meter *meter);
// It is readable, and reads next to no load. That is air, unless something else shows a cut.
bool meter_reads_no_cut(const struct meter *meter);
// N mm at the spindle that the shares of meter_load() are shares of.
double meter_full_torque(const struct meter *meter, const struct cycle_data *cycle);

// N m of cutting, likewise.
double meter_torque(const struct meter *meter);
// The standard deviation of its reading in air, as a share of the limit.
double meter_air_doubt(const struct meter *meter, const struct cycle_data *cycle);
// The reading, less what speeds up the spindle, is above LOAD_MAX.
bool meter_is_overloaded(const struct meter *meter);
// Its load can be set against the model's: the bar's size and the drag are not being found out.
bool meter_can_judge_model(const struct meter *meter);
// True load over modelled load.
double meter_ratio(const struct meter *meter);
// The share by which the load is surely less than the model's. The ratio does not follow that far.
double meter_shortfall(const struct meter *meter);
// That ratio is what holds the feed down: by the model alone, `limit_use` would be within 1.
bool meter_ratio_rules(const struct meter *meter, double limit_use);

#endif
