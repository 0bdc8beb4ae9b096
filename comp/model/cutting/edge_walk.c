// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/cutting/edge_walk.h"

#define OVERSHOOT 0.01  // mm, so that a step which aims at a surface crosses it
#define PAST_AXIS 0.001 // mm, so that a point that just passes the work counts as cutting

static double onto_face(const struct cutter *cutter, struct vec3 way)
{
    return way.radial * cutter->setting.face.tangential -
           way.tangential * cutter->setting.face.radial;
}

static double outside_of(struct range range, double value)
{
    return greater(range.from - value, value - range.to);
}

static struct vec2 place_of(const struct edge_walk *walk, struct edge_place at)
{
    return vec2_add(in_section(at.place), (struct vec2){walk->tip.axial, 0}, 1);
}

bool edge_walk_begin(struct edge_walk *walk, const struct stock_view *view,
                     const struct cutter *cutter, struct vec2 tip, struct vec2 heading)
{
    walk->view = view;
    walk->cutter = cutter;
    walk->shape = cutter_scheme(cutter)->shape;
    walk->tip = tip;
    walk->box = stock_box_within(
        view, (struct range){tip.axial + cutter->reach.from, tip.axial + cutter->reach.to});
    if (range_is_empty(walk->box.radial))
        return false;
    walk->leading = walk->shape->leading(cutter, tip.radial, heading);
    if (range_is_empty(walk->leading))
        return false;
    walk->end = place_of(walk, walk->shape->at(cutter, tip.radial, walk->leading.to));
    return true;
}

void edge_walk_sample(struct edge_sample *sample, const struct edge_walk *walk, double along)
{
    const struct stock_view *view = walk->view;
    struct edge_place at = walk->shape->at(walk->cutter, walk->tip.radial, along);
    struct vec2 place = place_of(walk, at);
    double outwards =
        at.tangent.radial * at.place.radial + at.tangent.tangential * at.place.tangential;
    sample->along = along;
    sample->place = place;
    sample->slope = (struct vec2){at.tangent.axial, outwards / (place.radial + 1e-12)};
    sample->beyond = (struct vec2){outside_of(walk->box.axial, place.axial),
                                   outside_of(walk->box.radial, place.radial)};
    // At the ends, the depth is in cells.
    double clear = greater(sample->beyond.axial * (1 / BLANK_PITCH), sample->beyond.radial);
    sample->layer = clear > 1 ? (struct stock_layer){-clear, NO_RANGE}
                              : stock_layer_at(view->stock, view->blank, view->bound, place);
    sample->onto_face = onto_face(walk->cutter, at.place) + PAST_AXIS;
    sample->onto_face_slope = onto_face(walk->cutter, at.tangent);
    sample->depth = lesser(sample->layer.depth, sample->onto_face * (1 / PAST_AXIS));
}

// mm along the edge in which a coordinate stays within a range, however the edge bends.
// `curvature` is in 1/mm.
static double step_within(struct range range, double value, double slope, double curvature)
{
    double above = range.to - value, below = value - range.from;
    double ahead = slope > 0 ? above : below, behind = slope > 0 ? below : above;
    double onwards = fabs(slope) + sqrt(square(slope) + 2 * ahead * curvature);
    double turning_back = fabs(slope) + sqrt(square(slope) + 2 * behind * curvature);
    return lesser(2 * ahead / (onwards + 1e-12), (turning_back + 1e-6) / (curvature + 1e-12));
}

static struct range widened(struct range range, double by)
{
    return (struct range){range.from - by, range.to + by};
}

static double radial_step(const struct edge_walk *walk, const struct edge_sample *sample,
                          struct range radii, double curvature)
{
    double radius = sample->place.radial;
    // A tilted edge also bends outwards as it passes the axis.
    curvature += square(walk->cutter->setting.tangent.tangential) / (radius + 1e-12);
    return step_within(widened(radii, OVERSHOOT), radius, sample->slope.radial, curvature);
}

// It stops short of a face, but is a pitch at least: so a crossing is sought within one cell.
static double step_towards(double room, double slope, double curvature)
{
    return step_within((struct range){-BLANK_PITCH, greater(room, BLANK_PITCH)}, 0, fabs(slope),
                       curvature);
}

