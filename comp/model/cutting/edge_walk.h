// SPDX-License-Identifier: GPL-2.0-or-later
// A walk along the leading side of an edge, in steps that pass over no surface of the stock.
#ifndef CUPCUT_MODEL_CUTTING_EDGE_WALK_H
#define CUPCUT_MODEL_CUTTING_EDGE_WALK_H

#include "model/cutting/scheme.h"

// mm. An arc that is nowhere deeper than this only retraces an earlier pass.
#define LEAST_BITE 0.0005
#define PAST_JOINT 1e-5     // mm, so that a sample there has the slope of what follows
enum { WALK_STEPS = 1024 }; // no step is shorter than this share of the leading side

struct edge_walk {
    const struct stock_view *view;
    const struct cutter *cutter;
    const struct edge_shape *shape;
    struct vec2 tip;
    struct stock_box box; // about all the stock that the tool can reach
    struct range leading; // mm along the edge
    struct vec2 end;      // of that stretch, in the section
};

struct edge_sample {
    double along;
    struct vec2 place, slope; // in the section; per mm along the edge
    struct vec2 beyond;       // mm outside the box; negative within it
    struct stock_layer layer;
    // mm short of the axis, across which the work moves away from the rake face and is not cut.
    double onto_face, onto_face_slope;
    double depth; // the layer's, unless it is past the axis
};

// False if the edge can meet no stock. `heading` is a unit direction.
bool edge_walk_begin(struct edge_walk *walk, const struct stock_view *view,
                     const struct cutter *cutter, struct vec2 tip, struct vec2 heading);

void edge_walk_sample(struct edge_sample *sample, const struct edge_walk *walk, double along);

// Whether the rest of the edge is clear of the stock.
bool edge_walk_has_left(const struct edge_walk *walk, const struct edge_sample *sample);

// Where to take the sample that follows.
double edge_walk_next(const struct edge_walk *walk, const struct edge_sample *sample);

#endif
