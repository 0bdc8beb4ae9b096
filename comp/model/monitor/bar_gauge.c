// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/monitor/bar_gauge.h"

#define LOOK_EVERY 0.016 // s; about as often as the meter is read
#define HARDER 1.25      // catalogue constants read low by up to this
#define LEEWAY 1.14      // load over limit that the worst case may reach; it is seldom the true one
#define STEEPEST 20.0    // stands for an edge that is square to the feed
#define FLATTEST 0.05    // and for one that lies along it
#define ENTRY_DOUBT 0.05 // share of its length by which the place of an entry may be misjudged
enum { ROUNDS = 3 };
#define CAUTION 0.2     // share of the meter's own doubt that counts; the rest of the bound is wide
#define LAG_DOUBT 0.3   // share by which the meter's delay may be, before its first cut
#define TOUCH_DOUBT 0.1 // mm
#define STEADY 0.08     // share by which the reading may still be changing
#define SETTLED 0.03    // share of the width, or of a mm, that may still be to come

static double steepest_slope(const struct cutter *cutter, const struct engagement *engagement)
{
    const struct contact *contact = &engagement->contact;
    double ends[] = {contact->arcs[0].from, contact->arcs[contact->count - 1].to}, slope = 0;
    for (int i = 0; i < 2; i++) {
        struct vec3 way =
            cutter_scheme(cutter)->shape->at(cutter, engagement->tip_radius, ends[i]).tangent;
        struct vec2 tangent = {way.axial, way.radial};
        slope = greater(slope, fabs(vec2_cross(engagement->heading, tangent)) /
                                   (fabs(vec2_dot(engagement->heading, tangent)) + 1e-9));
    }
    return lesser(slope, STEEPEST);
}

// mm that the tool goes at `feed` mm a turn before a lower feed has reached the chip.
static double lead_for(const struct cycle_data *cycle, double feed)
{
    double speed = feed * cycle->spindle->speed;
    return speed * LOOK_EVERY + stopping_distance(cycle, speed) + feed / 2;
}

static void weigh_largest(struct bar_gauge *gauge, const struct cycle_data *cycle,
                          struct bar_size largest)
{
    const struct tool_motion *motion = cycle->motion;
    // Or else slowing down would take the bar out of sight again.
    gauge->lead = greater(lead_for(cycle, cycle->cut.feed), gauge->lead);
    struct engagement engagement =
        bar_engagement(cycle, largest, vec2_add(motion->tip, motion->heading, gauge->lead));
    gauge->width = contact_width(cycle->cutter, &engagement);
    gauge->torque = 0;
    if (gauge->width <= 0)
        return;
    struct chip_section section;
    chip_section_build(&section, cycle->cutter, &engagement, spindle_rate(cycle));
    gauge->demand = planned_demand(cycle, &section, engagement.tip_radius);
    gauge->slope = steepest_slope(cycle->cutter, &engagement);
    if (cycle->cut.feed > 0)
        gauge->torque = gauge->demand.flank_torque +
                        gauge->demand.chip_torque * feed_factor(cycle->cutter, cycle->cut.feed);
}

// By the bar that gives the widest chip, and that the edge enters last.
static double width_to_come(const struct bar_gauge *gauge, const struct cycle_data *cycle,
                            const struct bar_range *range)
{
    struct bar_size last = range->most;
    if (runs_along_axis(cycle->motion->heading))
        last.overhang = range->least.overhang;
    else
        last.oversize = range->least.oversize;
    struct engagement engagement = bar_engagement(cycle, last, cycle->motion->tip);
    double width = contact_width(cycle->cutter, &engagement);
    if (width == 0)
        return greater(gauge->width, BAR_OVERSIZE);
    return greater(greater(gauge->width, engagement.contact.depth) - width, 0);
}