// The step, up to `most`, for which the edge stays in the layer that it is in.
static double step_in_layer(const struct edge_walk *walk, const struct edge_sample *sample,
                            double curvature, double most)
{
    struct stock_layer layer = sample->layer;
    double step = lesser(radial_step(walk, sample, layer.radii, curvature), most);
    double slope = sample->slope.axial;
    double to_end = slope > 0 ? walk->box.axial.to - sample->place.axial
                              : sample->place.axial - walk->box.axial.from;
    double axial = step * lesser(fabs(slope) + step * curvature / 2, 1);
    double room = stock_follow_layer(walk->view, sample->place, &layer, slope > 0 ? axial : -axial);
    if (layer.radii.from != sample->layer.radii.from || layer.radii.to != sample->layer.radii.to)
        step = lesser(radial_step(walk, sample, layer.radii, curvature), step);
    return lesser(step_towards(layer.depth > 0 ? lesser(room, to_end) : room, slope, curvature),
                  step);
}

// Next to a face the columns say no more than where they stand themselves.
static double short_step(const struct edge_walk *walk, const struct edge_sample *sample,
                         double curvature)
{
    double room = clamp(fabs(sample->layer.depth), BLANK_PITCH, 1), radius = sample->place.radial;
    return lesser(
        step_towards(0, sample->slope.axial, curvature),
        radial_step(walk, sample, (struct range){radius - room, radius + room}, curvature));
}

// All that lies on the same side of a range as a value outside it.
static struct range side_of(struct range range, double value)
{
    return value > range.to ? (struct range){range.to, value + NO_SURFACE}
                            : (struct range){value - NO_SURFACE, range.from};
}

// The leading side turns by half a turn at most. So once it is going away from a range, it comes
// back only if its end does.
static bool has_left(struct range range, double value, double slope, double end)
{
    return slope > 0 ? lesser(value, end) > range.to : greater(value, end) < range.from;
}

bool edge_walk_has_left(const struct edge_walk *walk, const struct edge_sample *sample)
{
    return has_left(walk->box.radial, sample->place.radial, sample->slope.radial,
                    walk->end.radial) ||
           has_left(walk->box.axial, sample->place.axial, sample->slope.axial, walk->end.axial);
}

static double step_to_box(const struct edge_walk *walk, const struct edge_sample *sample,
                          double curvature)
{
    struct vec2 place = sample->place;
    double step = 0;
    if (sample->beyond.radial > 0)
        step = radial_step(walk, sample, side_of(walk->box.radial, place.radial), curvature);
    if (sample->beyond.axial > 0) {
        struct range side = side_of(walk->box.axial, place.axial);
        side = widened(side, greater(BLANK_PITCH - sample->beyond.axial, 0));
        step = greater(step_within(side, place.axial, sample->slope.axial, curvature), step);
    }
    return step;
}

static double step_to_axis(const struct edge_sample *sample, double curvature)
{
    double room = greater(fabs(sample->onto_face), BLANK_PITCH);
    double slope = sample->onto_face > 0 ? -sample->onto_face_slope : sample->onto_face_slope;
    return step_within((struct range){-NO_SURFACE, room}, 0, slope, curvature);
}

static double step_in_box(const struct edge_walk *walk, const struct edge_sample *sample,
                          double curvature, double most)
{
    // A long step from the very surface could pass over all of the arc's depth.
    bool grazes = sample->depth > 0 && sample->depth <= LEAST_BITE;
    double step = grazes || range_is_empty(sample->layer.radii)
                      ? short_step(walk, sample, curvature)
                      : step_in_layer(walk, sample, curvature, most);
    return step > fabs(sample->onto_face) ? lesser(step_to_axis(sample, curvature), step) : step;
}

double edge_walk_next(const struct edge_walk *walk, const struct edge_sample *sample)
{
    struct edge_bend bend = walk->shape->bend(walk->cutter, walk->tip.radial, sample->along);
    double curvature = bend.radius > 0 ? 1 / bend.radius : 0;
    double end = lesser(bend.until + PAST_JOINT, walk->leading.to);
    double step = greater(sample->beyond.axial, sample->beyond.radial) > 0
                      ? step_to_box(walk, sample, curvature)
                      : step_in_box(walk, sample, curvature, end - sample->along + PAST_JOINT);
    double least = (walk->leading.to - walk->leading.from) * (1.0 / WALK_STEPS);
    return lesser(sample->along + greater(step, least), end);
}
