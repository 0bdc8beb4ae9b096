// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/monitor/part_change.h"

#define QUICKEST_CHANGE 0.2 // s; a spindle that only reverses stands for less
#define PLAIN_CUT 0.3       // share of the limit that no living meter could take for air
#define SHORTER_BAR 3.0     // mm of air that a new bar which is short or thin could explain

static bool may_have_changed(struct part_change *change, const struct cycle_data *cycle,
                             struct part_signs signs)
{
    bool rests = cycle->spindle_stuck && signs.watched && !cycle->cutter->settings.keep_stock;
    bool unseen = rests && signs.age > change->unseen_rest;
    change->unseen_rest = unseen ? change->unseen_rest + cycle->period : 0;
    return rests && (!signs.attended || change->unseen_rest > QUICKEST_CHANGE);
}

static bool has_been_renumbered(struct part_change *change, const struct stock *stock, bool homed)
{
    change->cut_unhomed |= !homed && stock->revision != change->revision;
    change->cut_unhomed &= stock_is_cut(stock, BOUND_MUST);
    change->revision = stock->revision;
    bool renumbered = homed && change->cut_unhomed;
    change->cut_unhomed &= !homed;
    return renumbered;
}

bool part_change_step(struct part_change *change, const struct cycle_data *cycle,
                      struct part_signs signs)
{
    struct stock *stock = cycle->stock;
    bool confirmed = signs.same && !change->same_pin && stock->unsure;
    change->same_pin = signs.same;
    if (has_been_renumbered(change, stock, signs.homed)) {
        stock_forget_cuts(stock);
        return true;
    }
    bool changed = may_have_changed(change, cycle, signs);
    // The operator's word holds until the spindle turns or a program runs.
    bool may_run = signs.attended || (cycle->watcher_late && (cycle->feeding || cycle->rapid));
    change->confirmed = cycle->spindle_stuck && !may_run && (change->confirmed || confirmed);
    if (confirmed)
        stock->unsure = false;
    if (!changed || change->confirmed || !stock_is_cut(stock, stock_may_bound(stock)))
        return confirmed;
    stock_restore(stock, BOUND_NEW_PART);
    stock->unsure = true;
    return true;
}

bool part_change_ask_meter(struct part_change *change, const struct cycle_data *cycle,
                           const struct meter *meter, double limit_use)
{
    // A cut that was not followed leaves air in a new part too.
    bool denied = cycle->stock->unsure && !cycle->stock->bounds[BOUND_NEW_PART].unseen_cuts &&
                  cycle->feeding && limit_use > PLAIN_CUT && meter_is_believed(meter) &&
                  meter_shows_air(meter);
    change->air_time = denied ? change->air_time + cycle->period : 0;
    // What it shows now is of the place where the tool was a while ago.
    if (!denied || change->air_time < meter_delay(meter))
        change->air_since = cycle->motion->distance;
    if (cycle->motion->distance - change->air_since <= SHORTER_BAR)
        return false;
    cycle->stock->unsure = false;
    return true;
}
