// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/measure/bar_geometry.h"

#define BEYOND 0.5 // mm past the ordinary to which a search goes
#define PIP 1.0    // mm of radius; a face with less left on it has been cut through
#define FIRM 0.05  // mm by which a point must lie in a bar to count as cutting
enum { ARC_SAMPLES = 6 };

static int cell_from(const struct stock *stock, double axial)
{
    return whole_above(stock_cell_at(stock, axial) - 1e-3);
}

double bar_stated_radius(const struct cycle_data *cycle, double axial)
{
    int cell = cell_from(cycle->stock, axial);
    return stock_stated_column(cycle->stock, cycle->blank, cell).rings[0].outside;
}

// The outside as the cuts have left it, whatever the bar's size is taken to be.
static double cut_radius(const struct cycle_data *cycle, enum stock_bound bound, double axial)
{
    int cell = cell_from(cycle->stock, axial);
    const struct stock_page *page =
        cell < 0 ? NULL : stock_cut_page(cycle->stock, bound, cell / PAGE_CELLS);
    return page ? page->columns[cell % PAGE_CELLS].rings[0].outside : INFINITY;
}

static bool is_faced(const struct cycle_data *cycle, enum stock_bound bound)
{
    double front = cycle->stock->bounds[bound].front;
    return front > cycle->stock->face + BAR_OVERHANG + BEYOND ||
           cut_radius(cycle, bound, front) < PIP;
}

struct bar_size bar_size_of(const struct cycle_data *cycle, enum stock_bound bound)
{
    const struct bound_state *state = &cycle->stock->bounds[bound];
    return (struct bar_size){state->oversize, cycle->stock->face - state->front};
}

static void put_size(const struct cycle_data *cycle, enum stock_bound bound, struct bar_size size)
{
    struct bound_state *state = &cycle->stock->bounds[bound];
    double most = BAR_OVERHANG + BEYOND;
    if (!is_faced(cycle, bound))
        state->front = cycle->stock->face - clamp(size.overhang, -most, most);
    state->oversize = clamp(size.oversize, -MOST_OVERSIZE, MOST_OVERSIZE);
}

bool bar_resize(const struct cycle_data *cycle, enum stock_bound bound, struct bar_size size)
{
    const struct bound_state *state = &cycle->stock->bounds[bound], before = *state;
    put_size(cycle, bound, size);
    bool changed =
        fabs(state->front - before.front) + fabs(state->oversize - before.oversize) > 1e-9;
    cycle->stock->in_doubt |= changed;
    return changed;
}

struct engagement bar_engagement(const struct cycle_data *cycle, struct bar_size size,
                                 struct vec2 tip, struct vec2 heading)
{
    enum stock_bound bound = load_bound(cycle);
    struct bound_state *state = &cycle->stock->bounds[bound], kept = *state;
    put_size(cycle, bound, size);
    struct engagement engagement = stock_engagement(cycle, bound, tip, heading);
    *state = kept;
    return engagement;
}

bool bar_may_be_near(const struct cycle_data *cycle, struct vec2 clearance)
{
    if (!bar_applies(cycle))
        return stock_is_near(cycle, clearance);
    enum stock_bound bound = load_bound(cycle);
    struct bound_state *state = &cycle->stock->bounds[bound], kept = *state;
    put_size(cycle, bound, (struct bar_size){greater(BAR_OVERSIZE, kept.oversize), BAR_OVERHANG});
    // The steps and the far end of a bar that is chucked too far in are as far off as its face.
    struct stock_view view = {cycle->stock, cycle->blank, bound};
    struct vec2 behind = cycle->motion->tip;
    behind.axial -= BAR_OVERHANG;
    bool near = stock_is_near(cycle, clearance) ||
                cutter_scheme(cycle->cutter)->overlap(&view, cycle->cutter, behind, clearance) > 0;
    *state = kept;
    return near;
}

// From the tip along the axis, and from the axis.
static struct vec2 edge_place(const struct cutter *cutter, double tip_radius, double along)
{
    return in_section(cutter_scheme(cutter)->shape->at(cutter, tip_radius, along).place);
}

