// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/monitor/bar_finder.h"

#include "model/monitor/bar_sizing.h"

// Cosines of the angles within which a cup is fed with its side, and may not roll; and within which
// a feed counts as going on the same way.
#define SIDEWAYS 0.7
#define SAME_WAY 0.7
#define PATIENCE 3.0    // meter delays in which it has shown the end of an entry
#define PLAIN 0.25      // share of the limit that any meter would show
#define EARLY_LOAD 0.05 // and that is a cut, if it is surely more than the model has
#define DENIED 0.1      // s, beyond the meter's delay, for which air must be shown
#define HANDOVER 2.0    // meter delays in which it forgets the model's earlier load

static const struct feed_limit no_limit = {INFINITY, LIMIT_NONE};

static bool is_same_bar(const struct bar_finder *bar, const struct stock *stock)
{
    enum stock_bound bound = stock_may_bound(stock);
    return bar->bound == (int32_t)bound && bar->generation == stock->bounds[bound].generation;
}

static void start_bar(struct bar_finder *bar, const struct cycle_data *cycle)
{
    enum stock_bound bound = stock_may_bound(cycle->stock);
    double oversize = greater(BAR_OVERSIZE, cycle->stock->tolerance);
    *bar = (struct bar_finder){.allowed = no_limit,
                               .touch = bar->touch,
                               .generation = cycle->stock->bounds[bound].generation,
                               .bound = bound,
                               .range = {{-oversize, -BAR_OVERHANG}, {oversize, BAR_OVERHANG}}};
}

// A load that the gauge has put down to the bar's size may in part have been its hardness. The next
// cut, on a turned surface, must show that anew.
static void give_back_load(struct bar_finder *bar, struct meter *meter)
{
    if (bar->owns_load)
        meter_restart(meter);
    bar->owns_load = false;
    bar->handover = 0;
    bar->allowed = no_limit;
}

static bool is_gauging(const struct bar_finder *bar, const struct cycle_data *cycle)
{
    // Without M52 the feed cannot be held back.
    return !bar->entry.gauged && bar->range.most.oversize > bar->range.least.oversize &&
           !cycle->override_off;
}

static bool cup_is_waiting(const struct bar_finder *bar, const struct cycle_data *cycle)
{
    struct vec3 inwards = cycle->cutter->setting.inwards;
    return cup_shows_touch(cycle) && bar->touch.slow &&
           fabs(vec2_dot(cycle->motion->heading, (struct vec2){inwards.axial, inwards.radial})) <
               SIDEWAYS;
}

static bool is_untouched(const struct bar_finder *bar, const struct cycle_data *cycle)
{
    return bar->entry.arrival == ARRIVAL_AWAITED && cup_is_waiting(bar, cycle);
}

static double feed_for(const struct bar_finder *bar, const struct cycle_data *cycle,
                       const struct demand *demand)
{
    return feed_limit_for(cycle->cutter, demand, bar->ratio, spindle_rate(cycle)).feed;
}

// Takes `demand` if it is heavier than the one that is held. The spindle's speed may have changed.
static void hold_back(struct bar_finder *bar, const struct cycle_data *cycle, struct demand demand)
{
    double held = feed_for(bar, cycle, &bar->entry.held), feed = feed_for(bar, cycle, &demand);
    if (feed < held)
        bar->entry.held = demand;
    bar->allowed = (struct feed_limit){lesser(feed, held), LIMIT_START};
}

// A cup shows the touch only with its second count.
static void await_touch(struct bar_finder *bar, const struct cycle_data *cycle)
{
    hold_back(bar, cycle, bar_gauge_first(&bar->entry.gauge, cycle, 2 * cup_touch_delay(cycle)));
}

// The feed dips once for an entry, and does not follow each reading: it only falls while the doubt
// grows, and then rises, unless what the meter already shows forbids that.
static void follow_readings(struct bar_finder *bar, const struct cycle_data *cycle)
{
    struct bar_entry *entry = &bar->entry;
    const struct bar_gauge *gauge = &entry->gauge;
    bool as_stated = entry->arrival == ARRIVAL_ON_TIME && !bar->off_size &&
                     gauge->shown.least < BAR_HARDER * gauge->modelled;
    double runout = as_stated ? 0 : BAR_RUNOUT;
    struct demand demand = bar_gauge_feared(gauge, cycle, runout);
    if (bar_gauge_is_closing(gauge, cycle)) {
        if (feed_for(bar, cycle, &demand) > feed_for(bar, cycle, &entry->held))
            entry->held = demand;
        demand = bar_gauge_shown(gauge, cycle, runout);
    }
    hold_back(bar, cycle, demand);
}

