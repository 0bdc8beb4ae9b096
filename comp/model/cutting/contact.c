// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/cutting/contact.h"

// mm. An arc that is nowhere deeper than this only retraces an earlier pass.
#define LEAST_BITE 0.0005

// When there are more arcs than room, the narrowest gap counts as material: the safe side.
static void add_arc(struct contact *contact, struct arc arc)
{
    struct arc *arcs = contact->arcs;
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
        struct arc following = i + 1 < MAX_ARCS ? arcs[i + 1] : arc;
        arcs[i] = i == joined ? (struct arc){arcs[i].from, following.to} : following;
    }
}

static struct arc leading_side(const struct cutter *cutter, double tip_radius, struct vec2 heading)
{
    struct arc whole = {-cutter->half_width, cutter->half_width};
    if (heading.axial == 0)
        return heading.radial < 0 ? whole : (struct arc){0, 0};
    double watershed = edge_watershed(cutter, tip_radius, heading);
    return heading.axial > 0 ? (struct arc){watershed, whole.to}
                             : (struct arc){whole.from, watershed};
}

struct scan {
    const struct stock *stock;
    const struct cutter *cutter;
    struct stock_span span;
    double tip_radius;
};

static inline double offset_of(const struct scan *scan, double cell)
{
    return (cell - scan->span.tip) * BLANK_PITCH;
}

// Positive in the material; in mm2, since it compares squared radii.
static inline double bite_at(const struct scan *scan, int cell)
{
    return square(stock_radius(scan->stock, cell)) -
           edge_radius_squared(scan->cutter, scan->tip_radius, offset_of(scan, cell));
}

// The offset at which the edge crosses the surface, between a cell and the next.
static double crossing(const struct scan *scan, int cell)
{
    if (cell < scan->span.first || cell >= scan->span.last)
        return offset_of(scan, clamp(cell, scan->span.first, scan->span.last));
    double before = bite_at(scan, cell);
    return offset_of(scan, cell + before / (before - bite_at(scan, cell + 1)));
}

static void find_arcs(struct contact *contact, const struct scan *scan, struct arc side)
{
    for (int cell = scan->span.first; cell <= scan->span.last; cell++) {
        int first = cell;
        double deepest = 0;
        for (double bite; cell <= scan->span.last && (bite = bite_at(scan, cell)) > 0; cell++)
            deepest = greater(deepest, bite);
        if (deepest <= LEAST_BITE * 2 * scan->tip_radius)
            continue;
        struct arc arc = {greater(crossing(scan, first - 1), side.from),
                          lesser(crossing(scan, cell - 1), side.to)};
        if (arc.to > arc.from)
            add_arc(contact, arc);
    }
}

static void find_in_turning(struct contact *contact, struct scan *scan, struct vec2 heading)
{
    const struct cutter *cutter = scan->cutter;
    struct stock_span *span = &scan->span;
    struct arc side = leading_side(cutter, scan->tip_radius, heading);
    double first = span->tip + side.from / BLANK_PITCH;
    double last = span->tip + side.to / BLANK_PITCH;
    *span = (struct stock_span){whole_below(clamp(first, span->first, span->last + 1)),
                                whole_above(clamp(last, span->first - 1, span->last)), span->tip};
    find_arcs(contact, scan, side);
    if (contact->count == 0)
        return;
    double reach = greater(-contact->arcs[0].from, contact->arcs[contact->count - 1].to);
    contact->depth = sqrt(edge_radius_squared(cutter, scan->tip_radius, reach)) - scan->tip_radius;
    contact->too_deep = reach >= cutter->half_width;
}

void contact_find(struct contact *contact, struct stock *stock, const struct blank *blank,
                  const struct cutter *cutter, struct vec2 tip, struct vec2 heading)
{
    contact->count = 0;
    contact->too_deep = false;
    contact->depth = 0;
    if (cutter->settings.scheme == SCHEME_SPHERE) {
        contact->count = heading.axial > 0 && tip.axial > stock->floor;
        contact->depth = contact->count ? tip.axial - stock->face : 0;
        return;
    }
    struct scan scan = {stock, cutter,
                        stock_under_edge(stock, blank, cutter, tip, (struct vec2){0}), tip.radial};
    if (scan.span.first <= scan.span.last)
        find_in_turning(contact, &scan, heading);
}

double contact_overlap(struct stock *stock, const struct blank *blank, const struct cutter *cutter,
                       struct vec2 tip, struct vec2 margin)
{
    if (cutter->settings.scheme == SCHEME_SPHERE)
        return greater(tip.axial + margin.axial - stock->floor, 0);
    struct stock_span span = stock_under_edge(stock, blank, cutter, tip, margin);
    double overlap = 0;
    for (int cell = span.first; cell <= span.last; cell++) {
        double offset = greater(fabs(cell - span.tip) * BLANK_PITCH - margin.axial, 0);
        double radius = stock_radius(stock, cell);
        if (offset > cutter->half_width || radius == 0)
            continue;
        double edge = sqrt(edge_radius_squared(cutter, tip.radial, offset)) - margin.radial;
        overlap = greater(overlap, radius - edge);
    }
    return overlap;
}
