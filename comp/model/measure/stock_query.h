// SPDX-License-Identifier: GPL-2.0-or-later
// What the tool in use meets in the stock. STOCK_TOLERANCE is applied here and nowhere else.
#ifndef CUPCUT_MODEL_MEASURE_STOCK_QUERY_H
#define CUPCUT_MODEL_MEASURE_STOCK_QUERY_H

#include "model/measure/cycle_data.h"

// The contact that the tool would have at `tip`, fed in a unit direction.
struct engagement stock_engagement(const struct cycle_data *cycle, enum stock_bound bound,
                                   struct vec2 tip, struct vec2 heading);

// The bound that the loads go by.
static inline enum stock_bound load_bound(const struct cycle_data *cycle)
{
    // A thread's crest stays, but each pass cuts only what the one before it left.
    return cycle->threading ? BOUND_MUST : stock_may_bound(cycle->stock);
}

// Whether a contact is more than a graze even in the least stock that there can be.
bool stock_is_surely_cut(const struct cycle_data *cycle, const struct engagement *engagement);

// Whether stock may be within so many mm of the tool, along and across the axis.
bool stock_is_near(const struct cycle_data *cycle, struct vec2 clearance);

// mm by which the tool must lie in the stock, wherever within its tolerance that is.
double stock_sure_overlap(const struct cycle_data *cycle, struct vec2 tip);

// mm along the heading by which the blank may be off. STOCK_TOLERANCE is along Z, where a face is
// set by hand; a diameter is known better, and gets this share of it.
#define DIAMETER_SHARE 0.25
static inline double tolerance_along(const struct cycle_data *cycle, struct vec2 heading)
{
    return cycle->cutter->settings.stock_tolerance * greater(fabs(heading.axial), DIAMETER_SHARE);
}

static inline double tolerance_ahead(const struct cycle_data *cycle)
{
    return tolerance_along(cycle, cycle->motion->heading);
}

#endif