double contact_width(const struct cutter *cutter, const struct engagement *engagement)
{
    double width = 0;
    for (int i = 0; i < engagement->contact.count; i++) {
        struct range arc = engagement->contact.arcs[i];
        struct vec2 chord = vec2_from_to(edge_place(cutter, engagement->tip_radius, arc.from),
                                         edge_place(cutter, engagement->tip_radius, arc.to));
        width += fabs(vec2_cross(engagement->heading, chord));
    }
    return width;
}

enum burial bar_burial(const struct cycle_data *cycle, const struct engagement *engagement)
{
    const struct contact *contact = &engagement->contact;
    if (!bar_applies(cycle) || contact->count == 0)
        return contact->count > 0 ? BURIED_IN_ANY_BAR : BURIED_NOT;
    double from = contact->arcs[0].from, to = contact->arcs[contact->count - 1].to;
    bool whole = true;
    for (int i = 0; i < ARC_SAMPLES; i++) {
        double along = from + (to - from) * i / (ARC_SAMPLES - 1);
        struct vec2 place = edge_place(cycle->cutter, engagement->tip_radius, along);
        double axial = place.axial + cycle->motion->tip.axial;
        double radius = lesser(bar_stated_radius(cycle, axial - BAR_OVERHANG),
                               bar_stated_radius(cycle, axial + BAR_OVERHANG));
        bool behind_face = axial > cycle->stock->face + BAR_OVERHANG + FIRM;
        if (behind_face && place.radial < radius - BAR_OVERSIZE - FIRM)
            return BURIED_IN_ANY_BAR;
        whole &= runs_along_axis(engagement->heading)
                     ? behind_face
                     : place.radial < bar_stated_radius(cycle, axial) - BAR_OVERSIZE;
    }
    return whole ? BURIED_IN_LENGTH : BURIED_NOT;
}

static bool end_may_be_within(const struct cycle_data *cycle, double length)
{
    const struct stock *stock = cycle->stock;
    double end = stock_axial_at(stock, stock_last_cell(stock));
    return bar_applies(cycle) && cycle->motion->tip.axial + length + BAR_OVERHANG > end;
}

bool bar_may_have_ended(const struct cycle_data *cycle)
{
    return end_may_be_within(cycle, 0);
}

bool bar_end_is_near(const struct cycle_data *cycle)
{
    return end_may_be_within(cycle, cycle->cutter->settings.cutter_diameter + BAR_OVERHANG);
}

// The outermost end of a contact lies on the bar's own outside, and not on a surface that was cut.
static bool cuts_skin(const struct cycle_data *cycle, const struct engagement *engagement,
                      double tip_axial)
{
    const struct contact *contact = &engagement->contact;
    struct vec2 first = edge_place(cycle->cutter, engagement->tip_radius, contact->arcs[0].from);
    struct vec2 last =
        edge_place(cycle->cutter, engagement->tip_radius, contact->arcs[contact->count - 1].to);
    struct vec2 outer = first.radial > last.radial ? first : last;
    double oversize = cycle->stock->bounds[load_bound(cycle)].oversize;
    return outer.radial > bar_stated_radius(cycle, tip_axial + outer.axial) + oversize - FIRM;
}

void bar_allow_for_runout(struct demand *demand, const struct cycle_data *cycle,
                          const struct engagement *engagement, double tip_axial)
{
    double runout = cycle->stock->bounds[load_bound(cycle)].runout;
    if (runout == 0 || !bar_applies(cycle) || engagement->contact.count == 0 ||
        !runs_along_axis(engagement->heading) || !cuts_skin(cycle, engagement, tip_axial))
        return;
    double width = greater(contact_width(cycle->cutter, engagement), FIRM);
    double depth = greater(engagement->contact.depth, FIRM);
    // On a round edge the thickest chip goes as the root of the depth, and a thicker chip takes
    // less force for its section.
    bool straight = cutter_scheme(cycle->cutter)->steps_in;
    double chip = straight ? 1 : sqrt(1 + runout / depth);
    double load = 1 + (straight ? 1 : 1 - cycle->cutter->settings.mc / 2) * runout / width;
    *demand = demand_scaled(demand, greater(load / RUNOUT_PEAK, 1), greater(chip / RUNOUT_PEAK, 1));
}
