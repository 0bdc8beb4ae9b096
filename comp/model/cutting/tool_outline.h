// SPDX-License-Identifier: GPL-2.0-or-later
// The outline of a fixed edge in the plane of the lathe's axes: an insert, a blade or a drill.
#ifndef CUPCUT_MODEL_CUTTING_TOOL_OUTLINE_H
#define CUPCUT_MODEL_CUTTING_TOOL_OUTLINE_H

#include <stdint.h>

#include "model/base/vector.h"

// What the tool table and the INI say of a tool. Lengths are in mm.
struct tool_description {
    double nose_diameter;           // D
    double front_angle, back_angle; // I and J: degrees from +Z towards +X
    double width, drill_diameter;   // TOOL_WIDTH and DRILL_DIAMETER
    int32_t orientation;            // Q
    int32_t side;                   // 1 if it works at +X of the spindle's axis, -1 if at -X
    int32_t is_insert;              // SCHEME says so; otherwise a large D alone may be a drill's
};

// A straight edge or an arc of the nose. The tool lies to its left.
struct edge_segment {
    struct vec2 start;     // mm from the controlled point
    struct vec2 direction; // unit, at the start
    struct range along;    // mm along the whole edge
    double radius;         // mm; 0: straight
};

enum { OUTLINE_SEGMENTS = 5 };

struct tool_outline {
    // If not, the segments are a square corner that stands in for the edge, for its loads alone.
    bool known;
    int32_t lips;       // edges that share the feed: 2 for a drill
    struct vec2 body;   // signs: the way from the controlled point into the tool; 0 if not known
    double nose_radius; // mm
    int32_t pointed;    // 1 if it leaves feed marks, as a blade or a drill does not
    int32_t count;
    struct edge_segment segments[OUTLINE_SEGMENTS];
    struct vec2 end; // of the last
};

// Whether I and J were given, and enclose a tool that agrees with Q.
bool tool_angles_are_usable(const struct tool_description *tool);

// ---- tool_shapes.c makes an outline from any description, however wrong.
void tool_outline_build(struct tool_outline *outline, const struct tool_description *tool);

// ---- tool_outline.c reads one.

struct outline_point {
    struct vec2 place, direction;
};
struct outline_point tool_outline_at(const struct tool_outline *outline, double along);

// The stretch of the edge that faces a unit heading.
struct range tool_outline_leading(const struct tool_outline *outline, struct vec2 heading);

// The radial range that the tool fills at an axial offset, both from the controlled point.
struct range tool_outline_across(const struct tool_outline *outline, double offset);

// The point of the tool that lies farthest in a unit direction.
struct vec2 tool_outline_farthest(const struct tool_outline *outline, struct vec2 direction);

#endif
