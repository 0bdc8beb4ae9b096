// SPDX-License-Identifier: GPL-2.0-or-later
#include "steady/steady.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>

#include "model/cutting/rolling_speed.h"
#include "model/cycle/write_outputs.h"
#include "model/measure/current_cut.h"

enum { NODES = 100, HALVINGS = 52 };
static const struct vec2 to_headstock = {1, 0};

struct pieces {
    int count;
    struct edge_piece at[2 * NODES];
};

static struct edge_point point_at(const struct cutter *cup, double diameter, double radians)
{
    return cutter_scheme(cup)->point(cup, diameter / 2, radians * cup->radius);
}

static double depth_at(const struct cutter *cup, double diameter, double radians)
{
    struct vec2 place = in_section(point_at(cup, diameter, radians).place);
    return place.axial * cup->setting.inwards.axial +
           (place.radial - diameter / 2) * cup->setting.inwards.radial;
}

double steady_deepest(const struct cutter *cup, double diameter)
{
    return depth_at(cup, diameter, M_PI / 2);
}

double steady_arc_end(const struct cutter *cup, double diameter, double depth)
{
    struct range radians = {0, M_PI / 2};
    for (int i = 0; i < HALVINGS; i++) {
        double middle = (radians.from + radians.to) / 2;
        *(depth_at(cup, diameter, middle) < depth ? &radians.from : &radians.to) = middle;
    }
    return radians.to;
}

// The rake face holds the line from the edge to the cup's centre. Rake is positive where that line
// leans the way the material moves, and at the tip it does not lean at all.
double steady_rake_drift(const struct cutter *cup, double diameter, double depth)
{
    double radians = steady_arc_end(cup, diameter, depth);
    struct vec3 inwards = vec3_add(vec3_scale(cup->setting.inwards, cos(radians)),
                                   cup->setting.tangent, -sin(radians));
    return asin(clamp(vec3_dot(inwards, point_at(cup, diameter, radians).across), -1, 1)) / DEGREE;
}

static void find_arc(const struct cutter *cup, const struct steady_job *job, struct steady_cut *cut)
{
    cut->arc_start = cup->band.start;
    cut->arc_end =
        cutter_scheme(cup)->shape ? steady_arc_end(cup, job->diameter, job->depth) : cup->band.end;
}

static void add_piece(struct pieces *pieces, const struct cutter *cup, const struct steady_job *job,
                      double angle, double length)
{
    struct edge_piece *piece = &pieces->at[pieces->count++];
    piece->point = point_at(cup, job->diameter, angle);
    piece->length = length;
    edge_piece_load(cup, piece, angle > 0 ? to_headstock : (struct vec2){0},
                    job->spindle_rpm * RPM * TURN);
}

static bool lay_pieces(struct pieces *pieces, const struct cutter *cup,
                       const struct steady_job *job, const struct steady_cut *cut)
{
    gsl_integration_glfixed_table *rule = gsl_integration_glfixed_table_alloc(NODES);
    bool laid = rule != NULL;
    pieces->count = 0;
    for (size_t i = 0; i < NODES && laid; i++) {
        double angle = 0;
        double weight = 0;
        laid = gsl_integration_glfixed_point(cut->arc_start, cut->arc_end, i, &angle, &weight,
                                             rule) == GSL_SUCCESS;
        add_piece(pieces, cup, job, angle, weight * cup->radius);
        if (cup->settings.scheme == SCHEME_SPHERE)
            add_piece(pieces, cup, job, -angle, weight * cup->radius);
    }
    if (rule)
        gsl_integration_glfixed_table_free(rule);
    return laid;
}

static void find_extremes(struct cut_sums *sums, const struct cutter *cup,
                          const struct steady_job *job, const struct steady_cut *cut)
{
    for (int i = 0; i <= 10 * NODES; i++) {
        double angle = cut->arc_start + (cut->arc_end - cut->arc_start) * i / (10 * NODES);
        struct edge_point point = point_at(cup, job->diameter, angle);
        sums->top_chip = greater(sums->top_chip, edge_chip(&point, to_headstock));
        sums->top_across = greater(sums->top_across, point.across_speed);
    }
}

bool steady_solve(const struct cutter *cup, const struct steady_job *job, struct steady_cut *cut)
{
    struct pieces pieces;
    *cut = (struct steady_cut){0};
    find_arc(cup, job, cut);
    if (!lay_pieces(&pieces, cup, job, cut))
        return false;

    double spindle = job->spindle_rpm * RPM;
    double tip_radius = job->diameter / 2;
    double rolling = job->cutter_rpm / job->spindle_rpm;
    struct current_cut estimate = {.engaged = true,
                                   .depth = job->depth,
                                   .feed = job->feed,
                                   .factor = feed_factor(cup, job->feed)};
    struct cut_sums sums = {0};
    find_extremes(&sums, cup, job, cut);
    cut_sums_add_up(&sums, cup, pieces.at, pieces.count, tip_radius, estimate.factor, rolling);
    current_cut_scale(&estimate, &sums);
    estimate.ideal = sums.ideal;
    estimate.rolling = isnan(rolling) ? sums.ideal : rolling;
    write_cut(&cut->pins, cup, &estimate, spindle, 1);
    cut->pins.spindle_rpm = job->spindle_rpm;
    cut->cutter_rpm_nominal = rolling_nominal(cup, tip_radius) * job->spindle_rpm;

    double balance = rolling_balance(cup, pieces.at, pieces.count, estimate.factor);
    struct edge_loads loads =
        edge_loads(cup, pieces.at, pieces.count, rolling_for_limits(cup, tip_radius, balance));
    struct demand demand = demand_of(&loads, sums.top_chip);
    cut->allowance = feed_limit_for(cup, &demand, 1, spindle * TURN);
    return true;
}
