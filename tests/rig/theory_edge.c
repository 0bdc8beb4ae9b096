// SPDX-License-Identifier: GPL-2.0-or-later
// The edge of each kind of tool, as arcs and lines. Angles are in degrees from +Z towards +X.
#include <assert.h>
#include <string.h>

#include "model/base/units.h"
#include "rig/theory.h"

#define INSERT_EDGE 20.0  // mm
#define SHANK 300.0       // mm that a blade's or a drill's sides run back
#define DRILL_POINT 118.0 // degrees
#define NODE_SPACING 0.15 // mm; a shorter contact may be missed
#define NODE_SAG 0.0002   // mm between an arc and the chords that join its nodes
enum { MOST_ON_LINE = 256, MOST_ON_ARC = 2048 };

static struct place step_from(struct place from, double length, double angle)
{
    return (struct place){from.x + length * sin(angle * DEGREE),
                          from.z + length * cos(angle * DEGREE)};
}

struct theory_point theory_edge_point(const struct theory_edge *edge,
                                      const struct theory_piece *piece, double s, double tip_x)
{
    struct theory_point point = {.place = {0, tip_x, 0}};
    double rolls = edge->settings->inclination < 0 ? -1 : 1;
    double cosine = piece->is_arc ? cos(s) : 0, sine = piece->is_arc ? sin(s) : 0;
    for (int k = 0; k < 3; k++) {
        double first = piece->first[k], second = piece->second[k];
        double out = cosine * first + sine * second;
        point.place[k] += piece->origin[k] + (piece->is_arc ? piece->radius * out : s * first);
        point.tangent[k] = piece->is_arc ? rolls * (cosine * second - sine * first) : first;
        point.away[k] = piece->is_arc ? -out : second;
    }
    return point;
}

static void add_piece(struct theory_edge *edge, struct theory_piece piece)
{
    double span = piece.to - piece.from;
    double steps = piece.is_arc ? span * greater(piece.radius / NODE_SPACING,
                                                 sqrt(piece.radius / (8 * NODE_SAG)))
                                : span / NODE_SPACING;
    if (steps <= 0)
        return;
    // An even number, so that a cup has a node at its tip.
    int count = 2 * (int)ceil(lesser(steps, piece.is_arc ? MOST_ON_ARC : MOST_ON_LINE) / 2);
    piece.node = edge->node_count;
    piece.node_count = count + 1;
    assert(edge->piece_count < THEORY_PIECES && piece.node + count < THEORY_NODES);
    for (int i = 0; i <= count; i++) {
        struct theory_point at = theory_edge_point(edge, &piece, piece.from + span * i / count, 0);
        memcpy(edge->nodes[edge->node_count++], at.place, sizeof at.place);
        edge->front = greater(at.place[0], edge->front);
        edge->back = lesser(at.place[0], edge->back);
    }
    edge->pieces[edge->piece_count++] = piece;
}

// A line with this outward normal, from `from` to `to` mm past `through`.
static void add_line(struct theory_edge *edge, struct place through, double normal, double from,
                     double to)
{
    double sine = sin(normal * DEGREE), cosine = cos(normal * DEGREE);
    add_piece(edge, (struct theory_piece){.origin = {-through.z, through.x, 0},
                                          .first = {sine, cosine, 0},
                                          .second = {cosine, -sine, 0},
                                          .from = from,
                                          .to = to});
}

// An arc between two outward normals.
static void add_corner(struct theory_edge *edge, struct place centre, double radius, double from,
                       double to)
{
    add_piece(edge, (struct theory_piece){.is_arc = true,
                                          .origin = {-centre.z, centre.x, 0},
                                          .first = {-1, 0, 0},
                                          .second = {0, 1, 0},
                                          .radius = radius,
                                          .from = from * DEGREE,
                                          .to = to * DEGREE});
}

