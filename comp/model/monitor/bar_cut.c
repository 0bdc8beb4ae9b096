// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/monitor/bar_cut.h"

#include "model/control/planned_demand.h"
#include "model/measure/path_follower.h"

#define BLUR 0.06  // mm along Z over which an edge that is square to the feed counts as entering
#define THIN 1e-3F // mm; keeps a slice that lies along the axis from having no height

void bar_cut_find(struct bar_cut *cut, const struct cycle_data *cycle, double distance)
{
    const struct tool_motion *motion = cycle->motion;
    double ahead = distance - motion->distance;
    struct pose pose = {vec2_add(motion->tip, motion->heading, ahead), motion->heading};
    if (cycle->path && ahead > 0)
        pose = path_ahead(cycle, ahead);
    // A step that is out of place makes a deeper cut than any oversize does.
    double oversize =
        cycle->stock->source == STOCK_SHAPED ? MOST_OVERSIZE : bar_oversize(BAR_SIZES - 1);
    cut->distance = distance;
    cut->tip_axial = pose.tip.axial;
    cut->engagement =
        bar_engagement(cycle, (struct bar_size){oversize, BAR_OVERHANG}, pose.tip, pose.heading);
}

void bar_cut_weigh(struct bar_cut *cut, const struct cycle_data *cycle)
{
    struct chip_section section;
    chip_section_build(&section, cycle->cutter, &cut->engagement, spindle_rate(cycle));
    cut->demand = section.count > 0 ? planned_demand(cycle, &section, cut->engagement.tip_radius)
                                    : (struct demand){0};
    cut->width = contact_width(cycle->cutter, &cut->engagement);
    double factor = feed_factor(cycle->cutter, cycle->cut.feed);
    cut->torque = factor > 0 ? cut->demand.flank_torque + cut->demand.chip_torque * factor : 0;
}

// What a point of the edge adds to the torque for each mm of its length, but for a common factor.
struct edge_sample {
    struct vec2 place;
    double chip, chip_torque, flank_torque;
};

static struct edge_sample sample_edge(const struct bar_cut *cut, const struct cutter *cutter,
                                      double along)
{
    struct edge_point point =
        cutter_scheme(cutter)->point(cutter, cut->engagement.tip_radius, along);
    double chip = edge_chip(&point, cut->engagement.heading);
    return (struct edge_sample){in_section(point.place), chip,
                                feed_factor(cutter, chip) * point.across_speed, point.across_speed};
}

static double length_in_contact(const struct contact *contact, struct range stretch)
{
    double length = 0;
    for (int i = 0; i < contact->count; i++)
        length += greater(lesser(stretch.to, contact->arcs[i].to) -
                              greater(stretch.from, contact->arcs[i].from),
                          0);
    return length;
}

static struct cut_slice slice_between(const struct bar_cut *cut, const struct edge_sample *one,
                                      const struct edge_sample *other)
{
    const struct edge_sample *low = one->place.radial < other->place.radial ? one : other;
    const struct edge_sample *high = low == one ? other : one;
    double thickest = greater(cut->demand.chip, 1e-9);
    return (struct cut_slice){
        .from = cut->tip_axial + lesser(one->place.axial, other->place.axial) - BLUR,
        .to = cut->tip_axial + greater(one->place.axial, other->place.axial) + BLUR,
        .low = (float)low->place.radial,
        .high = (float)high->place.radial + THIN,
        .low_chip = (float)lesser(low->chip / thickest, 1),
        .high_chip = (float)lesser(high->chip / thickest, 1)};
}

void bar_cut_slice(struct bar_cut *cut, const struct cycle_data *cycle)
{
    const struct contact *contact = &cut->engagement.contact;
    if (contact->count == 0)
        return;
    double along = contact->arcs[0].from;
    double step = (contact->arcs[contact->count - 1].to - along) / CUT_SLICES;
    double chips[CUT_SLICES], flanks[CUT_SLICES], all_chips = 1e-30, all_flanks = 1e-30;
    struct edge_sample before = sample_edge(cut, cycle->cutter, along);
    for (int i = 0; i < CUT_SLICES; i++, along += step) {
        struct edge_sample after = sample_edge(cut, cycle->cutter, along + step);
        double length = length_in_contact(contact, (struct range){along, along + step});
        cut->slices[i] = slice_between(cut, &before, &after);
        all_chips += chips[i] = length * (before.chip_torque + after.chip_torque);
        all_flanks += flanks[i] = length * (before.flank_torque + after.flank_torque);
        before = after;
    }
    double flank = cut->torque > 0 ? cut->demand.flank_torque / cut->torque : 0;
    for (int i = 0; i < CUT_SLICES; i++)
        cut->slices[i].torque =
            (float)((1 - flank) * chips[i] / all_chips + flank * flanks[i] / all_flanks);
}

// On an edge that leads into a corner of the bar, the face takes away one end of a slice and the
// outside the other.
static void add_slice(struct cut_shares *shares, const struct cut_slice *slice, float before_face,
                      float stated)
{
    float low = slice->low - stated, per_mm = 1 / (slice->high - slice->low);
    float torque = slice->torque, low_chip = slice->low_chip;
    float more_chip = slice->high_chip - low_chip;
    for (int size = 0; size < BAR_SIZES; size++) {
        float inside = lesser_float(greater_float((bar_oversize(size) - low) * per_mm, 0), 1);
        float kept = greater_float(inside - before_face, 0);
        float chip = lesser_float(low_chip + inside * more_chip, kept * 1e6F);
        shares->torque[size] += kept * torque;
        shares->chip[size] = greater_float(chip, shares->chip[size]);
    }
}

struct cut_shares bar_cut_shares(const struct bar_cut *cut, const struct cycle_data *cycle,
                                 struct bar_place place)
{
    struct cut_shares shares = {0};
    double face = cycle->stock->face - place.face;
    for (int i = 0; i < CUT_SLICES && bar_cut_touches(cut); i++) {
        const struct cut_slice *slice = &cut->slices[i];
        if (slice->to > face && slice->torque > 0)
            add_slice(&shares, slice,
                      (float)greater((face - slice->from) / (slice->to - slice->from), 0),
                      (float)bar_stated_radius(cycle, (slice->from + slice->to) / 2 + place.steps));
    }
    return shares;
}
