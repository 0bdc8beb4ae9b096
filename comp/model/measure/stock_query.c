// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/measure/stock_query.h"

static struct stock_view view_of(const struct cycle_data *cycle, enum stock_bound bound)
{
    return (struct stock_view){cycle->stock, cycle->blank, bound};
}

struct engagement stock_engagement(const struct cycle_data *cycle, enum stock_bound bound,
                                   struct vec2 tip, struct vec2 heading)
{
    struct engagement engagement = {.tip_radius = tip.radial, .heading = heading};
    struct stock_view view = view_of(cycle, bound);
    if (cycle->stock_known)
        cutter_scheme(cycle->cutter)->find_contact(&view, cycle->cutter, tip.axial, &engagement);
    return engagement;
}

bool stock_is_surely_cut(const struct cycle_data *cycle, const struct engagement *engagement)
{
    const struct contact *contact = &engagement->contact;
    // Across a face, the tolerance comes off the depth of cut.
    double least_depth =
        cycle->cutter->settings.stock_tolerance * square(engagement->heading.radial);
    return is_firm_length(cycle->cutter, contact_length(contact) * contact->sure_share) &&
           contact->depth >= least_depth;
}

bool stock_is_near(const struct cycle_data *cycle, struct vec2 clearance)
{
    const struct cutter *cutter = cycle->cutter;
    struct stock_view view = view_of(cycle, stock_may_bound(cycle->stock));
    struct vec2 margin = {cutter->settings.stock_tolerance + clearance.axial, clearance.radial};
    return cycle->stock_known &&
           cutter_scheme(cutter)->overlap(&view, cutter, cycle->motion->tip, margin) > 0;
}

double stock_sure_overlap(const struct cycle_data *cycle, struct vec2 tip)
{
    const struct cutter *cutter = cycle->cutter;
    struct stock_view view = view_of(cycle, BOUND_MUST);
    // Beside a face, a hair along Z would count as the face's whole height.
    struct vec2 margin = {-greater(cutter->settings.stock_tolerance, BLANK_PITCH), 0};
    return cutter_scheme(cutter)->overlap(&view, cutter, tip, margin);
}