static void read_meter(struct bar_gauge *gauge, const struct cycle_data *cycle,
                       const struct meter *meter)
{
    bool weighed = gauge->weight > 1e-6;
    double per_weight = weighed ? 1 / gauge->weight : 0, before = gauge->shown_at;
    struct load_range load = meter_load(meter);
    double width = meter_full_torque(meter, cycle) * per_weight;
    gauge->shown =
        (struct load_range){greater(load.least, 0) * width, greater(load.likely, 0) * width,
                            weighed ? greater(load.most, 0) * width : gauge->width};
    gauge->shown_at = weighed ? gauge->lagged_distance * per_weight : cycle->motion->distance;
    gauge->to_come = weighed ? gauge->lagged_to_come * per_weight : gauge->width;
    double shown = lesser(gauge->shown.likely, HARDER * gauge->width);
    gauge->area = meter_shows_cut(meter) ? gauge->area + shown * (gauge->shown_at - before)
                                         : square(shown) / (2 * greater(gauge->slope, FLATTEST));
}

bool bar_gauge_step(struct bar_gauge *gauge, const struct cycle_data *cycle,
                    const struct meter *meter, const struct bar_range *range, double ratio)
{
    gauge->since += cycle->period;
    if (gauge->since < LOOK_EVERY || !cycle->schedule.free)
        return false;
    double span = gauge->since;
    gauge->since = 0;
    weigh_largest(gauge, cycle, range->most);
    if (!meter)
        return true;
    double lag = meter_delay(meter);
    double weight = gauge->width > 0 ? ratio * gauge->torque / gauge->width : 0;
    double to_come = gauge->width > 0 ? width_to_come(gauge, cycle, range) : 0;
    follow(&gauge->weight, weight, lag, span);
    follow(&gauge->lagged_width, weight * gauge->width, lag, span);
    follow(&gauge->lagged_distance, weight * cycle->motion->distance, lag, span);
    follow(&gauge->lagged_to_come, weight * to_come, lag, span);
    follow(&gauge->lagged_model, cycle->cut.torque * ratio, lag, span);
    read_meter(gauge, cycle, meter);
    gauge->modelled = weight > 0 ? cycle->cut.torque * ratio / weight : 0;
    follow(&gauge->shown_before, lesser(gauge->shown.likely, 2 * gauge->width), lag, span);
    return true;
}

// On a round edge the chip is thickest where the cut is deepest, however narrow it is yet.
static struct demand demand_for(const struct bar_gauge *gauge, const struct cycle_data *cycle,
                                double widest, double deepest)
{
    if (gauge->width <= 0)
        return (struct demand){0};
    const struct demand *whole = &gauge->demand;
    double share = lesser(widest / gauge->width, HARDER);
    bool round = !cutter_scheme(cycle->cutter)->steps_in;
    double chip = whole->chip * (round ? sqrt(lesser(deepest / gauge->width, 1)) : 1);
    return (struct demand){vec3_scale(whole->chip_force, share),
                           vec3_scale(whole->flank_force, share), whole->chip_torque * share,
                           whole->flank_torque * share, chip / LEEWAY};
}

static double growth_by_slope(const struct bar_gauge *gauge, const struct cycle_data *cycle)
{
    // A round edge is flatter where a thinner bar ends, and flatter again below what is in the cut.
    double share = clamp(1 - (greater(gauge->thinner, 0) + gauge->shown.least) /
                                 greater(gauge->width, SETTLED),
                         0.25, 1);
    return gauge->slope * (cutter_scheme(cycle->cutter)->steps_in ? 1 : sqrt(share)) *
           (cycle->motion->distance - gauge->shown_at + lead_for(cycle, cycle->cut.feed));
}

bool bar_gauge_is_closing(const struct bar_gauge *gauge, const struct cycle_data *cycle)
{
    return gauge->to_come < lesser(growth_by_slope(gauge, cycle), gauge->width / 2);
}

