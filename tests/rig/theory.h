// SPDX-License-Identifier: GPL-2.0-or-later
// The first-order theory of the cut, by dense summation. It shares no code with the model or the
// plant, and is the yardstick for both.
#ifndef CUPCUT_RIG_THEORY_H
#define CUPCUT_RIG_THEORY_H

#include "rig/job.h"

#define THEORY_PITCH 0.01 // mm
enum { THEORY_CELLS = 100000, THEORY_POINTS = 160 };

struct theory_point {
    double place[3], tangent[3], away[3]; // (A, R, T); `away` leads out of the material
    double length;                        // mm
    double hardness;
    bool burnishes;
};

// The edge's contact at one instant.
struct theory_cut {
    const struct tool_settings *settings;
    double heading[3]; // unit, of the feed
    double top_chip;   // mm at a feed of 1 mm a turn
    int count;
    struct theory_point points[THEORY_POINTS];
};

struct theory_loads {
    double force, torque, power, chip;
};

// The stock as it was when the present block began. A straight move never meets its own track.
struct theory_stock {
    const struct tool_settings *settings;
    const struct plant_inputs *lathe; // for its hard band; NULL: none
    double face;
    double floor; // sphere: the lowest Z reached
    double largest_radius;
    int cell_count;
    float radius[THEORY_CELLS];
};

// theory_stock.c
void theory_mount(struct theory_stock *stock, const struct tool_settings *settings,
                  const struct outline *blank, const struct plant_inputs *lathe);
void theory_contact(const struct theory_stock *stock, const struct block *block, double along,
                    struct theory_cut *cut);
void theory_remove(struct theory_stock *stock, const struct block *block);

// theory_loads.c: for a cup that rolls freely. `feed` is in mm a turn and `spindle` in turns/s.
struct theory_loads theory_loads(const struct theory_cut *cut, double feed, double spindle);
double theory_chip(const struct theory_point *point, const double heading[3]);
// The largest of load over limit.
double limit_use(const struct tool_settings *settings, struct theory_loads loads);
// The feed that meets the nearest limit, or `most` if that is less.
double theory_allowed_feed(const struct theory_cut *cut, double spindle, double most);

#endif
