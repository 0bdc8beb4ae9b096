// SPDX-License-Identifier: GPL-2.0-or-later
// The remembered part at one moment, to be listed or drawn while the model goes on cutting.
#ifndef CUPCUT_PART_PART_H
#define CUPCUT_PART_PART_H

#include <stdio.h>

#include "model/cutting/stock.h"

// Megabytes, of which only what has been cut is ever touched.
struct part {
    struct stock stock;
    struct blank blank;
};

// `stock` and `blank` may be the running module's.
void part_copy(struct part *part, const struct stock *stock, const struct blank *blank);

static inline struct stock_column part_column(const struct part *part, enum stock_bound bound,
                                              int cell)
{
    return stock_column(&part->stock, &part->blank, bound, cell);
}

// The machine Z of a cell, in mm.
static inline double part_z_at(const struct part *part, double cell)
{
    return -stock_axial_at(&part->stock, cell);
}

// The last cell that is worth a look: the blank's, or with no end, the first beyond every cut.
int part_last_cell(const struct part *part);

bool columns_are_alike(const struct stock_column *a, const struct stock_column *b);

// A CSV row for each ring of each column of each bound. cupcut(1) describes them.
void part_print_section(const struct part *part, FILE *out);

#endif
