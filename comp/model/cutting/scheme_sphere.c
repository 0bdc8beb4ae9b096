// SPDX-License-Identifier: GPL-2.0-or-later
// SCHEME = sphere: a cup that sinks a spherical seat along Z, and cuts its whole band at once.
#include "model/cutting/scheme_sphere.h"

#include "model/cutting/removal.h"
#include "model/cutting/rolling_speed.h"

// Speed and feed only shift the weight of one part of the edge against another.
#define USUAL_SPINDLE (600 * RPM * TURN) // radians/s

// The other leg of a right triangle, from two diameters.
static double half_leg(double hypotenuse, double leg)
{
    return sqrt(greater(square(hypotenuse) - square(leg), 0)) / 2;
}

double sphere_band_cosine(const struct cutter *cutter, double diameter)
{
    const struct band *band = &cutter->band;
    double axial = half_leg(cutter->settings.sphere_diameter, diameter);
    return (axial - band->offset * band->axis.cos) / (cutter->radius * band->axis.sin);
}

struct edge_point sphere_point(const struct cutter *cutter, struct angle angle)
{
    struct angle axis = cutter->band.axis;
    double offset = cutter->band.offset;
    double up = cutter->radius * angle.cos;
    struct vec3 place = {offset * axis.cos + up * axis.sin, -offset * axis.sin + up * axis.cos,
                         -cutter->radius * angle.sin};
    struct vec3 tangent = {angle.sin * axis.sin, angle.sin * axis.cos, angle.cos};
    struct edge_point point = edge_point_from(place, tangent, 1, 1);
    point.normal = vec3_scale(place, -2 / cutter->settings.sphere_diameter);
    return point;
}

static struct edge_point point(const struct cutter *cutter, double tip_radius, double along)
{
    (void)tip_radius;
    return sphere_point(cutter, angle_of(along / cutter->radius));
}

enum { BAND_PIECES = 2 * ARC_NODES }; // the half of the edge that cuts, and that which burnishes

static double band_length(const struct cutter *cutter)
{
    return cutter->radius * (cutter->band.end - cutter->band.start);
}

// Returns how many pieces it has made.
static int divide_band(struct edge_piece *pieces, const struct cutter *cutter, double feed,
                       double spindle)
{
    int halves = cutter->settings.flank_load > 0 ? 2 : 1, count = 0;
    for (int i = 0; i < ARC_NODES; i++)
        for (int burnishes = 0; burnishes < halves; burnishes++, count++) {
            struct angle angle = cutter->band.nodes[i];
            angle.sin = burnishes ? -angle.sin : angle.sin;
            pieces[count].point = sphere_point(cutter, angle);
            pieces[count].length = band_length(cutter) * arc_nodes[i].weight;
            edge_piece_load(cutter, &pieces[count], (struct vec2){burnishes ? 0 : feed, 0},
                            spindle);
        }
    return count;
}

static void divide(struct chip_section *section, const struct cutter *cutter,
                   const struct engagement *engagement, double spindle)
{
    double feed = engagement->heading.axial;
    section->length = band_length(cutter);
    section->top_chip = cutter->band.top_chip * greater(feed, 0);
    section->top_across = cutter->band.top_across;
    section->count = divide_band(section->pieces, cutter, feed, spindle);
}

static double usual_balance(const struct cutter *cutter)
{
    struct edge_piece pieces[BAND_PIECES];
    int count = divide_band(pieces, cutter, 1, USUAL_SPINDLE);
    return rolling_balance(cutter, pieces, count, cutter->usual_factor);
}

static void prepare(struct cutter *cutter)
{
    const struct tool_settings *settings = &cutter->settings;
    struct band *band = &cutter->band;
    band->axis = angle_of(settings->axis_angle * DEGREE);
    band->offset = half_leg(settings->sphere_diameter, settings->cutter_diameter);
    if (settings->edge_offset == EDGE_OFFSET_HOLDER)
        band->offset = -band->offset;
    band->start = acos(clamp(sphere_band_cosine(cutter, settings->band_inner_diameter), -1, 1));
    band->end = acos(clamp(sphere_band_cosine(cutter, settings->band_outer_diameter), -1, 1));
    for (int i = 0; i < ARC_NODES; i++)
        band->nodes[i] = angle_of(band->start + arc_nodes[i].place * (band->end - band->start));

    double sphere_radius = settings->sphere_diameter / 2;
    double fastest = clamp(M_PI / 2, band->start, band->end);
    band->top_across = sphere_radius * band->axis.sin * sin(fastest);
    band->top_chip =
        half_leg(settings->sphere_diameter, settings->band_inner_diameter) / sphere_radius;
    band->rolling = usual_balance(cutter);
}

// Formula (29) of the paper.
static double nominal_rolling(const struct cutter *cutter, double tip_radius)
{
    (void)tip_radius;
    return cutter->settings.sphere_diameter / cutter->settings.cutter_diameter *
           cutter->band.axis.cos;
}

static double first_rolling(const struct cutter *cutter, double tip_radius)
{
    (void)tip_radius;
    return cutter->band.rolling;
}

static double lever(const struct cutter *cutter, double tip_radius)
{
    (void)tip_radius;
    return cutter->settings.sphere_diameter / 4;
}

static double overlap(const struct stock_view *view, const struct cutter *cutter, struct vec2 tip,
                      struct vec2 margin)
{
    (void)cutter;
    return greater(tip.axial + margin.axial - view->stock->bounds[view->bound].floor, 0);
}

static void find_contact(const struct stock_view *view, const struct cutter *cutter,
                         double tip_axial, struct engagement *engagement)
{
    const struct stock *stock = view->stock;
    if (engagement->heading.axial <= 0 || tip_axial <= stock->bounds[view->bound].floor)
        return;
    engagement->contact = (struct contact){
        .count = 1,
        .arcs = {{cutter->band.start * cutter->radius, cutter->band.end * cutter->radius}},
        .depth = tip_axial - stock->face,
        .sure_share = tip_axial > stock->bounds[BOUND_MUST].floor};
}

// The blank's face is only where the edge first touches, so the seat's place in the section is not
// known. Anything that the sphere could hold may have gone.
static void remove_stock(const struct stock_view *view, const struct cutter *cutter,
                         const struct stroke *stroke)
{
    struct bound_state *state = &view->stock->bounds[view->bound];
    double radius = cutter->settings.sphere_diameter / 2;
    state->floor = greater(state->floor, stroke->to.axial);
    if (view->bound == BOUND_MUST && stroke->last && state->floor > view->stock->face)
        removal_of_box(view,
                       (struct stock_box){{state->front, state->floor + radius}, {0, radius}});
}

const struct cutting_scheme sphere_scheme = {
    .has_forces = true,
    .rolls = true,
    .engages_at_once = true,
    .steps_in = true,
    .usual_feed = 0.015,
    .prepare = prepare,
    .point = point,
    .nominal_rolling = nominal_rolling,
    .first_rolling = first_rolling,
    .lever = lever,
    .find_contact = find_contact,
    .overlap = overlap,
    .divide = divide,
    .remove = remove_stock,
};
