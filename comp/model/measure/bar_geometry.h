// SPDX-License-Identifier: GPL-2.0-or-later
// Where the tool meets a bar that is not quite as stated.
#ifndef CUPCUT_MODEL_MEASURE_BAR_GEOMETRY_H
#define CUPCUT_MODEL_MEASURE_BAR_GEOMETRY_H

#include "model/cutting/feed_limit.h"
#include "model/measure/stock_query.h"

// What an ordinary bar may be off by, either way.
#define BAR_RUNOUT 0.25                 // mm of radius: half the indicator's reading
#define BAR_OVERSIZE (1.0 + BAR_RUNOUT) // mm of radius, at its highest or lowest spot
#define BAR_OVERHANG 2.0                // mm

// Load over limit that the high spot of the worst runout may reach, once a turn.
#define RUNOUT_PEAK 1.07

struct bar_size {
    double oversize; // mm of radius
    double overhang; // mm by which the face is nearer the tailstock
};

// Whether the tool works on the section, so that the bar's size bears on it.
static inline bool bar_applies(const struct cycle_data *cycle)
{
    return cycle->stock_known && cutter_scheme(cycle->cutter)->shape && !cycle->threading;
}

static inline enum stock_quality bar_quality(const struct cycle_data *cycle)
{
    return (enum stock_quality)cycle->cutter->settings.stock_quality;
}

static inline bool runs_along_axis(struct vec2 heading)
{
    return fabs(heading.axial) >= fabs(heading.radial);
}

// There the material's speed changes much along the edge, and the model's load is only a bound.
#define NEAR_AXIS 1.5 // lengths of the cutting arc
static inline bool faces_near_axis(const struct cycle_data *cycle,
                                   const struct engagement *engagement)
{
    return !runs_along_axis(cycle->motion->heading) &&
           cycle->motion->tip.radial < NEAR_AXIS * contact_length(&engagement->contact);
}

struct bar_size bar_size_of(const struct cycle_data *cycle, enum stock_bound bound);
// A face that has been cut stays where it is. True if anything changed.
bool bar_resize(const struct cycle_data *cycle, enum stock_bound bound, struct bar_size size);

// The contact at `tip` with what would be left of such a bar.
struct engagement bar_engagement(const struct cycle_data *cycle, struct bar_size size,
                                 struct vec2 tip, struct vec2 heading);
// Whether what would be left of the largest ordinary bar is within `clearance` of the tool.
bool bar_may_be_near(const struct cycle_data *cycle, struct vec2 clearance);

// mm that a contact spans, square to the feed. The chip's section is this times the feed.
double contact_width(const struct cutter *cutter, const struct engagement *engagement);

// Whether a contact reaches past the doubt about the surface that the tool came in by, and so would
// be a cut in the shortest ordinary bar; and in the thinnest too.
enum burial { BURIED_NOT, BURIED_IN_LENGTH, BURIED_IN_ANY_BAR };
enum burial bar_burial(const struct cycle_data *cycle, const struct engagement *engagement);
// Whether it lies where a bar that is chucked further out has already ended.
bool bar_may_have_ended(const struct cycle_data *cycle);
// Whether any of the edge may be near the far end of an ordinary bar.
bool bar_end_is_near(const struct cycle_data *cycle);

// The outside as it was stated, in mm of radius.
double bar_stated_radius(const struct cycle_data *cycle, double axial);

// Makes what a cut demands heavier, if the high spot of the bar's runout would pass RUNOUT_PEAK.
void bar_allow_for_runout(struct demand *demand, const struct cycle_data *cycle,
                          const struct engagement *engagement, double tip_axial);

#endif
