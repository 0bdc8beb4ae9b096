// SPDX-License-Identifier: GPL-2.0-or-later
// Turns the allowed feed into an override, and notices when no override can meet the limit.
#ifndef CUPCUT_MODEL_CONTROL_FEED_OVERRIDE_H
#define CUPCUT_MODEL_CONTROL_FEED_OVERRIDE_H

#include "model/cutting/feed_limit.h"
#include "model/measure/programmed_feed.h"

struct feed_control {
    double override;
    int32_t limit;  // enum limit
    bool chip_thin; // a limit has held the chip under MIN_CHIP for two turns

    bool in_move;
    bool starting;      // the move began at the stock, and its F is not yet known
    double thin_turns;  // of the spindle
    double lowest_time; // s at the lowest override
    double excess;      // s: load over limit, less 1, summed over that time
    double trial_time;  // s for which the override has been zero, to see if the feed answers
    double trial_speed; // mm/s when that began
};

// What the rest of the model asks of the governor.
struct feed_request {
    struct feed_limit allowed;
    double lasting_feed; // mm a turn: the feed may stay above this, but not rise above it
    bool doubt;          // go as slowly as MIN_OVERRIDE allows
    bool stock_ahead;    // within the look-ahead
    bool in_charge;      // the override is being put out
    double limit_use;    // load over limit
};

enum fault feed_control_step(struct feed_control *control, const struct cycle_data *cycle,
                             const struct programmed_feed *programmed_feed,
                             const struct feed_request *request);

#endif
