// SPDX-License-Identifier: GPL-2.0-or-later
// Finds where the edge enters and leaves the material, between the samples of a walk along it.
#include "model/cutting/contact.h"

#include "model/cutting/edge_walk.h"

#define SETTLED 1e-5  // mm of depth, at which a crossing of the surface counts as found
#define STRAIGHT 0.02 // share of the depth at either end of a step
enum { REFINEMENTS = 8, SURE_SAMPLES = 8 };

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

static double depth_at(const struct edge_walk *walk, double along)
{
    struct edge_sample sample;
    edge_walk_sample(&sample, walk, along);
    return sample.depth;
}

struct sounding {
    double along, depth;
};

// By false position, with the Illinois rule so that neither end sticks.
static double crossing(const struct edge_walk *walk, struct sounding before, struct sounding after)
{
    double along = after.along;
    for (int round = 0; round < REFINEMENTS; round++) {
        // A shoulder's depth levels off.
        double from = clamp(before.depth, -1, 1), to = clamp(after.depth, -1, 1);
        along = before.along + (after.along - before.along) * from / (from - to);
        struct sounding middle = {along, depth_at(walk, along)};
        if (fabs(middle.depth) < SETTLED)
            break;
        // So near a guess shows that the depth runs straight here.
        if (fabs(middle.depth) < STRAIGHT * lesser(fabs(from), fabs(to)) && round == 0)
            return along - middle.depth * (after.along - before.along) / (to - from);
        if ((middle.depth > 0) != (after.depth > 0))
            before = after;
        else
            before.depth = from / 2;
        after = middle;
    }
    return along;
}

static void find_arcs(const struct edge_walk *walk, struct contact *contact)
{
    struct range leading = walk->leading;
    struct edge_sample sample;
    edge_walk_sample(&sample, walk, leading.from + PAST_JOINT);
    double entry = leading.from, deepest = sample.depth;
    for (int step = 0; step < WALK_STEPS + OUTLINE_SEGMENTS && sample.along < leading.to; step++) {
        if (edge_walk_has_left(walk, &sample))
            return;
        struct sounding before = {sample.along, sample.depth};
        edge_walk_sample(&sample, walk, edge_walk_next(walk, &sample));
        bool inside = sample.depth > 0;
        if (inside != (before.depth > 0) && (inside || deepest > LEAST_BITE)) {
            double along = crossing(walk, before, (struct sounding){sample.along, sample.depth});
            if (inside)
                entry = along;
            else
                add_arc(contact, (struct range){entry, along});
        }
        deepest = inside ? greater(deepest, sample.depth) : 0;
    }
    if (deepest > LEAST_BITE)
        add_arc(contact, (struct range){entry, leading.to});
}

static double sure_share(struct edge_walk walk, const struct contact *contact)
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
        sure += depth_at(&walk, contact->arcs[arc].from + along - passed) > 0;
    }
    return (double)sure / SURE_SAMPLES;
}

void contact_find(const struct stock_view *view, const struct cutter *cutter, double tip_axial,
                  struct engagement *engagement)
{
    struct edge_walk walk;
    if (!edge_walk_begin(&walk, view, cutter, (struct vec2){tip_axial, engagement->tip_radius},
                         engagement->heading))
        return;
    find_arcs(&walk, &engagement->contact);
    if (engagement->contact.count == 0)
        return;
    walk.shape->measure(cutter, engagement);
    engagement->contact.sure_share = sure_share(walk, &engagement->contact);
}
