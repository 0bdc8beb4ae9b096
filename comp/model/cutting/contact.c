// SPDX-License-Identifier: GPL-2.0-or-later
// Walks along the leading side of the edge, in steps as long as the stock's summaries allow.
#include "model/cutting/contact.h"

// mm. An arc that is nowhere deeper than this only retraces an earlier pass.
#define LEAST_BITE 0.0005
#define SETTLED 1e-5    // mm of depth, at which a crossing of the surface counts as found
#define OVERSHOOT 0.01  // mm, so that a step which aims at a surface crosses it
#define PAST_AXIS 0.001 // mm, so that a point that just passes the work counts as cutting
#define LEAVING 4.0     // times its distance that an edge is followed on its way from the stock
enum { MOST_STEPS = 1024, REFINEMENTS = 8, SURE_SAMPLES = 8 };

struct walk {
    const struct stock_view *view;
    const struct cutter *cutter;
    const struct edge_shape *shape;
    struct vec2 tip;
    struct stock_box box; // about all the stock that the tool can reach
};

struct sample {
    double along;
    double depth;      // as stock_depth_at()
    struct vec2 slope; // of its place in the section, per mm along the edge
    struct vec2 room;  // mm that it may go on each way without passing over any material or gap
};

// When there are more arcs than room, the narrowest gap counts as material: the safe side.
static void add_arc(struct contact *contact, struct range arc)
{
    struct range *arcs = contact->arcs;
    if (contact->count < MAX_ARCS) {
        arcs[contact->count++] = arc;
        return;
    }
    int joined = MAX_ARCS - 1;
    double narrowest = arc.from - arcs[joined].to;
    for (int i = 0; i < MAX_ARCS - 1; i++)
        if (arcs[i + 1].from - arcs[i].to < narrowest) {
            narrowest = arcs[i + 1].from - arcs[i].to;
            joined = i;
        }
    for (int i = joined; i < MAX_ARCS; i++) {
        struct range following = i + 1 < MAX_ARCS ? arcs[i + 1] : arc;
        arcs[i] = i == joined ? (struct range){arcs[i].from, following.to} : following;
    }
}

static double outside_of(struct range range, double value)
{
    return greater(range.from - value, value - range.to);
}

static bool is_leaving(struct range range, double value, double slope)
{
    return (value > range.to) == (slope > 0);
}

static bool read_box(const struct walk *walk, struct vec2 place, struct sample *sample)
{
    double radial = outside_of(walk->box.radial, place.radial);
    double axial = outside_of(walk->box.axial, place.axial);
    if (radial > 0) {
        bool leaving = is_leaving(walk->box.radial, place.radial, sample->slope.radial);
        sample->depth = -radial;
        sample->room = (struct vec2){INFINITY, leaving ? LEAVING * radial + 1 : radial};
    } else if (axial > 0) {
        bool leaving = is_leaving(walk->box.axial, place.axial, sample->slope.axial);
        sample->depth = -axial / BLANK_PITCH; // as at the ends in stock_depth_at()
        sample->room = (struct vec2){leaving ? LEAVING * axial + 1 : axial, INFINITY};
    }
    return radial > 0 || axial > 0;
}

// A page answers for a place between its first and last columns that is clear of them all, or in
// them all. Its depth is then a bound, and exact on a cylinder.
static bool read_page(const struct walk *walk, struct vec2 place, struct sample *sample)
{
    const struct stock_view *view = walk->view;
    double cell = stock_cell_at(view->stock, place.axial);
    int number = whole_below(cell * (1.0 / PAGE_CELLS));
    double within = cell - number * PAGE_CELLS;
    if (number < 0 || number >= STOCK_PAGES || within > PAGE_CELLS - 1)
        return false;
    const struct page_summary *summary = stock_page_summary(view, number);
    double clear = outside_of(page_extent(view, summary), place.radial);
    double solid = -outside_of(page_solid(view, summary), place.radial);
    if (clear <= 0 && solid <= 0)
        return false;
    double to_next_page = sample->slope.axial > 0 ? PAGE_CELLS - within : within + 1;
    double from_ends = -outside_of(walk->box.axial, place.axial) / BLANK_PITCH;
    sample->depth = solid > 0 ? lesser(solid, from_ends) : -clear;
    sample->room = (struct vec2){to_next_page * BLANK_PITCH, greater(solid, clear)};
    return true;
}

static struct sample sample_at(const struct walk *walk, double along, bool exact)
{
    const struct stock_view *view = walk->view;
    struct edge_place at = walk->shape->at(walk->cutter, walk->tip.radial, along);
    struct vec2 place = in_section(at.place);
    place.axial += walk->tip.axial;
    double outwards =
        at.tangent.radial * at.place.radial + at.tangent.tangential * at.place.tangential;
    struct sample sample = {along, .slope = {at.tangent.axial, outwards / (place.radial + 1e-12)}};
    if (exact || !(read_box(walk, place, &sample) || read_page(walk, place, &sample))) {
        sample.depth = stock_depth_at(view->stock, view->blank, view->bound, place);
        sample.room = (struct vec2){BLANK_PITCH, clamp(fabs(sample.depth), BLANK_PITCH, 1)};
    }
    // Across the axis the work moves away from the rake face, and is not cut.
    struct vec3 face = walk->cutter->setting.face;
    double onto_face = at.place.radial * face.tangential - at.place.tangential * face.radial;
    sample.depth = lesser(sample.depth, 1 + onto_face / PAST_AXIS);
    return sample;
}

