// SPDX-License-Identifier: GPL-2.0-or-later
// Turns the allowed feed into an override.
#ifndef CUPCUT_MODEL_CONTROL_FEED_OVERRIDE_H
#define CUPCUT_MODEL_CONTROL_FEED_OVERRIDE_H

#include "model/cutting/feed_limit.h"
#include "model/measure/programmed_feed.h"

struct feed_control {
    double override;
    int32_t limit;  // enum limit
    bool chip_thin; // a limit has held the chip under MIN_CHIP for two turns

    bool in_move;
    bool starting;     // the move began at the stock, and its F is not yet known
    double thin_turns; // of the spindle
};

// What the rest of the model asks of the override.
struct feed_request {
    struct feed_limit allowed;
    double lasting_feed; // mm a turn: the feed may stay above this, but not rise above it
    bool doubt;          // go as slowly as MIN_OVERRIDE allows
    bool stock_ahead;    // within the look-ahead
    bool in_charge;      // the override is being put out
    double limit_use;    // load over limit, in stock that must be there
};

void feed_control_step(struct feed_control *control, const struct cycle_data *cycle,
                       const struct programmed_feed *programmed_feed,
                       const struct feed_request *request);

// The lowest at which F can still be measured in good time.
static inline double starting_override(const struct cycle_data *cycle)
{
    return greater(cycle->cutter->settings.min_override, 0.02);
}

#endif
