// SPDX-License-Identifier: GPL-2.0-or-later
// Whether the load meter can be believed. Only meter_health_judge() changes the state.
#ifndef CUPCUT_MODEL_CONTROL_METER_HEALTH_H
#define CUPCUT_MODEL_CONTROL_METER_HEALTH_H

#include "model/control/meter_response.h"

enum meter_state {
    METER_UNTRIED, // it has shown no load yet, and has not had to
    METER_LIVE,    // it has shown one
    METER_DEAD,    // it reads next to nothing where there must be a load
    METER_FROZEN,  // it has stood still while the load changed
    METER_INVALID, // it is not finite
};

struct meter_health {
    int32_t state;               // enum meter_state
    double missing;              // s for which a load has been missing from the reading
    double stuck;                // s for which a change has been
    double drag;                 // N m that it has surely shown in air for a while
    double present;              // s for which the reading has moved and shown a load
    struct load_range at_change; // the forecast for the cut when the reading last changed
};

void meter_health_judge(struct meter_health *health, const struct meter_signal *signal,
                        const struct meter_sample *sample, const struct meter_forecast *forecast,
                        const struct meter_causes *causes);

static inline bool meter_health_is_suspect(const struct meter_health *health)
{
    return health->state != METER_UNTRIED && health->state != METER_LIVE;
}

// The last sample says something of the load: the meter is not suspect, nor about to be.
static inline bool meter_health_is_sound(const struct meter_health *health)
{
    return !meter_health_is_suspect(health) && health->missing == 0 && health->stuck == 0;
}

#endif
