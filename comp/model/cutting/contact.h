// SPDX-License-Identifier: GPL-2.0-or-later
// Where an edge meets the stock's section. These serve every scheme that has an edge_shape.
#ifndef CUPCUT_MODEL_CUTTING_CONTACT_H
#define CUPCUT_MODEL_CUTTING_CONTACT_H

#include "model/cutting/scheme.h"

// contact.c: the arcs of the edge's leading side that lie in the material.
void contact_find(const struct stock_view *view, const struct cutter *cutter, double tip_axial,
                  struct engagement *engagement);

// overlap.c: how far any part of the tool lies in it.
double contact_overlap(const struct stock_view *view, const struct cutter *cutter, struct vec2 tip,
                       struct vec2 margin);

#endif
