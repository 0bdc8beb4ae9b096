// SPDX-License-Identifier: GPL-2.0-or-later
// Lowers the feed for a moment, if the meter cannot tell how much of its reading is the cut.
//
// That is so for a current, since air does not show how much of it is magnetising, and for any
// meter when the first cut follows the spindle's run-up closely. Only the cut changes with the
// feed, so the readings at two feeds tell them apart.
#ifndef CUPCUT_MODEL_CONTROL_METER_TRIAL_H
#define CUPCUT_MODEL_CONTROL_METER_TRIAL_H

#include "model/control/meter_response.h"

enum trial_stage { TRIAL_NOT_NEEDED, TRIAL_NEEDED, TRIAL_HIGH, TRIAL_LOW, TRIAL_RECOVERING };

struct meter_trial {
    int32_t stage;          // enum trial_stage
    double time;            // s in it
    double cut;             // N m at 1 mm a turn, as the stage began
    double feed;            // mm a turn, for the low stage
    double speed;           // turns/s at which the last trial was made
    uint32_t spoilt;        // counts those that a pause or a change of the cut has ended
    double lag, lagged_cut; // s: the meter's; and N m by the model
    struct estimate idle;   // N m, as was believed before it

    // Integrals over the time that the reading has settled at each feed, in N m.
    struct trial_level {
        double time, reading, cut; // the last is the model's, lagged as the meter lags
        double to_go;              // by which that is behind
        double variance;           // of the reading's
    } high, low;
};

struct trial_terms {
    double load;       // of cutting, as a share of the limit; 0 if no trial can be made
    double drag_doubt; // its standard deviation, for that of the drag in a current
    double delay;      // s: the meter's
    double feed;       // mm a turn
    double cut;        // N m at 1 mm a turn, by the model; 0 unless the model is thought right
    double scatter;    // the sample's standard deviation
    double run_up;     // the part of it that comes of the spindle's acceleration
    bool current;      // the meter reads one
};

// In every tick, of so many s. `lag` is the meter's.
void meter_trial_follow(struct meter_trial *trial, const struct meter_causes *causes, double lag,
                        double tick);

// For each sample. A trial that ends corrects `response`.
void meter_trial_step(struct meter_trial *trial, struct meter_response *response,
                      const struct meter_causes *causes, const struct meter_sample *sample,
                      const struct trial_terms *terms);

#endif
