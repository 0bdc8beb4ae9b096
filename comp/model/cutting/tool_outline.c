// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/cutting/tool_outline.h"

#include "model/base/fast_math.h"

// Of the feed. A thinner chip is an edge that only slides along its own cut, as a blade's sides do.
#define GRAZING 0.005
#define ROUNDING 1e-9

static struct vec2 centre_of(const struct edge_segment *segment)
{
    return vec2_add(segment->start, vec2_left(segment->direction), segment->radius);
}

static struct outline_point point_on(const struct edge_segment *segment, double along)
{
    double gone = along - segment->along.from;
    if (segment->radius == 0)
        return (struct outline_point){vec2_add(segment->start, segment->direction, gone),
                                      segment->direction};
    struct angle turned = angle_of(gone / segment->radius);
    struct vec2 direction = vec2_add(vec2_scale(segment->direction, turned.cos),
                                     vec2_left(segment->direction), turned.sin);
    return (struct outline_point){
        vec2_add(centre_of(segment), vec2_left(direction), -segment->radius), direction};
}

struct outline_point tool_outline_at(const struct tool_outline *outline, double along)
{
    int i = 0;
    while (i < outline->count - 1 && along > outline->segments[i].along.to)
        i++;
    return point_on(&outline->segments[i], along);
}

static struct range leading_part(const struct edge_segment *segment, struct vec2 heading)
{
    // The sine of the angle from the heading to the edge, which is the chip over the feed.
    double chip = vec2_cross(heading, segment->direction);
    if (segment->radius == 0)
        return chip > GRAZING ? segment->along : NO_RANGE;
    double start = arc_tangent(chip, vec2_dot(heading, segment->direction));
    double from = segment->along.from - start * segment->radius;
    struct range part = {greater(from, segment->along.from),
                         lesser(from + M_PI * segment->radius, segment->along.to)};
    return part.to > part.from + ROUNDING ? part : NO_RANGE;
}

struct range tool_outline_leading(const struct tool_outline *outline, struct vec2 heading)
{
    struct range leading = NO_RANGE;
    for (int i = 0; i < outline->count; i++)
        leading = range_hull(leading, leading_part(&outline->segments[i], heading));
    return leading;
}

static struct vec2 end_of(const struct tool_outline *outline, int i)
{
    return i + 1 < outline->count ? outline->segments[i + 1].start : outline->end;
}

// An arc is at most a half circle, so it is all of its circle that lies beyond its chord.
static bool is_on_arc(struct vec2 start, struct vec2 end, struct vec2 point)
{
    return vec2_cross(vec2_from_to(start, end), vec2_from_to(start, point)) <= ROUNDING;
}

static struct range with(struct range range, double value)
{
    return range_hull(range, (struct range){value, value});
}

static struct range cross_line(struct range range, struct vec2 start, struct vec2 end,
                               double offset)
{
    if (offset < lesser(start.axial, end.axial) - ROUNDING ||
        offset > greater(start.axial, end.axial) + ROUNDING)
        return range;
    double width = end.axial - start.axial;
    if (fabs(width) <= ROUNDING)
        return with(with(range, start.radial), end.radial);
    double share = clamp((offset - start.axial) / width, 0, 1);
    return with(range, start.radial + share * (end.radial - start.radial));
}

static struct range cross_arc(struct range range, const struct edge_segment *segment,
                              struct vec2 end, double offset)
{
    struct vec2 centre = centre_of(segment);
    if (fabs(offset - centre.axial) > segment->radius + ROUNDING)
        return range;
    double half = sqrt(greater(square(segment->radius) - square(offset - centre.axial), 0));
    for (int side = -1; side <= 1; side += 2)
        if (is_on_arc(segment->start, end, (struct vec2){offset, centre.radial + side * half}))
            range = with(range, centre.radial + side * half);
    return range;
}

struct range tool_outline_across(const struct tool_outline *outline, double offset)
{
    struct range range = cross_line(NO_RANGE, outline->end, outline->segments[0].start, offset);
    for (int i = 0; i < outline->count; i++) {
        const struct edge_segment *segment = &outline->segments[i];
        range = segment->radius > 0 ? cross_arc(range, segment, end_of(outline, i), offset)
                                    : cross_line(range, segment->start, end_of(outline, i), offset);
    }
    return range;
}

struct vec2 tool_outline_farthest(const struct tool_outline *outline, struct vec2 direction)
{
    struct vec2 farthest = outline->end;
    for (int i = 0; i < outline->count; i++) {
        const struct edge_segment *segment = &outline->segments[i];
        struct vec2 point = vec2_add(centre_of(segment), direction, segment->radius);
        if (!is_on_arc(segment->start, end_of(outline, i), point))
            point = segment->start;
        if (vec2_dot(vec2_from_to(farthest, point), direction) > 0)
            farthest = point;
    }
    return farthest;
}