// Past it, the edge comes to the bar at a step or a taper, and may be long about it.
static bool is_past_face(const struct cycle_data *cycle)
{
    return cycle->motion->tip.axial > cycle->stock->face + BAR_OVERHANG &&
           runs_along_axis(cycle->motion->heading);
}

static bool settle(struct bar_finder *bar, const struct cycle_data *cycle, struct meter *meter,
                   const struct engagement *contact)
{
    struct bar_entry *entry = &bar->entry;
    if (entry->arrival == ARRIVAL_AWAITED)
        bar_take_gauged_touch(bar, cycle, bar_gauge_touch(&entry->gauge, cycle));
    entry->gauged = true;
    bar->allowed = no_limit;
    bool resized = bar_take_width(bar, cycle, contact);
    if (resized || bar->owns_load)
        meter_hold_ratio(meter, bar->ratio, bar->entry.gauged);
    bar->handover = resized ? HANDOVER * meter_delay(meter) : 0;
    bar->owns_load = resized;
    return resized;
}

// A load that takes long to settle, or that no bar explains, is left to the load ratio.
static void govern_entry(struct bar_finder *bar, const struct cycle_data *cycle,
                         struct meter *meter, bool untouched)
{
    struct bar_entry *entry = &bar->entry;
    if (entry->past_face > PATIENCE * meter_delay(meter) || (untouched && entry->past_face > 0) ||
        bar_gauge_is_exceeded(&entry->gauge)) {
        give_back_load(bar, meter);
        entry->past_face = INFINITY;
        return;
    }
    if (untouched)
        await_touch(bar, cycle);
    else
        follow_readings(bar, cycle);
    bar->owns_load |= entry->gauge.width > 0;
}

static bool follow_gauge(struct bar_finder *bar, const struct cycle_data *cycle,
                         struct meter *meter, const struct engagement *contact)
{
    struct bar_entry *entry = &bar->entry;
    if (!bar_gauge_step(&entry->gauge, cycle, meter, &bar->range, bar->ratio))
        return false;
    bool untouched = is_untouched(bar, cycle) && !meter_shows_cut(meter);
    govern_entry(bar, cycle, meter, untouched);
    return !untouched && meter_shows_cut(meter) && !meter_may_be_frozen(meter) &&
           bar_gauge_has_settled(&entry->gauge) && settle(bar, cycle, meter, contact);
}

// A meter that shows air and a cup that does not roll agree: what must be there is wrong.
static bool follow_air(struct bar_finder *bar, const struct cycle_data *cycle,
                       const struct meter *meter)
{
    bool agreed = cup_shows_touch(cycle) ? bar->touch.slow : meter_is_believed(meter);
    bool denied =
        agreed && cycle->cut.firm && meter_reads_no_cut(meter) &&
        cycle->cut.torque * cycle->cut.sure_load > PLAIN * meter_full_torque(meter, cycle);
    bar->entry.air_time = denied ? bar->entry.air_time + cycle->period : 0;
    if (bar->entry.air_time <= DENIED + meter_delay(meter))
        return false;
    bar->entry.air_time = 0;
    struct bar_size must = bar_size_of(cycle, BOUND_MUST);
    return bar_resize(cycle, BOUND_MUST,
                      (struct bar_size){must.oversize - BAR_OVERSIZE, -BAR_OVERHANG});
}

// Only a meter in good order may keep the feed above what the stated blank allows.
static bool doubt_meter(struct bar_finder *bar, const struct cycle_data *cycle,
                        const struct meter *meter)
{
    if (bar->found.oversize >= 0 || !meter_is_suspect(meter))
        return false;
    struct bar_size may = bar_size_of(cycle, load_bound(cycle));
    may.oversize = greater(may.oversize, 0);
    return bar_resize(cycle, load_bound(cycle), may);
}

// On a later pass the gauge does not slow the feed. A load that comes before the model's is then
// the face, and must not go into the ratio.
static bool follow_early_load(struct bar_finder *bar, const struct cycle_data *cycle,
                              const struct meter *meter)
{
    struct bar_entry *entry = &bar->entry;
    if (bar->owns_load || entry->met || entry->arrival != ARRIVAL_AWAITED ||
        meter_surplus(meter) < EARLY_LOAD)
        return false;
    double now = cycle->motion->distance;
    double unseen = cycle->cut.feed * cycle->spindle->speed * meter_cut_age(meter);
    if (!bar_take_touch(bar, cycle, (struct range){now - unseen, now}))
        return false;
    bar->owns_load = entry->gauged = true;
    bar->handover = HANDOVER * meter_delay(meter);
    return true;
}

