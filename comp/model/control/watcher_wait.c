// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/control/watcher_wait.h"

#include "model/base/fault_codes.h"

#define SHOWS_IN 0.015 // s that braking takes to show in the measured speed
#define STOPPED 0.25   // share of the top speed under which the feed has answered
#define SLOWING 0.9    // and above which it has not, unless it is as far down as braking can get it

static enum wait_stage try_zero(struct watcher_wait *wait, const struct cycle_data *cycle)
{
    double speed = cycle->motion->speed, top = wait->top_speed = greater(wait->top_speed, speed);
    wait->time += cycle->period;
    if (wait->time < override_delay(cycle) + SHOWS_IN)
        return WAIT_TRYING;
    wait->time = wait->top_speed = 0;
    if (speed <= STOPPED * top)
        return WAIT_SLOWED;
    // The end of a rapid slows the axes too, so only a stop is proof.
    bool slowing = speed < greater(SLOWING * top, top - braking(cycle) * SHOWS_IN / 2);
    return slowing ? WAIT_TRYING : WAIT_HELD;
}

void watcher_wait_step(struct watcher_wait *wait, const struct cycle_data *cycle, bool in_charge,
                       struct outputs *out)
{
    bool slowed = cycle->feeding && !cycle->threading && out->limit == LIMIT_DOUBT;
    bool due = wait->stage == WAIT_UNTRIED && cycle->watcher_late && cycle->motion->advance > 0;
    if (!in_charge || cycle->watcher_heard || !(cycle->feeding || cycle->rapid))
        *wait = (struct watcher_wait){0};
    else if (slowed && (due || wait->stage == WAIT_TRYING))
        wait->stage = try_zero(wait, cycle);
    if (wait->stage == WAIT_TRYING && slowed)
        out->feed_override = 0;
    if (wait->stage == WAIT_HELD)
        out->limit = LIMIT_DOUBT;
}
