// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/control/retract_way.h"

#include "model/measure/stock_query.h"

#define STEP 0.25        // mm between the places that are tried; less than any tool is wide
#define GRAZE 0.02       // mm; a tool that slides along its own cut reads as much
#define WELL_CLEAR 0.3   // of RETRACT, along both axes at once: what any open surface allows
#define SQUARE 1e-6      // mm; an edge that is square to the feed leans by less
#define ALONG_AXIS 0.999 // cosine within which a feed is that of one axis

// Shares of RETRACT. The first way that ends well clear is taken. If none does, as in a tight bore
// or a groove, it is the first that is free among those that serve as a `last_resort`.
static const struct candidate {
    double back, aside;
    bool last_resort;
} candidates[] = {
    {0, 1, false},     {0, -1, false}, {1, 0, false},    {0.6, 0.8, true},
    {0.6, -0.8, true}, {0, 1, true},   {0.9, 0.4, true}, {0.98, 0.2, true},
    {0.99, 0.1, true}, {1, 0, true},   {0.5, 0, true},   {0.25, 0, true},
};
enum { CANDIDATES = sizeof candidates / sizeof *candidates };

static bool is_zero(struct vec2 a)
{
    return a.axial == 0 && a.radial == 0;
}

static bool is_cup(const struct cutter *cutter)
{
    return cutter_scheme(cutter)->rolls && cutter_scheme(cutter)->shape;
}

// Once the centre of a cup in a bore has passed the axis, its far side reaches further out than its
// tip. It then fills what its mirror image would.
static struct vec2 outermost(const struct cutter *cutter, struct vec2 tip)
{
    if (is_cup(cutter) && cutter->setting.inwards.radial < 0)
        tip.radial = cutter->radius + fabs(tip.radial - cutter->radius);
    return tip;
}

static double overlap_at(const struct cycle_data *cycle, struct vec2 tip, struct vec2 margin)
{
    const struct cutter *cutter = cycle->cutter;
    struct stock_view view = {cycle->stock, cycle->blank, stock_may_bound(cycle->stock)};
    return cutter_scheme(cutter)->overlap(&view, cutter, outermost(cutter, tip), margin);
}

// Beside a face, a hair along Z would count as the face's whole height.
static double depth_at(const struct cycle_data *cycle, struct vec2 tip)
{
    return overlap_at(cycle, tip, (struct vec2){-BLANK_PITCH, 0});
}

// A drill and a sphere's cup are held on all sides by their cut, and a tool of unknown shape may
// be. In stock that is not where it was stated, only a cup is sure to have an open side.
static bool may_go_aside(const struct cutter *cutter, bool stock_seen)
{
    return is_cup(cutter) || (stock_seen && cutter->outline.known && cutter->outline.lips == 1);
}

// An edge that leans back from the feed leaves a lip of stock over itself. That may be thinner than
// the stock's cells can show.
static bool is_under_lip(const struct cycle_data *cycle, struct vec2 aside)
{
    const struct tool_motion *motion = cycle->motion;
    if (cycle->cutter->outline.count == 0)
        return false;
    struct contact contact =
        stock_engagement(cycle, load_bound(cycle), motion->tip, motion->heading).contact;
    bool under = false;
    for (int i = 0; i < 2 * contact.count; i++) {
        double along = i % 2 ? contact.arcs[i / 2].to : contact.arcs[i / 2].from;
        struct vec2 inwards = vec2_left(tool_outline_at(&cycle->cutter->outline, along).direction);
        under |= vec2_dot(inwards, aside) < -SQUARE;
    }
    return under;
}

bool way_starts_in_stock(const struct cycle_data *cycle)
{
    return cycle->cut.engaged || stock_is_near(cycle, (struct vec2){0, GRAZE});
}

