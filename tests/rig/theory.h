// SPDX-License-Identifier: GPL-2.0-or-later
// The first-order theory of the cut, by dense summation. It shares no code with the model or the
// plant, and is the yardstick for both. Vectors are (A, R, T): towards the headstock, towards the
// tool's side of the axis, and the way that the work moves past the tool.
#ifndef CUPCUT_RIG_THEORY_H
#define CUPCUT_RIG_THEORY_H

#include "rig/job.h"

#define THEORY_PITCH 0.01 // mm
enum { THEORY_CELLS = 100000, THEORY_LAYERS = 7 };
enum { THEORY_POINTS = 512, THEORY_PIECES = 5, THEORY_NODES = 4096 };

struct theory_point {
    double place[3], tangent[3], away[3]; // `away` leads out of the material
    double length;                        // mm
    double hardness;
    bool burnishes;
};

// The edge's contact at one instant.
struct theory_cut {
    const struct tool_settings *settings;
    double cutter_rpm; // of a driven cup
    double heading[3]; // unit, of the feed
    double top_chip;   // mm at a feed of 1 mm a turn
    int count;
    struct theory_point points[THEORY_POINTS];
};

struct theory_loads {
    double force, torque, power, chip;
};

// Part of an edge, from the tip: origin + radius (first cos s + second sin s) for an arc, and
// origin + s first for a line, whose `second` points into the tool.
struct theory_piece {
    bool is_arc;
    double origin[3], first[3], second[3], radius;
    double from, to;      // s
    int node, node_count; // its nodes, at even steps of s, ends included
};

// The pieces run round a convex tool.
struct theory_edge {
    const struct tool_settings *settings;
    double cutter_rpm;
    double rake_normal[3]; // the work must move this way to be cut
    double front, back;    // mm: its extent along A
    int piece_count, node_count;
    struct theory_piece pieces[THEORY_PIECES];
    double nodes[THEORY_NODES][3];
};

// The rings of material at one Z, from the axis outwards.
struct theory_cell {
    int count;
    struct theory_ring {
        float inner, outer;
    } rings[THEORY_LAYERS];
};

// The stock as it was when the present move began. A straight move never meets its own track, so
// an arc is taken a chord at a time.
struct theory_stock {
    struct theory_edge edge;          // of the tool in use
    const struct plant_inputs *lathe; // for its hard band; NULL: none
    double face;
    double floor; // sphere: the lowest Z reached
    int cell_count;
    struct theory_cell cells[THEORY_CELLS];
};

static inline double theory_dot(const double a[3], const double b[3])
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

// theory_edge.c. `row` is the true shape of a fixed edge, as if it stood at +X.
void theory_shape(struct theory_edge *edge, const struct tool_settings *settings,
                  const struct table_row *row);
struct theory_point theory_edge_point(const struct theory_edge *edge,
                                      const struct theory_piece *piece, double s, double tip_x);

// theory_stock.c. The tool is the cup of `settings` until another is taken; NULL: none yet.
void theory_mount(struct theory_stock *stock, const struct tool_settings *settings,
                  const struct outline *blank, const struct plant_inputs *lathe);
void theory_take_tool(struct theory_stock *stock, const struct rig_tool *tool);
bool theory_holds(const struct theory_stock *stock, double z, double radius);
// Sweeps the tool along a straight block. Returns the mm2 of the section that it cut.
double theory_remove(struct theory_stock *stock, const struct block *block);

// theory_contact.c: `along` mm into a straight block.
void theory_contact(const struct theory_stock *stock, const struct block *block, double along,
                    struct theory_cut *cut);

// theory_loads.c. `feed` is in mm a turn and `spindle` in turns/s.
struct theory_loads theory_loads(const struct theory_cut *cut, double feed, double spindle);
double theory_chip(const struct theory_point *point, const double heading[3]);
// The largest of load over limit.
double limit_use(const struct tool_settings *settings, struct theory_loads loads);
// The feed that meets the nearest limit, or `most` if that is less.
double theory_allowed_feed(const struct theory_cut *cut, double spindle, double most);

#endif
