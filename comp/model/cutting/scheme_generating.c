// SPDX-License-Identifier: GPL-2.0-or-later
// SCHEME = generating: the machine rolls the cutter along Z, and its edge generates the contour.
// That edge is not known here, so it has no contact and no forces; see generating_sync.c.
#include "model/cutting/removal.h"

static void prepare(struct cutter *cutter)
{
    (void)cutter;
}

static double no_overlap(const struct stock_view *view, const struct cutter *cutter,
                         struct vec2 tip, struct vec2 margin)
{
    (void)view;
    (void)cutter;
    (void)tip;
    (void)margin;
    return 0;
}

// Its edge may lie anywhere about the tip, so nothing along its way must still be there.
static void remove_stock(const struct stock_view *view, const struct cutter *cutter,
                         const struct stroke *stroke)
{
    (void)cutter;
    if (view->bound == BOUND_MUST)
        removal_of_box(view, (struct stock_box){stroke_axial_range(stroke), {0, INFINITY}});
}

const struct cutting_scheme generating_scheme = {.needs_diameter = true,
                                                 .usual_feed = 0.3,
                                                 .prepare = prepare,
                                                 .lever = lever_at_tip,
                                                 .overlap = no_overlap,
                                                 .remove = remove_stock};