static bool follow_meter(struct bar_finder *bar, const struct cycle_data *cycle,
                         struct meter *meter, const struct engagement *contact)
{
    bool changed = false;
    if (is_gauging(bar, cycle))
        changed = follow_gauge(bar, cycle, meter, contact);
    changed |= follow_early_load(bar, cycle, meter);
    bool holds = bar->owns_load && (!bar->entry.gauged || bar->handover > 0);
    // On an uncut bar the gauge's own worst case stands in for the cautious entry.
    if (holds)
        meter_hold_ratio(meter, bar->ratio,
                         bar->entry.gauged || !stock_is_cut(cycle->stock, BOUND_MAY));
    bar->handover = greater(bar->handover - cycle->period, 0);
    meter_doubt_cut(meter, cup_is_waiting(bar, cycle) ? CUT_MAYBE_ABSENT
                           : holds                    ? CUT_OF_UNKNOWN_SIZE
                                                      : CUT_AS_MODELLED);
    changed |= follow_air(bar, cycle, meter);
    return doubt_meter(bar, cycle, meter) || changed;
}

static void follow_entry(struct bar_finder *bar, const struct cycle_data *cycle,
                         struct meter *meter)
{
    struct bar_entry *entry = &bar->entry;
    const struct tool_motion *motion = cycle->motion;
    bool turned = entry->begun && vec2_dot(entry->heading, motion->heading) < SAME_WAY;
    if (turned) {
        give_back_load(bar, meter);
        *entry = (struct bar_entry){0};
    }
    if (!entry->begun) {
        // A feed that begins in the stock says nothing of where that begins.
        entry->gauged = cycle->cut.engaged && (turned || !cup_is_waiting(bar, cycle));
        entry->arrival = entry->gauged ? ARRIVAL_UNSEEN : ARRIVAL_AWAITED;
        entry->heading = motion->heading;
        entry->begun = true;
        entry->past_face = bar->entered[runs_along_axis(motion->heading)] ? INFINITY : 0;
        bar->ratio = greater(meter_ratio(meter), 1);
    }
    entry->past_face += is_past_face(cycle) ? cycle->period : 0;
    if (!entry->met)
        entry->met_at = motion->distance;
    if (!entry->due)
        entry->due_at = motion->distance;
    entry->met |= cycle->cut.engaged;
    bar->entered[runs_along_axis(entry->heading)] |=
        entry->arrival > ARRIVAL_UNSEEN || (entry->past_face > 0 && meter_shows_cut(meter));
    entry->due |= cycle->cut.firm && (cycle->cut.drives || !cup_shows_touch(cycle));
}

bool bar_finder_step(struct bar_finder *bar, const struct cycle_data *cycle, struct meter *meter,
                     const struct engagement *contact)
{
    struct bar_entry *entry = &bar->entry;
    if (!is_same_bar(bar, cycle->stock)) {
        give_back_load(bar, meter);
        start_bar(bar, cycle);
    }
    if (cup_shows_touch(cycle))
        cup_touch_step(&bar->touch, cycle);
    if (!cycle->feeding || !bar_applies(cycle)) {
        if (entry->begun) {
            give_back_load(bar, meter);
            meter_doubt_cut(meter, CUT_AS_MODELLED);
            *entry = (struct bar_entry){0};
        }
        return false;
    }
    if (!cycle->motion->has_heading || !cycle->place_known)
        return false;
    follow_entry(bar, cycle, meter);
    bool changed = cup_shows_touch(cycle) && bar->touch.started &&
                   bar_take_touch(bar, cycle, bar->touch.travel);
    if (cycle->cutter->settings.load_scale != 0)
        return follow_meter(bar, cycle, meter, contact) || changed;
    if (!is_gauging(bar, cycle) || !is_untouched(bar, cycle) || entry->past_face > 0)
        bar->allowed = no_limit;
    else if (bar_gauge_step(&entry->gauge, cycle, NULL, &bar->range, 1))
        await_touch(bar, cycle);
    return changed;
}

struct bar_size bar_finder_found(const struct bar_finder *bar, const struct stock *stock)
{
    return is_same_bar(bar, stock) ? bar->found : (struct bar_size){0, 0};
}

double bar_finder_shift(const struct bar_finder *bar, const struct stock *stock)
{
    return !stock->endless && is_same_bar(bar, stock) ? bar->shift : 0;
}
