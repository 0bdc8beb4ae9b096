// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/monitor/bar_sizing.h"

#define ON_TIME 0.1     // mm; the model finds its contact only once a round
#define SLIGHT 0.05     // mm of width that is not worth telling from none
#define SOFTER 0.85     // as BAR_HARDER, for a load under the model's
#define RUNOUT_PEAK 1.1 // load over limit that the high spot of the worst runout may reach

static struct vec2 tip_at(const struct cycle_data *cycle, double distance)
{
    const struct tool_motion *motion = cycle->motion;
    return vec2_add(motion->tip, motion->heading, distance - motion->distance);
}

static struct bar_size within(const struct bar_range *range, struct bar_size size)
{
    return (struct bar_size){clamp(size.oversize, range->least.oversize, range->most.oversize),
                             clamp(size.overhang, range->least.overhang, range->most.overhang)};
}

// The diameter alone or the face alone would explain a touch there. This has both.
static struct bar_size either(const struct bar_finder *bar, const struct cycle_data *cycle,
                              struct vec2 tip, struct bar_size taken, double left)
{
    struct bar_size size = {bar_touching_oversize(cycle, tip, taken.overhang),
                            bar_touching_overhang(cycle, tip, lesser(taken.oversize, left))};
    // Only the face can bring a surface that has been turned nearer, or take it away.
    if (left < taken.oversize)
        size.oversize = taken.oversize;
    struct bar_size ordinary = within(&bar->range, size);
    // The face may be what makes up the rest, but that cannot be counted on.
    if (bar->range.most.oversize > bar->range.least.oversize)
        ordinary.oversize = greater(ordinary.oversize, size.oversize);
    return ordinary;
}

static bool take_early(struct bar_finder *bar, const struct cycle_data *cycle, struct vec2 tip)
{
    struct bar_size may = bar_size_of(cycle, load_bound(cycle));
    struct bar_size size = either(bar, cycle, tip, may, bar_left_at_face(cycle));
    size = (struct bar_size){greater(size.oversize, may.oversize),
                             greater(size.overhang, may.overhang)};
    bar->found = (struct bar_size){size.oversize, greater(size.overhang, bar->found.overhang)};
    return bar_resize(cycle, load_bound(cycle), size);
}

static bool take_late(struct bar_finder *bar, const struct cycle_data *cycle, struct vec2 tip)
{
    struct bar_size must = bar_size_of(cycle, BOUND_MUST);
    struct bar_size size = either(bar, cycle, tip, (struct bar_size){0, 0}, bar_left_ahead(cycle));
    if (!bar->off_size)
        bar->found = (struct bar_size){lesser(size.oversize, 0), lesser(size.overhang, 0)};
    // However thin the bar is, the edge has met it.
    double met = bar_touching_oversize(cycle, tip, BAR_OVERHANG + cycle->cutter->reach.to) + SLIGHT;
    size.oversize = lesser(greater(size.oversize, met), 0);
    if (bar->off_size)
        size.oversize = lesser(size.oversize, greater(must.oversize, met));
    size.overhang = lesser(size.overhang, must.overhang);
    return bar_resize(cycle, BOUND_MUST, size);
}

static enum arrival arrival_of(const struct bar_finder *bar, const struct cycle_data *cycle,
                               struct range travel)
{
    const struct bar_entry *entry = &bar->entry;
    // The tolerance has been widened for this very doubt.
    struct vec2 narrower = {-greater(bar_finder_shift(bar, cycle->stock) - 2 * ON_TIME, 0), 0};
    double slack = ON_TIME + fabs(cycle->motion->speed) * 2 * ROUND;
    if (entry->met ? travel.to < entry->met_at - slack : !stock_is_near(cycle, narrower))
        return ARRIVAL_EARLY;
    bool late =
        entry->arrival == ARRIVAL_AWAITED && entry->due && travel.from > entry->due_at + ON_TIME;
    return late ? ARRIVAL_LATE : ARRIVAL_ON_TIME;
}

static void note_arrival(struct bar_finder *bar, const struct cycle_data *cycle,
                         struct range travel)
{
    struct bar_entry *entry = &bar->entry;
    entry->arrival = arrival_of(bar, cycle, travel);
    entry->first = tip_at(cycle, travel.from);
    entry->last = tip_at(cycle, travel.to);
    if (runs_along_axis(cycle->motion->heading))
        entry->gauge.thinner =
            bar->range.most.oversize - bar_touching_oversize(cycle, entry->first, -BAR_OVERHANG);
}

void bar_take_gauged_touch(struct bar_finder *bar, const struct cycle_data *cycle,
                           struct range travel)
{
    note_arrival(bar, cycle, travel);
    if (!runs_along_axis(cycle->motion->heading))
        return;
    double oversize = lesser(bar_left_ahead(cycle), 0);
    double off = greater(bar_touching_overhang(cycle, bar->entry.first, oversize),
                         -bar_touching_overhang(cycle, bar->entry.last, oversize));
    bar->shift = clamp(off, bar->shift, BAR_OVERHANG);
}

bool bar_take_touch(struct bar_finder *bar, const struct cycle_data *cycle, struct range travel)
{
    enum arrival arrival = arrival_of(bar, cycle, travel);
    // What no ordinary bar explains is for unexpected_stock.c.
    if (arrival == ARRIVAL_EARLY && !bar_may_be_near(cycle, (struct vec2){ON_TIME, ON_TIME}))
        return false;
    if (bar->entry.arrival == ARRIVAL_AWAITED)
        note_arrival(bar, cycle, travel);
    if (arrival == ARRIVAL_ON_TIME)
        return false;
    bool changed = arrival == ARRIVAL_EARLY ? take_early(bar, cycle, tip_at(cycle, travel.from))
                                            : take_late(bar, cycle, tip_at(cycle, travel.to));
    bar->off_size = true;
    bar->shift = greater(bar->shift, fabs(bar->found.overhang));
    return changed;
}