// mm along the edge in which a coordinate moves by `room` at most, however the edge bends.
static double step_for(double room, double slope, double radius)
{
    double bent = radius > 0 ? sqrt(square(slope) + 2 * room / radius) : fabs(slope);
    return isinf(room) ? room : 2 * room / (fabs(slope) + bent + 1e-12);
}

static double next_along(const struct walk *walk, const struct sample *sample, double least)
{
    struct edge_bend bend = walk->shape->bend(walk->cutter, walk->tip.radial, sample->along);
    double axial = step_for(sample->room.axial + OVERSHOOT, sample->slope.axial, bend.radius);
    double radial = step_for(sample->room.radial + OVERSHOOT, sample->slope.radial, bend.radius);
    // Just past a joint, so that the sample has the slope of what follows it.
    return lesser(sample->along + greater(lesser(axial, radial), least), bend.until + SETTLED);
}

// By false position, with the Illinois rule so that neither end sticks.
static double crossing(const struct walk *walk, struct sample before, struct sample after)
{
    double along = after.along;
    for (int round = 0; round < REFINEMENTS; round++) {
        // A shoulder's depth levels off, and a far sample's is only a bound.
        double from = clamp(before.depth, -1, 1), to = clamp(after.depth, -1, 1);
        along = before.along + (after.along - before.along) * from / (from - to);
        struct sample middle = sample_at(walk, along, true);
        if (fabs(middle.depth) < SETTLED)
            break;
        if ((middle.depth > 0) != (after.depth > 0))
            before = after;
        else
            before.depth = from / 2;
        after = middle;
    }
    return along;
}

static void find_arcs(const struct walk *walk, struct range leading, struct contact *contact)
{
    double least = (leading.to - leading.from) / MOST_STEPS;
    struct sample sample = sample_at(walk, leading.from + SETTLED, false);
    double entry = leading.from, deepest = sample.depth;
    for (int step = 0; step < MOST_STEPS + OUTLINE_SEGMENTS && sample.along < leading.to; step++) {
        struct sample next =
            sample_at(walk, lesser(next_along(walk, &sample, least), leading.to), false);
        if (next.depth > 0 && !(sample.depth > 0))
            entry = crossing(walk, sample, next);
        if (sample.depth > 0 && !(next.depth > 0) && deepest > LEAST_BITE)
            add_arc(contact, (struct range){entry, crossing(walk, sample, next)});
        deepest = next.depth > 0 ? greater(deepest, next.depth) : 0;
        sample = next;
    }
    if (deepest > LEAST_BITE)
        add_arc(contact, (struct range){entry, leading.to});
}

static double sure_share(struct walk walk, const struct contact *contact)
{
    const struct stock_view must = {walk.view->stock, walk.view->blank, BOUND_MUST};
    if (!must.stock->in_doubt || walk.view->bound == BOUND_MUST)
        return 1;
    walk.view = &must;
    double length = contact_length(contact);
    int sure = 0, arc = 0;
    double passed = 0; // mm of the arcs before `arc`
    for (int i = 0; i < SURE_SAMPLES; i++) {
        double along = (i + 0.5) / SURE_SAMPLES * length;
        for (; arc < contact->count - 1 &&
               along - passed > contact->arcs[arc].to - contact->arcs[arc].from;
             arc++)
            passed += contact->arcs[arc].to - contact->arcs[arc].from;
        sure += sample_at(&walk, contact->arcs[arc].from + along - passed, true).depth > 0;
    }
    return (double)sure / SURE_SAMPLES;
}

void contact_find(const struct stock_view *view, const struct cutter *cutter, double tip_axial,
                  struct engagement *engagement)
{
    const struct edge_shape *shape = cutter_scheme(cutter)->shape;
    struct walk walk = {view, cutter, shape, {tip_axial, engagement->tip_radius}, {{0, 0}, {0, 0}}};
    // A pitch wider, so that the tool's own ends are never taken for the stock's.
    walk.box = stock_box_within(view, (struct range){tip_axial + cutter->reach.from - BLANK_PITCH,
                                                     tip_axial + cutter->reach.to + BLANK_PITCH});
    if (range_is_empty(walk.box.axial) || range_is_empty(walk.box.radial))
        return;
    struct range leading = shape->leading(cutter, engagement->tip_radius, engagement->heading);
    if (range_is_empty(leading))
        return;
    find_arcs(&walk, leading, &engagement->contact);
    if (engagement->contact.count == 0)
        return;
    shape->measure(cutter, engagement);
    engagement->contact.sure_share = sure_share(walk, &engagement->contact);
}
