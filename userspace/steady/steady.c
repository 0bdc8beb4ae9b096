// SPDX-License-Identifier: GPL-2.0-or-later
#include "steady/steady.h"

#include "model/cutting/rolling_speed.h"
#include "model/cycle/write_outputs.h"
#include "model/measure/current_cut.h"

// The arc is divided into STRETCHES, and each of those as the module divides a whole arc.
enum { STRETCHES = 25, HALVINGS = 52 };
// A joint of an outline adds a stretch, and a sphere's edge and a drill have each piece twice.
enum { MOST_PIECES = 2 * (STRETCHES + OUTLINE_SEGMENTS) * ARC_NODES };

struct pieces {
    int count;
    struct edge_piece at[MOST_PIECES];
};

static bool is_blade(const struct cutter *cutter)
{
    return cutter->outline.count > 0 && cutter->settings.tool_width > 0;
}

static bool is_drill(const struct cutter *cutter)
{
    return cutter->outline.lips == 2;
}

// Unit, from the finished surface towards the tool.
static struct vec2 away_from_work(const struct cutter *cutter)
{
    if (cutter_scheme(cutter)->rolls)
        return (struct vec2){cutter->setting.inwards.axial, cutter->setting.inwards.radial};
    return (struct vec2){0, cutter->outline.body.radial < 0 ? -1 : 1};
}

struct vec2 steady_heading(const struct cutter *cutter)
{
    if (is_blade(cutter) || away_from_work(cutter).axial != 0)
        return (struct vec2){0, -1};
    bool left_hand = cutter->outline.body.axial > 0;
    return (struct vec2){left_hand ? -1 : 1, 0};
}

bool steady_takes_depth(const struct cutter *cutter)
{
    return cutter_scheme(cutter)->shape && !is_blade(cutter) && !is_drill(cutter);
}

// The room runs from its tip, on the finished bore, across to the wall that it has not yet cut.
bool steady_fits_bore(const struct cutter *cutter, double diameter, double depth)
{
    return cutter->setting.inwards.radial >= 0 || 2 * cutter->radius <= diameter - depth;
}

// mm along the edge, from the tip to as far as it can cut. It may run backwards.
static struct range usable_edge(const struct cutter *cutter, double diameter)
{
    if (cutter_scheme(cutter)->rolls)
        return (struct range){0, M_PI / 2 * cutter->radius};
    struct vec2 heading = steady_heading(cutter);
    struct range leading = cutter_scheme(cutter)->shape->leading(cutter, diameter / 2, heading);
    if (is_drill(cutter)) // one lip; the other is its copy
        leading.from = (leading.from + leading.to) / 2;
    bool backwards = vec2_cross(heading, away_from_work(cutter)) < 0;
    return backwards ? (struct range){leading.to, leading.from} : leading;
}

static double depth_at(const struct cutter *cutter, double diameter, double along)
{
    struct vec3 place = cutter_scheme(cutter)->shape->at(cutter, diameter / 2, along).place;
    struct vec2 tip = {0, diameter / 2};
    struct vec2 seen = in_section(place);
    seen.radial = copysign(seen.radial, cutter_scheme(cutter)->rolls ? 1 : place.radial);
    return vec2_dot(vec2_from_to(tip, seen), away_from_work(cutter));
}

double steady_deepest(const struct cutter *cutter, double diameter)
{
    return depth_at(cutter, diameter, usable_edge(cutter, diameter).to);
}

static double leaves_cut(const struct cutter *cutter, double diameter, double depth)
{
    struct range along = usable_edge(cutter, diameter);
    for (int i = 0; i < HALVINGS; i++) {
        double middle = (along.from + along.to) / 2;
        *(depth_at(cutter, diameter, middle) < depth ? &along.from : &along.to) = middle;
    }
    return along.to;
}

double steady_arc_end(const struct cutter *cup, double diameter, double depth)
{
    return cutter_scheme(cup)->shape ? leaves_cut(cup, diameter, depth) / cup->radius : 0;
}

// The rake face holds the line from the edge to the cup's centre. Rake is positive where that line
// leans the way the material moves, and at the tip it does not lean at all.
double steady_rake_drift(const struct cutter *cup, double diameter, double depth)
{
    double radians = steady_arc_end(cup, diameter, depth);
    struct vec3 inwards = vec3_add(vec3_scale(cup->setting.inwards, cos(radians)),
                                   cup->setting.tangent, -sin(radians));
    struct edge_point end = cutter_scheme(cup)->point(cup, diameter / 2, radians * cup->radius);
    return asin(clamp(vec3_dot(inwards, end.across), -1, 1)) / DEGREE;
}

