// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/monitor/edge_break.h"

#include "model/measure/bar_geometry.h"
#include "model/monitor/bar_touch.h"

// A thin bar lacks the same width all along. One that has shown the first share of the model's load
// cannot fall to the second while the model keeps the third share of its width.
#define SHOWN 0.7
#define GONE 0.25
#define KEPT 0.75
#define NARROW BAR_RUNOUT // mm; a bar that passes for the stated one may lack as much
#define PLAIN 0.06        // share of the limit that a meter can be trusted to miss
#define COASTING 0.8      // share of its speed in the cut, below which nothing drives the cup
#define ROLLING 0.5       // share of the ideal speed that counts as rolling
#define DENIED 0.1        // s, beyond the meter's delay, for which the load must stay away
#define PATIENCE 3.0      // s in which any cup has begun to run down; if not, the meter has died
#define SURE 0.5          // share of the load that must rest on stock that must be there

static double rolling_share(const struct cycle_data *cycle)
{
    return cycle->cut.ideal > 0 ? cycle->cut.rolling / cycle->cut.ideal : 0;
}

// The bar's steps and its end may come early, by as much as its face may be off.
static double width_ahead(const struct cycle_data *cycle, enum stock_bound bound)
{
    const struct tool_motion *motion = cycle->motion;
    double reach = BAR_OVERHANG + tolerance_ahead(cycle);
    struct engagement ahead = stock_engagement(
        cycle, bound, vec2_add(motion->tip, motion->heading, reach), motion->heading);
    return contact_width(cycle->cutter, &ahead);
}

static void note_load(struct edge_break *watch, const struct cycle_data *cycle, double width)
{
    double axial = cycle->motion->tip.axial;
    if (watch->width == 0 || !runs_along_axis(cycle->motion->heading))
        watch->turned = (struct range){axial, axial};
    watch->turned = range_hull(watch->turned, (struct range){axial, axial});
    watch->width = width;
    // The meter is late, so the cup may be running down already.
    watch->rolling = greater(lesser(rolling_share(cycle), 1), watch->rolling);
}

// Under a surface that this edge has turned there is stock, whatever the bar's diameter. But the
// edge leads its tip, and a thinner cut begins later, so this one must be past any ordinary face.
static bool is_under_own_cut(const struct edge_break *watch, const struct cycle_data *cycle,
                             const struct engagement *contact)
{
    double axial = cycle->motion->tip.axial;
    return runs_along_axis(cycle->motion->heading) && cycle->cut.sure_load > SURE &&
           axial > watch->turned.from && axial < watch->turned.to &&
           bar_burial(cycle, contact) != BURIED_NOT;
}

// A sphere's edge stays in its seat for as long as it is fed.
static bool stock_goes_on(const struct cycle_data *cycle, enum stock_bound bound, double width)
{
    return !bar_applies(cycle) || width_ahead(cycle, bound) >= KEPT * width;
}

static bool is_confirmed(const struct edge_break *watch, const struct cycle_data *cycle,
                         const struct meter *meter)
{
    double wait = DENIED + meter_delay(meter);
    bool had_rolled = watch->rolling > ROLLING;
    if (!cup_shows_touch(cycle) || !cycle->cut.drives || (watch->width > 0 && !had_rolled))
        return watch->believed > wait + meter_delay(meter);
    // A cup that never starts may as well be seized, beside a dead meter.
    bool witnessed = had_rolled ? watch->gone > DENIED : watch->believed > wait;
    return witnessed && rolling_share(cycle) < COASTING * greater(watch->rolling, ROLLING);
}

bool edge_break_step(struct edge_break *watch, const struct cycle_data *cycle,
                     const struct cut_sums *sums, const struct edge_load *load,
                     const struct meter *meter, double tick)
{
    if (!cycle->feeding || !cycle->cut.engaged || cycle->threading || cycle->stock->unsure) {
        *watch = (struct edge_break){.turned = watch->turned};
        return false;
    }
    const struct edge_torques *now = &load->now;
    // Not only the lagged one, since the meter may be quicker than it seems yet.
    double expected = lesser(now->chip, cycle->cut.torque);
    bool plain = expected > PLAIN * meter_full_torque(meter, cycle) && meter_is_readable(meter) &&
                 !(bar_applies(cycle) && faces_near_axis(cycle, &sums->summed));
    double width = bar_applies(cycle) ? contact_width(cycle->cutter, &sums->summed) : 1;
    // While the cut narrows, a step that is out of place may be what the meter shows.
    if (plain && width > NARROW && meter_shows_cut(meter) && now->measured > SHOWN * now->chip)
        note_load(watch, cycle, load->steady > 0 ? width : greater(width, watch->width));
    bool proven =
        watch->width > 0 || watch->gone > 0 || is_under_own_cut(watch, cycle, &sums->summed);
    // A drive that brakes or has tripped shows no load either.
    bool driving = !spindle_slows_down(cycle->trend) && !spindle_speeds_up(cycle->trend);
    watch->due = plain && driving ? watch->due + tick : 0;
    // After a pause, the cup and the meter both need time to show the cut again.
    if (watch->due == 0)
        watch->rolling = 0;
    if (watch->due <= meter_delay(meter) || !proven || now->measured > GONE * expected) {
        watch->gone = watch->believed = 0;
        return false;
    }
    // What must be there is asked only at first, since a meter that shows air soon shrinks it.
    enum stock_bound bound = watch->gone == 0 && watch->width > 0 ? BOUND_MUST : load_bound(cycle);
    if (watch->gone < 0 || watch->gone > PATIENCE ||
        !stock_goes_on(cycle, bound, watch->width > 0 ? watch->width : width)) {
        watch->gone = -1;
        return false;
    }
    watch->gone += tick;
    watch->believed = meter_is_believed(meter) ? watch->believed + tick : 0;
    return is_confirmed(watch, cycle, meter);
}
