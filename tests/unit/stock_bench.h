// SPDX-License-Identifier: GPL-2.0-or-later
// Moves tools through the model's stock, and compares what is left with a drawing. Places are in
// mm of radius and of machine Z, with the blank's face at Z0.
#ifndef CUPCUT_TESTS_STOCK_BENCH_H
#define CUPCUT_TESTS_STOCK_BENCH_H

#include "model/cutting/removal.h"

extern struct stock_bench {
    struct stock stock;
    struct cutter cutter;
    double step; // mm that the tool moves in a period
    double feed; // mm a turn
} lathe;

void take_bar(double diameter, double bore, double length);
// A side of 0 stands for +X.
void take_tool(struct tool_description tool);
void take_cup(enum scheme scheme, double diameter, double inclination);
// One feed move, at whose end the tool stops cutting.
void feed(double from_radius, double from_z, double to_radius, double to_z);

bool has_stock(enum stock_bound bound, double radius, double z);

// Whether a place is in the material.
typedef bool drawing(double radius, double z);
// These look at radii up to 26 and from Z2 to Z-42, and allow each surface to be 0.05 mm off.
void assert_holds_all_of(enum stock_bound bound, drawing *part);
void assert_holds_no_more_than(enum stock_bound bound, drawing *part);
void assert_part_is(drawing *part);

#endif