static void shape_cup(struct theory_edge *edge)
{
    const struct tool_settings *s = edge->settings;
    double sine = sin(s->inclination * DEGREE), cosine = cos(s->inclination * DEGREE);
    bool facing = s->scheme == SCHEME_FACING;
    struct theory_piece rim = {
        .is_arc = true,
        .first = {facing, facing ? 0 : (s->scheme == SCHEME_BORING ? 1 : -1), 0},
        .second = {facing ? 0 : cosine, facing ? -cosine : 0, sine},
        .radius = s->cutter_diameter / 2,
        .from = -M_PI,
        .to = M_PI};
    for (int k = 0; k < 3; k++)
        rim.origin[k] = -rim.radius * rim.first[k];
    edge->rake_normal[0] = facing ? 0 : -sine;
    edge->rake_normal[1] = facing ? sine : 0;
    edge->rake_normal[2] = cosine;
    add_piece(edge, rim);
}

static void shape_insert(struct theory_edge *edge, const struct table_row *row)
{
    static const struct place centres[] = {{0, 0},  {1, -1}, {1, 1}, {-1, 1}, {-1, -1},
                                           {0, -1}, {1, 0},  {0, 1}, {-1, 0}, {0, 0}};
    double radius = row->diameter / 2;
    struct place centre = {radius * centres[row->orientation].x,
                           radius * centres[row->orientation].z};
    double opening = remainder(row->front_angle - row->back_angle, 360);
    if (opening == 0) {
        add_corner(edge, centre, radius, 0, 360);
        return;
    }
    double low = opening > 0 ? row->back_angle : row->front_angle;
    double first = low + fabs(opening) + 90, last = low + 270;
    add_line(edge, step_from(centre, radius, first), first, -INSERT_EDGE, 0);
    add_corner(edge, centre, radius, first, last);
    add_line(edge, step_from(centre, radius, last), last, 0, INSERT_EDGE);
}

static void shape_blade(struct theory_edge *edge, const struct table_row *row)
{
    // By Q: where the body lies, and the front edge's middle, in half widths along Z.
    static const double layouts[][2] = {{90, 1},  {90, -1}, {90, 1}, {270, 1}, {270, -1},
                                        {180, 0}, {90, 0},  {0, 0},  {270, 0}, {90, 1}};
    double half = edge->settings->tool_width / 2, radius = lesser(row->diameter / 2, half);
    double body = layouts[row->orientation][0];
    struct place middle = {0, half * layouts[row->orientation][1]};
    struct place first = step_from(step_from(middle, radius, body), half - radius, body + 90);
    struct place last = step_from(first, 2 * (half - radius), body + 270);
    add_line(edge, step_from(first, radius, body + 90), body + 90, -SHANK, 0);
    add_corner(edge, first, radius, body + 90, body + 180);
    add_line(edge, middle, body + 180, radius - half, half - radius);
    add_corner(edge, last, radius, body + 180, body + 270);
    add_line(edge, step_from(last, radius, body + 270), body + 270, 0, SHANK);
}

// The lip across the axis cuts nothing here; theory_loads.c counts the other one twice.
static void shape_drill(struct theory_edge *edge)
{
    const struct place point = {0, 0};
    double half = DRILL_POINT / 2, lip = edge->settings->drill_diameter / 2 / sin(half * DEGREE);
    add_line(edge, step_from(point, lip, half), 90, -SHANK, 0);
    add_line(edge, point, 90 + half, -lip, 0);
    add_line(edge, point, 270 - half, 0, lip);
    add_line(edge, step_from(point, lip, -half), 270, 0, SHANK);
}

void theory_shape(struct theory_edge *edge, const struct tool_settings *settings,
                  const struct table_row *row)
{
    edge->settings = settings;
    edge->piece_count = edge->node_count = 0;
    edge->cutter_rpm = edge->front = edge->back = edge->rake_normal[0] = edge->rake_normal[1] = 0;
    edge->rake_normal[2] = 1;
    if (settings->scheme == SCHEME_SPHERE)
        return;
    if (settings->scheme != SCHEME_INSERT)
        shape_cup(edge);
    else if (settings->drill_diameter > 0)
        shape_drill(edge);
    else if (settings->tool_width > 0)
        shape_blade(edge, row);
    else
        shape_insert(edge, row);
}