// mm by which the bar is larger than stated, square to the feed, if the meter's `shown` is true.
static double gauged_excess(const struct bar_finder *bar, const struct cycle_data *cycle,
                            double model_width, double shown)
{
    bool turning = runs_along_axis(cycle->motion->heading);
    double largest = turning ? bar->range.most.oversize : bar->range.most.overhang;
    return largest - bar_gauge_shortfall(&bar->entry.gauge, cycle, model_width, shown);
}

// A meter that reads low must not release the feed, so a thin bar must also have been met late.
static double least_excess(const struct bar_finder *bar, const struct cycle_data *cycle)
{
    if (bar->entry.arrival != ARRIVAL_LATE || !runs_along_axis(cycle->motion->heading))
        return 0;
    // An edge that met nothing even past the farthest face has met a shoulder: this part is not
    // new.
    bool at_face = bar->entry.first.axial < cycle->stock->face + BAR_OVERHANG;
    return at_face ? lesser(bar_touching_oversize(cycle, bar->entry.first, BAR_OVERHANG), 0) : 0;
}

static bool take_oversize(struct bar_finder *bar, const struct cycle_data *cycle, double excess,
                          double width)
{
    const struct bar_entry *entry = &bar->entry;
    struct range overhang = {bar_touching_overhang(cycle, entry->last, excess + BAR_RUNOUT),
                             bar_touching_overhang(cycle, entry->first, excess)};
    // The meter shows the mean of a turn, and not the high spot.
    double runout = greater((width + BAR_RUNOUT) / RUNOUT_PEAK - width, 0);
    double oversize = greater(excess, least_excess(bar, cycle));
    struct bar_size may =
        within(&bar->range, (struct bar_size){excess + runout, greater(overhang.to, 0)});
    may.oversize = greater(may.oversize, oversize);
    struct bar_size must =
        within(&bar->range, (struct bar_size){lesser(excess - width * (1 - 1 / BAR_HARDER), 0),
                                              lesser(overhang.from, 0)});
    bar->found = within(&bar->range, (struct bar_size){excess, (overhang.from + overhang.to) / 2});
    bar->found.oversize = greater(bar->found.oversize, excess);
    bar->shift = greater(may.overhang, -must.overhang);
    bar->range.least.oversize = bar->range.most.oversize = may.oversize;
    bool changed = bar_resize(cycle, BOUND_MUST, must);
    return bar_resize(cycle, load_bound(cycle), may) || changed;
}

static bool take_overhang(struct bar_finder *bar, const struct cycle_data *cycle, double excess)
{
    struct bar_size may = bar_size_of(cycle, load_bound(cycle));
    bar->found.overhang = clamp(excess, -BAR_OVERHANG, BAR_OVERHANG);
    may.overhang = greater(bar->found.overhang, 0);
    return bar_resize(cycle, load_bound(cycle), may);
}

// Whether the width of the cut depends on the bar's size. In a bore or on a cut surface it does
// not.
static bool cuts_skin(const struct bar_finder *bar, const struct cycle_data *cycle, double width)
{
    struct bar_size may = bar_size_of(cycle, load_bound(cycle));
    bool turning = runs_along_axis(cycle->motion->heading);
    double room =
        turning ? bar->range.most.oversize - may.oversize : bar->range.most.overhang - may.overhang;
    if (turning && bar_left_ahead(cycle) < may.oversize)
        return false;
    return room < SLIGHT ? bar->entry.arrival == ARRIVAL_EARLY
                         : bar->entry.gauge.width - width > room / 2;
}

bool bar_take_width(struct bar_finder *bar, const struct cycle_data *cycle,
                    const struct engagement *contact)
{
    const struct bar_gauge *gauge = &bar->entry.gauge;
    bool turning = runs_along_axis(cycle->motion->heading);
    struct bar_size may = bar_size_of(cycle, load_bound(cycle));
    double model_width = contact_width(cycle->cutter, contact);
    double excess = gauged_excess(bar, cycle, model_width, gauge->shown.likely);
    double gauged = greater(model_width + excess - (turning ? may.oversize : may.overhang), SLIGHT);
    // A bar any thicker would have been met sooner, even if it were as short as can be.
    double most =
        turning ? bar_touching_oversize(cycle, bar->entry.first, -BAR_OVERHANG) : BAR_OVERHANG;
    double width = greater(gauged - greater(excess - most, 0), SLIGHT);
    double modelled = cycle->cut.torque / greater(gauge->torque, 1e-6) * gauge->width;
    double hardness = gauge->shown.likely / greater(modelled, SLIGHT);
    bool surely_more = gauge->shown.least + gauge->shown.likely > 2 * BAR_HARDER * modelled;
    bool by_size = surely_more ? gauged < BAR_HARDER * width : hardness < SOFTER;
    bool on_time = !bar->off_size && bar->entry.arrival == ARRIVAL_ON_TIME;
    bool on_skin = cuts_skin(bar, cycle, model_width);
    if (!on_skin || (on_time && !by_size)) {
        bar->ratio *= clamp(hardness, 1, 2 * BAR_HARDER);
        if (on_skin && turning)
            bar->range.least.oversize = bar->range.most.oversize = may.oversize;
        return false;
    }
    bar->off_size = true;
    bar->ratio *= clamp(gauged / width, 1, 2 * BAR_HARDER);
    excess = lesser(excess, most);
    return turning ? take_oversize(bar, cycle, excess, width) : take_overhang(bar, cycle, excess);
}
