// SPDX-License-Identifier: GPL-2.0-or-later
// Judges whether the feed answers the override, and stops it where no override can meet the limit.
#ifndef CUPCUT_MODEL_CONTROL_OVERRIDE_RESPONSE_H
#define CUPCUT_MODEL_CONTROL_OVERRIDE_RESPONSE_H

#include "model/control/feed_override.h"
#include "model/control/lookahead.h"

struct override_response {
    bool ignored; // the warning
    bool in_move;

    // The override has fallen from this, at this feed, and the feed has not, for this many s.
    double anchor_override, anchor_feed, unanswered;

    double lowest_time; // s at the lowest override
    double excess;      // s: load over limit, less 1, summed over that time
    double trial_time;  // s for which the override has been zero, to see if the feed answers
    double trial_speed; // mm/s when that began
};

// Call after feed_control_step(). It may take the control's override down to zero.
enum fault override_response_step(struct override_response *response, struct feed_control *control,
                                  const struct cycle_data *cycle,
                                  const struct programmed_feed *programmed,
                                  const struct feed_request *request);

// No override slows a jog either. True if one must be stopped, to stay within the limits.
bool jog_is_too_fast(const struct cycle_data *cycle, const struct lookahead_summary *ahead);

#endif
