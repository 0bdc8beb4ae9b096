// SPDX-License-Identifier: GPL-2.0-or-later
// Where the edge meets the remembered stock.
#ifndef CUPCUT_MODEL_CUTTING_CONTACT_H
#define CUPCUT_MODEL_CUTTING_CONTACT_H

#include "model/cutting/chip_section.h"
#include "model/cutting/stock.h"

// The arcs of the edge's leading side that lie in the stock. `heading` is a unit vector.
void contact_find(struct contact *contact, struct stock *stock, const struct blank *blank,
                  const struct cutter *cutter, struct vec2 tip, struct vec2 heading);

// mm by which any part of the edge, made larger by `margin` (or smaller, if that is negative),
// lies in the stock; 0 if it is clear.
double contact_overlap(struct stock *stock, const struct blank *blank, const struct cutter *cutter,
                       struct vec2 tip, struct vec2 margin);

#endif