static struct range find_arc(const struct cutter *cutter, const struct steady_job *job)
{
    if (!cutter_scheme(cutter)->shape)
        return (struct range){cutter->band.start * cutter->radius,
                              cutter->band.end * cutter->radius};
    struct range arc = usable_edge(cutter, job->diameter);
    if (steady_takes_depth(cutter))
        arc.to = leaves_cut(cutter, job->diameter, job->depth);
    return (struct range){lesser(arc.from, arc.to), greater(arc.from, arc.to)};
}

// The sphere's edge burnishes as far on one side as it cuts on the other.
static void divide_band(struct chip_section *section, const struct cutter *cup,
                        const struct engagement *engagement, double spindle)
{
    struct range arc = engagement->contact.arcs[0];
    for (const struct arc_node *node = arc_nodes; node < arc_nodes + ARC_NODES; node++) {
        double along = arc.from + node->place * (arc.to - arc.from);
        double length = node->weight * (arc.to - arc.from);
        chip_section_add(section, cup, cutter_scheme(cup)->point(cup, 0, along), length,
                         engagement->heading, spindle);
        chip_section_add(section, cup, cutter_scheme(cup)->point(cup, 0, -along), length,
                         (struct vec2){0}, spindle);
    }
}

static void lay_pieces(struct pieces *pieces, struct cut_sums *sums, const struct cutter *cutter,
                       const struct steady_job *job, struct range arc)
{
    struct engagement engagement = {
        .contact.count = 1, .tip_radius = job->diameter / 2, .heading = steady_heading(cutter)};
    double spindle = job->spindle_rpm * RPM * TURN, step = (arc.to - arc.from) / STRETCHES;
    struct chip_section section;
    pieces->count = 0;
    for (int i = 0; i < STRETCHES; i++) {
        engagement.contact.arcs[0] = (struct range){arc.from + i * step, arc.from + (i + 1) * step};
        chip_section_build(&section, cutter, &engagement, spindle);
        sums->top_chip = greater(sums->top_chip, section.top_chip);
        sums->top_across = greater(sums->top_across, section.top_across);
        if (!cutter_scheme(cutter)->shape) { // the module's sphere has its nodes fixed
            section.count = 0;
            divide_band(&section, cutter, &engagement, spindle);
        }
        for (int k = 0; k < section.count && pieces->count < MOST_PIECES; k++)
            pieces->at[pieces->count++] = section.pieces[k];
    }
}

static struct feed_limit allowance_for(const struct cutter *cutter, const struct steady_job *job,
                                       const struct pieces *pieces, double top_chip)
{
    double balance =
        rolling_balance(cutter, pieces->at, pieces->count, feed_factor(cutter, job->feed));
    double rolling = cutter_is_driven(cutter) && !isnan(job->cutter_rpm)
                         ? job->cutter_rpm / job->spindle_rpm
                         : rolling_for_limits(cutter, job->diameter / 2, balance);
    struct edge_loads loads = edge_loads(cutter, pieces->at, pieces->count, rolling);
    struct demand demand = demand_of(&loads, top_chip);
    return feed_limit_for(cutter, &demand, 1, job->spindle_rpm * RPM * TURN);
}

bool steady_solve(const struct cutter *cutter, const struct steady_job *job, struct steady_cut *cut)
{
    struct pieces pieces;
    struct cut_sums sums = {0};
    *cut = (struct steady_cut){.arc = find_arc(cutter, job)};
    lay_pieces(&pieces, &sums, cutter, job, cut->arc);
    if (pieces.count == 0)
        return false;

    double tip_radius = job->diameter / 2;
    double rolling = job->cutter_rpm / job->spindle_rpm;
    struct current_cut estimate = {.engaged = true,
                                   .depth = job->depth,
                                   .feed = job->feed,
                                   .factor = feed_factor(cutter, job->feed)};
    cut_sums_add_up(&sums, cutter, pieces.at, pieces.count, tip_radius, estimate.factor, rolling);
    current_cut_scale(&estimate, &sums);
    estimate.ideal = sums.ideal;
    estimate.rolling = isnan(rolling) ? sums.ideal : rolling;
    write_cut(&cut->pins, cutter, &estimate, job->spindle_rpm * RPM, 1);
    cut->pins.spindle_rpm = job->spindle_rpm;
    cut->cutter_rpm_nominal = rolling_nominal(cutter, tip_radius) * job->spindle_rpm;
    cut->allowance = allowance_for(cutter, job, &pieces, sums.top_chip);
    return true;
}
