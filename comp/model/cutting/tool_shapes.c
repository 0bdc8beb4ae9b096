// SPDX-License-Identifier: GPL-2.0-or-later
// From a row of the tool table, or a shape key, to an outline.
#include "model/base/fast_math.h"
#include "model/cutting/tool_outline.h"

#define EDGE_LENGTH 20.0        // mm; no table gives it, and few inserts are longer
#define LARGEST_TOOL 500.0      // mm, as CUTTER_DIAMETER; it bounds the work of a period
#define SMALLEST_ROUND 3.0      // mm; a D this large with no angles is the whole tool, not its nose
#define LIP_ANGLE (59 * DEGREE) // half of a twist drill's point
#define CLEARANCE (5 * DEGREE)  // behind the corner that stands in for an unknown edge
#define WIDEST_WEDGE 179.0      // degrees
#define LEAST_AGREEMENT 0.5     // cosine between Q's way and the middle of I and J
enum { ORIENTATIONS = 10, DRILL_ORIENTATION = 7, CENTRED = 9 };

// The way from the controlled point to the nose's centre, by Q, as signs.
static struct vec2 body_of(const struct tool_description *tool)
{
    static const struct {
        double x, z;
    } ways[ORIENTATIONS] = {{0, 0},  {1, -1}, {1, 1}, {-1, 1}, {-1, -1},
                            {0, -1}, {1, 0},  {0, 1}, {-1, 0}, {0, 0}};
    int q = tool->orientation >= 0 && tool->orientation < ORIENTATIONS ? tool->orientation : 0;
    return (struct vec2){-ways[q].z, ways[q].x * tool->side};
}

static struct vec2 unit(struct vec2 way)
{
    return vec2_scale(way, 1 / (vec2_length(way) + 1e-300));
}

static struct vec2 way_of_edge(double degrees, int side)
{
    struct angle angle = angle_of((degrees - 360 * whole_below(degrees / 360)) * DEGREE);
    return (struct vec2){-angle.cos, angle.sin * side};
}

bool tool_angles_are_usable(const struct tool_description *tool)
{
    if (!(fabs(tool->front_angle) <= 720 && fabs(tool->back_angle) <= 720))
        return false;
    struct vec2 front = way_of_edge(tool->front_angle, tool->side);
    struct vec2 back = way_of_edge(tool->back_angle, tool->side);
    struct vec2 body = unit(body_of(tool));
    bool agrees = vec2_dot(body, body) == 0 ||
                  vec2_dot(body, unit(vec2_add(front, back, 1))) >= LEAST_AGREEMENT;
    return agrees && fabs(vec2_cross(front, back)) > angle_of(WIDEST_WEDGE * DEGREE).sin;
}

static void begin(struct tool_outline *outline, struct vec2 start)
{
    outline->count = 0;
    outline->end = start;
}

static void add(struct tool_outline *outline, struct vec2 direction, double length, double radius)
{
    if (length <= 0)
        return;
    double from = outline->count ? outline->segments[outline->count - 1].along.to : 0;
    outline->segments[outline->count++] =
        (struct edge_segment){outline->end, direction, {from, from + length}, radius};
    outline->end = tool_outline_at(outline, from + length).place;
}

// Two edges that run from a nose about `centre` in these unit directions.
static void make_wedge(struct tool_outline *outline, struct vec2 centre, struct vec2 one,
                       struct vec2 other)
{
    double radius = outline->nose_radius;
    bool ordered = vec2_cross(one, other) <= 0;
    struct vec2 in = vec2_scale(ordered ? one : other, -1), out = ordered ? other : one;
    double turn = arc_tangent(fabs(vec2_cross(in, out)), vec2_dot(in, out));
    outline->pointed = 1;
    begin(outline, vec2_add(vec2_add(centre, vec2_left(in), -radius), in, -EDGE_LENGTH));
    add(outline, in, EDGE_LENGTH, 0);
    add(outline, in, turn * radius, radius);
    add(outline, out, EDGE_LENGTH, 0);
}

static void make_blade(struct tool_outline *outline, double width)
{
    struct vec2 body = outline->body;
    if (vec2_dot(body, body) == 0)
        body = (struct vec2){-1, 1};
    struct vec2 out = body.radial != 0 ? (struct vec2){0, body.radial} : body;
    struct vec2 middle = {body.radial != 0 ? body.axial * width / 2 : 0, 0};
    struct vec2 in = vec2_scale(out, -1), front = vec2_left(in);
    double radius = lesser(outline->nose_radius, width / 2);
    begin(outline, vec2_add(vec2_add(middle, front, -width / 2), out, radius + EDGE_LENGTH));
    add(outline, in, EDGE_LENGTH, 0);
    add(outline, in, radius * M_PI / 2, radius);
    add(outline, front, width - 2 * radius, 0);
    add(outline, front, radius * M_PI / 2, radius);
    add(outline, out, EDGE_LENGTH, 0);
}

static void make_drill(struct tool_outline *outline, double diameter)
{
    struct angle lip = angle_of(LIP_ANGLE);
    double length = diameter / 2 / lip.sin;
    outline->lips = 2;
    outline->body = (struct vec2){-1, 0};
    begin(outline, (struct vec2){-length * lip.cos - EDGE_LENGTH, -diameter / 2});
    add(outline, (struct vec2){1, 0}, EDGE_LENGTH, 0);
    add(outline, (struct vec2){lip.cos, lip.sin}, length, 0);
    add(outline, (struct vec2){-lip.cos, lip.sin}, length, 0);
    add(outline, (struct vec2){-1, 0}, EDGE_LENGTH, 0);
}

static void make_stand_in(struct tool_outline *outline)
{
    struct vec2 body = outline->body;
    struct angle clearance = angle_of(CLEARANCE);
    struct vec2 corner = {body.axial > 0 ? 1 : -1, body.radial < 0 ? -1 : 1};
    outline->known = false;
    make_wedge(outline, vec2_scale(body, outline->nose_radius), (struct vec2){0, corner.radial},
               (struct vec2){corner.axial * clearance.cos, corner.radial * clearance.sin});
}

void tool_outline_build(struct tool_outline *outline, const struct tool_description *tool)
{
    double diameter = clamp(tool->nose_diameter, 0, LARGEST_TOOL);
    *outline = (struct tool_outline){
        .known = true, .lips = 1, .body = body_of(tool), .nose_radius = diameter / 2};
    struct vec2 centre = vec2_scale(outline->body, outline->nose_radius);
    bool oriented = vec2_dot(outline->body, outline->body) > 0;
    bool whole = diameter >= SMALLEST_ROUND && tool->front_angle == tool->back_angle;
    struct vec2 holder = oriented ? unit(outline->body) : (struct vec2){0, 1};
    if (tool->drill_diameter > 0) {
        make_drill(outline, lesser(tool->drill_diameter, LARGEST_TOOL));
    } else if (tool->width > 0) {
        make_blade(outline, lesser(tool->width, LARGEST_TOOL));
    } else if (tool_angles_are_usable(tool)) {
        make_wedge(outline, centre, way_of_edge(tool->front_angle, tool->side),
                   way_of_edge(tool->back_angle, tool->side));
    } else if (whole && tool->orientation == DRILL_ORIENTATION && !tool->is_insert) {
        make_drill(outline, diameter);
    } else if (whole) {
        make_wedge(outline, centre, holder, holder);
        // With no Q it may as well be a drill, whose controlled point is not its centre.
        outline->known = oriented || tool->orientation == CENTRED;
    } else {
        make_stand_in(outline);
    }
}
