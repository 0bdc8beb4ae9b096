// SPDX-License-Identifier: GPL-2.0-or-later
// Takes what a tool has swept out of one bound of the stock.
#ifndef CUPCUT_MODEL_CUTTING_REMOVAL_H
#define CUPCUT_MODEL_CUTTING_REMOVAL_H

#include "model/cutting/scheme.h"

static inline struct range stroke_axial_range(const struct stroke *stroke)
{
    return (struct range){lesser(stroke->from.axial, stroke->to.axial),
                          greater(stroke->from.axial, stroke->to.axial)};
}

// The radii to take from the column at an axial place.
typedef struct range removed_radii(const void *context, double axial, int cell);

// ---- removal.c

// Passes over the pages and columns that have nothing within the box.
void removal_by_column(const struct stock_view *view, struct stock_box box, removed_radii *radii,
                       const void *context);
// For a tool whose shape is not known, so that the two bounds come to differ.
void removal_of_box(const struct stock_view *view, struct stock_box box);

// ---- removal_by_shape.c

void removal_by_shape(const struct stock_view *view, const struct edge_shape *shape,
                      const struct cutter *cutter, const struct stroke *stroke);
// By the shape of the cutter's own scheme.
void removal_sweep(const struct stock_view *view, const struct cutter *cutter,
                   const struct stroke *stroke);

// ---- removal_by_tip.c

// A tool of unknown shape certainly clears what its tip has passed over, and may have cleared more.
void removal_by_tip(const struct stock_view *view, const struct tool_outline *outline,
                    const struct stroke *stroke);

#endif