struct demand bar_gauge_feared(const struct bar_gauge *gauge, const struct cycle_data *cycle,
                               double runout)
{
    double shown = gauge->shown.likely;
    double high = shown + CAUTION * (gauge->shown.most - shown) + runout;
    double widest = high + lesser(growth_by_slope(gauge, cycle), gauge->to_come);
    return demand_for(gauge, cycle, greater(widest / LEEWAY, shown * (1 - SETTLED)),
                      high + gauge->to_come);
}

struct demand bar_gauge_shown(const struct bar_gauge *gauge, const struct cycle_data *cycle,
                              double runout)
{
    double high = gauge->shown.likely + runout;
    return demand_for(gauge, cycle, high / LEEWAY, high);
}

// The limit falls about as fast as the feed that it is worked out for rises, so their geometric
// mean is close to where they meet.
struct demand bar_gauge_first(const struct bar_gauge *gauge, const struct cycle_data *cycle,
                              double turns)
{
    double feed = cutter_scheme(cycle->cutter)->usual_feed;
    struct demand demand = {0};
    for (int round = 0; round < ROUNDS && gauge->width > 0 && isfinite(feed); round++) {
        double growth = gauge->slope * (turns * feed + lead_for(cycle, feed));
        demand = demand_for(gauge, cycle, lesser(growth, gauge->width) / LEEWAY, gauge->width);
        feed = sqrt(feed * feed_limit_for(cycle->cutter, &demand, 1, spindle_rate(cycle)).feed);
    }
    return demand;
}

// The lag blurs when a load began, but not how much has been cut. A chip that had its whole width
// at once would have cut as much from a place that lies a third of the way into a round edge's
// entry.
struct range bar_gauge_touch(const struct bar_gauge *gauge, const struct cycle_data *cycle)
{
    double width = greater(gauge->shown.likely, SETTLED);
    double slope = gauge->slope * sqrt(lesser(width / greater(gauge->width, SETTLED), 1));
    double entry = 2 * width / greater(slope, FLATTEST);
    double touch = gauge->shown_at - gauge->area / width - entry / 3 - cycle->cut.feed / 2;
    double doubt = ENTRY_DOUBT * entry + cycle->cut.feed / 2 +
                   LAG_DOUBT * (cycle->motion->distance - gauge->shown_at) + TOUCH_DOUBT;
    // Across a face the spindle's speed and the lever change all the way, and blur it all.
    if (!runs_along_axis(cycle->motion->heading))
        doubt += entry + BAR_OVERSIZE;
    return (struct range){touch - doubt, touch + doubt};
}

// On a blank with steps, each size of bar has an entry of its own at each of them.
bool bar_gauge_has_settled(const struct bar_gauge *gauge)
{
    if (gauge->width <= 0 || gauge->weight <= 0)
        return false;
    double shown = gauge->shown.likely;
    double change = greater(fabs(gauge->lagged_width / gauge->weight - gauge->width),
                            fabs(gauge->lagged_model / gauge->weight - gauge->modelled));
    return greater(gauge->to_come, change) < SETTLED * greater(shown, 1) &&
           fabs(shown - gauge->shown_before) < STEADY * shown;
}

bool bar_gauge_is_exceeded(const struct bar_gauge *gauge)
{
    return gauge->shown.least > HARDER * greater(gauge->width, BAR_OVERSIZE);
}

// A narrow chip is thin too, and takes more for its width. The model's own cut says how much more.
double bar_gauge_shortfall(const struct bar_gauge *gauge, const struct cycle_data *cycle,
                           double model_width, double shown)
{
    double largest = gauge->lagged_width / greater(gauge->weight, 1e-6);
    double share = shown / greater(largest, 1e-6);
    double model = cycle->cut.torque / greater(gauge->torque, 1e-6);
    double known = model_width / greater(gauge->width, 1e-6);
    if (model > 0 && model < 1 && known > 0 && known < 1)
        share = share < model ? share * known / model
                              : known + (share - model) * (1 - known) / (1 - model);
    return largest * (1 - share);
}
