// SPDX-License-Identifier: GPL-2.0-or-later
// SCHEME = facing: a cup on a face. Its tip is the point nearest the headstock.
#include "model/cutting/round_edge.h"

#define ROUNDING 1e-9 // mm

static void prepare(struct cutter *cutter)
{
    struct angle tilt = cutter->inclination;
    cutter->setting = (struct cup_setting){.tangent = {0, -tilt.cos, tilt.sin},
                                           .inwards = {-1, 0, 0},
                                           .face = {0, tilt.sin, tilt.cos},
                                           .hand = -1};
}

// mm along the edge to where it passes the spindle's axis, if it does.
static double passes_axis(const struct cutter *cutter, double tip_radius)
{
    double aside = tip_radius * cutter->inclination.cos;
    if (aside <= 0 || aside >= cutter->radius)
        return INFINITY;
    return cutter->radius * arc_tangent(aside, sqrt(square(cutter->radius) - square(aside)));
}

// From there on the work moves away from the edge, but the rake face meets the core that is left,
// along a line parallel to the axis. That takes force too, so the line counts as edge.
static struct edge_place at(const struct cutter *cutter, double tip_radius, double along)
{
    double end = passes_axis(cutter, tip_radius);
    struct edge_place on = round_edge_at(cutter, tip_radius, lesser(along, end));
    if (along > end) {
        on.place.axial -= along - end;
        on.tangent = cutter->setting.inwards;
    }
    return on;
}

static struct edge_bend bend(const struct cutter *cutter, double tip_radius, double along)
{
    double end = passes_axis(cutter, tip_radius);
    return along < end ? (struct edge_bend){end, cutter->radius} : (struct edge_bend){INFINITY, 0};
}

// `aside` is in mm along a chord of the cup, from its middle towards the axis.
static double radius_on_chord(const struct cutter *cutter, double tip_radius, double aside)
{
    struct angle tilt = cutter->inclination;
    return sqrt(square(tip_radius - aside * tilt.cos) + square(aside * tilt.sin));
}

// A chord cuts only as far as its point nearest the axis. Beyond that the work moves away from it.
static struct range across(const struct cutter *cutter, double tip_radius, double offset)
{
    double from_centre = fabs(offset + cutter->radius);
    if (from_centre > cutter->radius + ROUNDING)
        return NO_RANGE;
    double half = sqrt(greater(square(cutter->radius) - square(from_centre), 0));
    double nearest = lesser(tip_radius * cutter->inclination.cos, half);
    if (nearest < -half)
        return NO_RANGE;
    return (struct range){radius_on_chord(cutter, tip_radius, nearest),
                          radius_on_chord(cutter, tip_radius, -half)};
}

static bool is_on_core(const struct edge_piece *piece)
{
    return fabs(piece->point.along.axial) >= 1;
}

// The piece of the round edge that bears most; NULL if only the core is cut.
static const struct edge_piece *heaviest_on_round(const struct chip_section *section)
{
    const struct edge_piece *heaviest = NULL;
    for (const struct edge_piece *piece = section->pieces; piece < section->pieces + section->count;
         piece++)
        if (!is_on_core(piece) &&
            (!heaviest || piece->load * piece->length > heaviest->load * heaviest->length))
            heaviest = piece;
    return heaviest;
}

// The core breaks off in pieces, each as thick as the feed at most. They are loaded as such a chip,
// but their volume stays what it is. They come and go, so their force must never be counted against
// that of the round edge: it is taken to act the same way.
static void divide(struct chip_section *section, const struct cutter *cutter,
                   const struct engagement *engagement, double spindle)
{
    double feed = fabs(engagement->heading.radial);
    chip_section_divide(section, cutter, engagement, spindle);
    const struct edge_piece *round = heaviest_on_round(section);
    for (int i = 0; i < section->count; i++) {
        struct edge_piece *piece = &section->pieces[i];
        double chip = piece->chip;
        if (!is_on_core(piece) || !(chip > 0 && chip < feed))
            continue;
        edge_piece_load(cutter, piece, vec2_scale(engagement->heading, feed / chip), spindle);
        piece->chip = chip;
        section->top_chip = greater(section->top_chip, feed);
        if (round) {
            piece->point.across = round->point.across;
            piece->point.normal = round->point.normal;
        }
    }
}

static const struct edge_shape shape = ROUND_EDGE_SHAPE(at, bend, across);
const struct cutting_scheme facing_scheme = ROUND_EDGE_SCHEME(&shape, prepare, divide);
