// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/control/meter_health.h"

#define NOTHING 0.01   // share of the full load that a dead input may still read
#define PLAIN 0.05     // share of the full load that any meter shows
#define TOO_LOW 0.3    // no stock is this much softer than its constants, and no drag falls as far
#define CHANGED 0.2    // share by which the load must change to be sure to move the reading
#define FINE 0.001     // share of the reading: a step that any noise gets over
#define PATIENCE 0.1   // s, beyond the meter's lag, before it is given up or believed again
#define DRAG_LASTS 2.0 // s; longer than a dying meter takes to fade

// The forecast soon follows a meter that dies, so the drag that it must show is kept apart.
static void track_drag(struct meter_health *health, const struct meter_sample *sample,
                       const struct meter_causes *causes, double sure_idle)
{
    if (!causes->steady)
        health->drag = lesser(health->drag, sure_idle);
    else if (meter_health_is_sound(health))
        follow(&health->drag, sure_idle, DRAG_LASTS, sample->span);
}

static bool load_is_missing(const struct meter_health *health, const struct meter_signal *signal,
                            const struct meter_forecast *forecast,
                            const struct meter_causes *causes, double reading)
{
    double nothing = NOTHING * causes->full, step = meter_signal_step(signal, causes->full);
    double drag = greater(health->drag, reading < nothing ? causes->stated_idle : 0) * causes->unit;
    // A bar that is thinner than stated takes the cut away, but leaves the drag.
    bool shows_drag = reading > greater(TOO_LOW * drag, nothing) && forecast->idle > nothing;
    // Not lagged too, since the meter may be quicker than it seems yet.
    double cut = lesser(forecast->cut.least, causes->cut.least * causes->unit);
    return drag + cut > PLAIN * causes->full + step && reading < TOO_LOW * (drag + cut) &&
           !shows_drag && !causes->starting && !causes->braking;
}

static bool change_is_missing(const struct meter_health *health, const struct meter_signal *signal,
                              const struct meter_forecast *forecast, double full)
{
    const struct load_range *now = &forecast->cut, *then = &health->at_change;
    double margin = PLAIN * full + 2 * meter_signal_step(signal, full);
    // A meter with coarse steps stands still in air for as long as the bar is not there.
    bool loaded = signal->reading > forecast->idle + margin;
    if (!meter_signal_is_still(signal) || (!loaded && signal->step > FINE * signal->reading))
        return false;
    return now->least > (1 + CHANGED) * then->most + margin ||
           (loaded && now->most < (1 - CHANGED) * then->most - margin);
}

static enum meter_state next_state(const struct meter_health *health,
                                   const struct meter_sample *sample, double interval, double lag)
{
    double patience = PATIENCE + lag + interval;
    if (sample->kind == SAMPLE_INVALID)
        return METER_INVALID;
    if (health->missing > patience)
        return METER_DEAD;
    if (health->stuck > 2 * interval)
        return METER_FROZEN;
    if (health->present > (health->state == METER_UNTRIED ? 0 : patience))
        return METER_LIVE;
    return (enum meter_state)health->state;
}

void meter_health_judge(struct meter_health *health, const struct meter_signal *signal,
                        const struct meter_sample *sample, const struct meter_forecast *forecast,
                        const struct meter_causes *causes)
{
    bool fresh = sample->kind == SAMPLE_FRESH;
    if (fresh)
        health->at_change = forecast->cut;
    bool missing = load_is_missing(health, signal, forecast, causes, sample->reading);
    bool stuck = change_is_missing(health, signal, forecast, causes->full);
    health->missing = missing ? health->missing + sample->span : 0;
    health->stuck = stuck ? health->stuck + sample->span : 0;
    if (missing || stuck || sample->kind == SAMPLE_INVALID ||
        sample->reading < NOTHING * causes->full)
        health->present = 0;
    else if (fresh)
        health->present += sample->span;
    health->state = next_state(health, sample, signal->interval, forecast->lag);
    double sure_idle = greater(forecast->idle - METER_SURE * forecast->base_doubt, 0);
    track_drag(health, sample, causes, causes->starting ? 0 : sure_idle / causes->unit);
}
