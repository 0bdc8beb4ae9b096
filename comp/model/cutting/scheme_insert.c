// SPDX-License-Identifier: GPL-2.0-or-later
// SCHEME = insert: a fixed edge in the plane of the lathe's axes. A tool outside TOOLS cuts the
// stock by this scheme too.
#include "model/cutting/contact.h"
#include "model/cutting/removal.h"

// mm of radius. It says how short a contact is a mere graze, and stands in for a D of 0 in the
// height of feed marks.
#define USUAL_NOSE 0.4
// mm. Lower marks add little even to a light cut, and leave the two bounds as one.
#define LEAST_MARKS 0.015
#define STEEPEST_MARKS (1.0 / 3) // height over feed, once the feed is wider than the nose
#define PLUNGE 0.3 // sine of the angle to its body within which a tool's way leaves no marks

static void prepare(struct cutter *cutter)
{
    const struct tool_settings *settings = &cutter->settings;
    cutter->radius = USUAL_NOSE;
    cutter->setting = (struct cup_setting){.face = {0, 0, 1}, .hand = 1};
    tool_outline_build(&cutter->outline,
                       &(struct tool_description){.width = settings->tool_width,
                                                  .drill_diameter = settings->drill_diameter,
                                                  .side = 1});
}

static struct edge_place at(const struct cutter *cutter, double tip_radius, double along)
{
    struct outline_point on = tool_outline_at(&cutter->outline, along);
    return (struct edge_place){{on.place.axial, tip_radius + on.place.radial, 0},
                               {on.direction.axial, on.direction.radial, 0}};
}

static struct edge_point point(const struct cutter *cutter, double tip_radius, double along)
{
    struct edge_place on = at(cutter, tip_radius, along);
    return edge_point_from(on.place, on.tangent, 1, 1);
}

static struct range leading(const struct cutter *cutter, double tip_radius, struct vec2 heading)
{
    (void)tip_radius;
    return tool_outline_leading(&cutter->outline, heading);
}

static struct edge_bend bend(const struct cutter *cutter, double tip_radius, double along)
{
    (void)tip_radius;
    const struct tool_outline *outline = &cutter->outline;
    for (int i = 0; i < outline->count; i++)
        if (along < outline->segments[i].along.to)
            return (struct edge_bend){outline->segments[i].along.to, outline->segments[i].radius};
    return (struct edge_bend){INFINITY, 0};
}

static struct range across(const struct cutter *cutter, double tip_radius, double offset)
{
    struct range radii = tool_outline_across(&cutter->outline, offset);
    return tip_radius + radii.to >= 0
               ? (struct range){greater(tip_radius + radii.from, 0), tip_radius + radii.to}
               : NO_RANGE;
}

static struct vec2 farthest(const struct cutter *cutter, double tip_radius, struct vec2 direction)
{
    struct vec2 offset = tool_outline_farthest(&cutter->outline, direction);
    return (struct vec2){offset.axial, tip_radius + offset.radial};
}

// The depth is the chip's width, square to the feed. No table says how long the edge is, so only
// MAX_DEPTH can find it too deep.
static void measure(const struct cutter *cutter, struct engagement *engagement)
{
    struct contact *contact = &engagement->contact;
    struct vec2 first = tool_outline_at(&cutter->outline, contact->arcs[0].from).place;
    struct vec2 last =
        tool_outline_at(&cutter->outline, contact->arcs[contact->count - 1].to).place;
    contact->depth = fabs(vec2_cross(engagement->heading, vec2_from_to(first, last)));
}

static double no_rolling(const struct cutter *cutter, double tip_radius)
{
    (void)cutter;
    (void)tip_radius;
    return 0;
}

static const struct edge_shape shape = {at, leading, bend, across, farthest, measure};

// mm from the roots of the feed marks to half way up. Their mean is only a third of the way, but
// the load ripples as an edge passes from crest to crest.
static double marks_height(const struct tool_outline *outline, struct vec2 heading, double feed)
{
    double nose = outline->nose_radius > 0 ? outline->nose_radius : USUAL_NOSE;
    // A straight edge that lies near the surface wipes them down.
    double slope = STEEPEST_MARKS;
    for (int i = 0; i < outline->count && outline->known; i++)
        if (outline->segments[i].radius == 0)
            slope = lesser(fabs(vec2_cross(heading, outline->segments[i].direction)), slope);
    return lesser(square(feed) / (8 * nose), slope * feed) / 2;
}

// That height, on the side of the stroke where the tool's body is.
static struct vec2 feed_marks(const struct stock_view *view, const struct tool_outline *outline,
                              const struct stroke *stroke)
{
    struct vec2 way = vec2_from_to(stroke->from, stroke->to);
    struct vec2 heading = vec2_scale(way, 1 / (vec2_length(way) + 1e-300));
    bool oriented = vec2_dot(outline->body, outline->body) > 0;
    struct vec2 body = oriented ? outline->body : (struct vec2){0, view->stock->tool_side};
    double side = vec2_cross(heading, body), height = marks_height(outline, heading, stroke->feed);
    bool marked =
        outline->pointed && height >= LEAST_MARKS && fabs(side) > PLUNGE * vec2_length(body);
    return vec2_scale(vec2_left(heading), marked ? copysign(height, side) : 0);
}

// The next tool meets the feed marks, so they stay in what may be there.
static void remove_stock(const struct stock_view *view, const struct cutter *cutter,
                         const struct stroke *stroke)
{
    struct stroke swept = *stroke;
    if (view->bound != BOUND_MUST) {
        struct vec2 marks = feed_marks(view, &cutter->outline, stroke);
        swept.from = vec2_add(swept.from, marks, 1);
        swept.to = vec2_add(swept.to, marks, 1);
        view->stock->in_doubt |= vec2_dot(marks, marks) > 0;
    }
    if (cutter->outline.known)
        removal_by_shape(view, &shape, cutter, &swept);
    else
        removal_by_tip(view, &cutter->outline, &swept);
}

const struct cutting_scheme insert_scheme = {
    .has_forces = true,
    .needs_diameter = true,
    .steps_in = true,
    .usual_feed = 0.3,
    .shape = &shape,
    .prepare = prepare,
    .point = point,
    .nominal_rolling = no_rolling,
    .first_rolling = no_rolling,
    .lever = lever_at_tip,
    .find_contact = contact_find,
    .overlap = contact_overlap,
    .divide = chip_section_divide,
    .remove = remove_stock,
};
