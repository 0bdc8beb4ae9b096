// SPDX-License-Identifier: GPL-2.0-or-later
// One plant on its own, for the suites that test it.
#ifndef CUPCUT_TESTS_PLANT_BENCH_H
#define CUPCUT_TESTS_PLANT_BENCH_H

#include "plant/plant.h"

#define BENCH_PERIOD 0.001 // s

extern struct plant_bench {
    struct plant plant;
    struct plant_inputs in;
    struct plant_outputs out;
    // Over the last bench_feed() or bench_move():
    double volume; // mm3
    double least_force, most_force;
} bench;

// A new plant, with the spindle at 600 rev/min from the first period and a meter without noise.
void bench_start(void);
// A plain blank, with the tip at its face on the finished diameter.
void bench_blank(double diameter, double finished_diameter);
void bench_wait(int periods);
// Towards -Z, in mm a turn and mm.
void bench_feed(double feed, double travel);
// In a straight line to joint positions in mm, at a feed in mm a turn.
void bench_move(double feed, double x, double z);

#endif
