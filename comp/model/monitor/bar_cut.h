// SPDX-License-Identifier: GPL-2.0-or-later
// The cut that every size of ordinary bar would give, with the tool at one place.
//
// The cut is found once, in the largest bar, and divided into slices. A smaller bar keeps only some
// of them, which is quick to count.
#ifndef CUPCUT_MODEL_MONITOR_BAR_CUT_H
#define CUPCUT_MODEL_MONITOR_BAR_CUT_H

#include "model/cutting/feed_limit.h"
#include "model/measure/bar_geometry.h"

// The oversizes that are tried. They go a little beyond the ordinary, and the two largest are only
// the high spots of smaller ones.
enum { BAR_SIZES = 24, STATED_SIZE = 9, RUNOUT_SIZES = 2, CUT_SLICES = 16 };
#define SIZE_STEP (BAR_RUNOUT / RUNOUT_SIZES) // mm of radius

static inline float bar_oversize(int size)
{
    return (float)(size - STATED_SIZE) * (float)SIZE_STEP;
}

// Where a bar lies along Z, in mm towards the tailstock. Its steps move with its face if it is
// chucked out of place, and stay if it was only sawn off length.
struct bar_place {
    double face, steps;
};

struct bar_cut {
    double distance; // tool_motion.distance of the place
    double tip_axial;
    struct engagement engagement;
    struct demand demand;
    double width;  // mm
    double torque; // N mm at the present feed
    struct cut_slice {
        double from, to;           // mm, axial
        float low, high;           // mm, radii
        float low_chip, high_chip; // shares of the thickest chip, at those radii
        float torque;              // share of the whole
    } slices[CUT_SLICES];
};

// By each oversize, as shares of the cut in the largest bar.
struct cut_shares {
    float torque[BAR_SIZES], chip[BAR_SIZES];
};

// These three prepare a cut, in this order. Each is enough work for one period.
void bar_cut_find(struct bar_cut *cut, const struct cycle_data *cycle, double distance);
void bar_cut_weigh(struct bar_cut *cut, const struct cycle_data *cycle);
void bar_cut_slice(struct bar_cut *cut, const struct cycle_data *cycle);

static inline bool bar_cut_touches(const struct bar_cut *cut)
{
    return cut->engagement.contact.count > 0;
}

struct cut_shares bar_cut_shares(const struct bar_cut *cut, const struct cycle_data *cycle,
                                 struct bar_place place);

#endif