void way_search_begin(struct way_search *search, const struct cycle_data *cycle)
{
    const struct cutter *cutter = cycle->cutter;
    struct vec2 heading = cycle->motion->heading;
    bool along_z = fabs(heading.axial) >= fabs(heading.radial);
    struct vec2 back = along_z ? (struct vec2){-copysign(1, heading.axial), 0}
                               : (struct vec2){0, -copysign(1, heading.radial)};
    struct vec2 aside = along_z ? (struct vec2){0, 1} : (struct vec2){-1, 0};
    struct vec3 inwards = cutter->setting.inwards;
    double side = vec2_dot(aside, is_cup(cutter) ? (struct vec2){inwards.axial, inwards.radial}
                                                 : cutter->outline.body);
    bool seen = way_starts_in_stock(cycle);
    bool shape_seen = seen && (cutter_scheme(cutter)->rolls || cutter->outline.known);
    // Unseen, nothing is known to be empty but the very line that the tool has come along.
    bool can_back = !is_zero(heading) && (shape_seen || -vec2_dot(back, heading) > ALONG_AXIS);
    bool can_turn = !is_zero(heading) && may_go_aside(cutter, seen) && (seen || side != 0);
    double length = cutter->settings.retract;
    *search =
        (struct way_search){.start = cycle->motion->tip,
                            .full = {vec2_scale(back, can_back * length),
                                     vec2_scale(aside, can_turn * (side < 0 ? -length : length))},
                            .overlap = NAN,
                            .stock_seen = seen,
                            .either_side = side == 0};
    for (int i = 0; i < 2; i++)
        search->under_lip[i] = is_under_lip(cycle, vec2_scale(search->full.aside, i ? -1 : 1));
}

static bool applies(const struct way_search *search, const struct candidate *candidate)
{
    return !(candidate->back != 0 && is_zero(search->full.back)) &&
           !(candidate->aside != 0 && is_zero(search->full.aside)) &&
           !(candidate->back == 0 && search->under_lip[candidate->aside < 0]) &&
           (candidate->aside >= 0 || search->either_side);
}

static struct vec2 place_along(const struct way_search *search, struct way_out way, double travel)
{
    double first = vec2_length(way.back), second = vec2_length(way.aside);
    struct vec2 place = search->start;
    if (first > 0)
        place = vec2_add(place, way.back, lesser(travel / first, 1));
    if (second > 0)
        place = vec2_add(place, way.aside, clamp((travel - first) / second, 0, 1));
    return place;
}

static bool is_blocked(const struct way_search *search, const struct cycle_data *cycle,
                       struct vec2 place)
{
    bool passes_axis = place.radial < lesser(search->start.radial, 0);
    // All that is known of a bore that was not stated is what the tip has cut.
    bool far_wall = !search->stock_seen && outermost(cycle->cutter, place).radial >
                                               greater(place.radial, search->start.radial) + GRAZE;
    return passes_axis || far_wall || depth_at(cycle, place) > search->overlap + GRAZE;
}

// The way has proved free. True if it is the one to take.
static bool weigh(struct way_search *search, const struct cycle_data *cycle, struct way_out way)
{
    double margin = WELL_CLEAR * cycle->cutter->settings.retract;
    struct vec2 end = place_along(search, way, INFINITY);
    bool well_clear = overlap_at(cycle, end, (struct vec2){margin, margin}) == 0;
    bool will_do = candidates[search->tried].last_resort && is_zero(search->best.back) &&
                   is_zero(search->best.aside);
    // Along Z the stock is known only to a cell, which a blade in its groove cannot spare.
    if (will_do && !well_clear && way.aside.axial != 0)
        will_do = overlap_at(cycle, end, (struct vec2){BLANK_PITCH, 0}) <= GRAZE;
    if (well_clear || will_do)
        search->best = way;
    return well_clear;
}

// One place in each period, so that none is long.
bool way_search_step(struct way_search *search, const struct cycle_data *cycle)
{
    // The last stroke is out of the stock only in the period after the fault.
    if (isnan(search->overlap))
        search->overlap = depth_at(cycle, search->start);
    while (search->tried < CANDIDATES && !applies(search, &candidates[search->tried]))
        search->tried++;
    if (search->tried >= CANDIDATES)
        return true;
    const struct candidate *candidate = &candidates[search->tried];
    struct way_out way = {vec2_scale(search->full.back, candidate->back),
                          vec2_scale(search->full.aside, candidate->aside)};
    double travel = ++search->steps * STEP;
    bool blocked = is_blocked(search, cycle, place_along(search, way, travel));
    if (!blocked && travel < vec2_length(way.back) + vec2_length(way.aside))
        return false;
    if (!blocked && weigh(search, cycle, way))
        return true;
    search->tried++;
    search->steps = 0;
    return false;
}

bool way_is_clear(const struct cycle_data *cycle, struct vec2 move, double clearance)
{
    double tolerance = cycle->cutter->settings.stock_tolerance;
    struct vec2 margin = {fabs(move.axial) / 2 + clearance + tolerance,
                          fabs(move.radial) / 2 + clearance};
    return overlap_at(cycle, vec2_add(cycle->motion->tip, move, 0.5), margin) == 0;
}
