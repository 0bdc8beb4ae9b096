// SPDX-License-Identifier: GPL-2.0-or-later
// Where the tool meets a bar that is not quite as stated.
#ifndef CUPCUT_MODEL_MONITOR_BAR_GEOMETRY_H
#define CUPCUT_MODEL_MONITOR_BAR_GEOMETRY_H

#include "model/measure/stock_query.h"

// What an ordinary bar may be off by, either way.
#define BAR_RUNOUT 0.25                 // mm of radius: half the indicator's reading
#define BAR_OVERSIZE (1.0 + BAR_RUNOUT) // mm of radius, at its highest or lowest spot
#define BAR_OVERHANG 2.0                // mm

struct bar_size {
    double oversize; // mm of radius
    double overhang; // mm by which the face is nearer the tailstock
};

// Whether the tool works on the section, so that the bar's size bears on it.
static inline bool bar_applies(const struct cycle_data *cycle)
{
    return cycle->stock_known && cutter_scheme(cycle->cutter)->shape && !cycle->threading;
}

static inline bool runs_along_axis(struct vec2 heading)
{
    return fabs(heading.axial) >= fabs(heading.radial);
}

struct bar_size bar_size_of(const struct cycle_data *cycle, enum stock_bound bound);
// A face that has been cut stays where it is. True if anything changed.
bool bar_resize(const struct cycle_data *cycle, enum stock_bound bound, struct bar_size size);

// The contact at `tip` with what would be left of such a bar.
struct engagement bar_engagement(const struct cycle_data *cycle, struct bar_size size,
                                 struct vec2 tip);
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

// The oversize with which the tool at `tip` just touches an uncut bar, and likewise the overhang.
// Both lie a little outside the ordinary if no such bar is touched, or if every one is.
double bar_touching_oversize(const struct cycle_data *cycle, struct vec2 tip, double overhang);
double bar_touching_overhang(const struct cycle_data *cycle, struct vec2 tip, double oversize);
// mm by which earlier cuts have left the outside ahead of the tool above the stated one, which is
// the most oversize that it can still meet.
double bar_left_ahead(const struct cycle_data *cycle);
// The same just behind the face, for a tool that has not cut there yet.
double bar_left_at_face(const struct cycle_data *cycle);

#endif
