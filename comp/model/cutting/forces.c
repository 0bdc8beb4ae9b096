// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/cutting/forces.h"

// The law's speed term is 1 at the first; below the second it stops growing.
#define REFERENCE_SPEED (100 * METRE_PER_MINUTE)
#define LOWEST_SPEED (10 * METRE_PER_MINUTE)
#define GLANCING 1e-6 // cosine under which the material runs along the cup's face
// 60 degrees, as for RAKE itself. Kienzle's rule for the rake says nothing of more.
#define STEEPEST_RAKE ((struct angle){0.8660254037844386, 0.5})

double cutting_load(const struct cutter *cutter, double chip, double speed)
{
    if (chip <= 0)
        return 0;
    double exponent = (1 - cutter->settings.mc) * logarithm(chip);
    if (cutter->settings.speed_exponent != 0)
        exponent += cutter->settings.speed_exponent *
                    logarithm(greater(speed, LOWEST_SPEED) / REFERENCE_SPEED);
    return cutter->cutting_load * exponential(exponent);
}

// Away from the tip, the material no longer comes square on to the cup's face.
struct angle true_rake(const struct cutter *cutter, const struct edge_point *point)
{
    struct angle tip = cutter->rake;
    struct angle drift = {-vec3_dot(cutter->setting.face, point->normal),
                          vec3_dot(cutter->setting.face, point->across)};
    // The core of a face is broken off by the cup's face, and not cut by its edge.
    if (drift.cos < GLANCING)
        return tip;
    struct angle rake = {tip.sin * drift.cos + tip.cos * drift.sin,
                         tip.cos * drift.cos - tip.sin * drift.sin};
    if (rake.cos < STEEPEST_RAKE.cos)
        return (struct angle){copysign(STEEPEST_RAKE.sin, rake.sin), STEEPEST_RAKE.cos};
    return rake;
}

static struct rake_forces resolve(double normal, double friction, struct angle rake,
                                  struct angle flow)
{
    return (struct rake_forces){
        .normal = normal,
        .friction = friction,
        .across = normal * rake.cos + friction * flow.cos * rake.sin,
        .along = friction * flow.sin,
        .thrust = friction * flow.cos * rake.cos - normal * rake.sin,
    };
}

struct rake_forces rake_forces(const struct cutter *cutter, double load, struct angle flow)
{
    return resolve(load * cutter->normal_share, load * cutter->friction_share, cutter->rake, flow);
}

static struct rake_forces piece_forces(const struct cutter *cutter, const struct edge_piece *piece,
                                       struct angle flow)
{
    double load = piece->load * piece->length, ratio = cutter->settings.thrust_ratio;
    if (!cutter->settings.true_rake)
        return rake_forces(cutter, load, flow);
    struct angle rake = true_rake(cutter, &piece->point);
    return resolve(load * (rake.cos - ratio * rake.sin), load * (rake.sin + ratio * rake.cos), rake,
                   flow);
}

void edge_piece_load(const struct cutter *cutter, struct edge_piece *piece, struct vec2 heading,
                     double spindle)
{
    piece->chip = edge_chip(&piece->point, heading);
    piece->load = cutting_load(cutter, piece->chip, piece->point.across_speed * spindle);
    if (cutter->settings.true_rake) {
        struct angle rake = true_rake(cutter, &piece->point);
        piece->load *=
            (100 - arc_tangent(rake.sin, rake.cos) / DEGREE) / (100 - cutter->settings.rake);
    }
}

static void add_force(struct load *sum, const struct cutter *cutter, const struct edge_point *point,
                      double across, double along, double thrust)
{
    sum->force = vec3_add(sum->force, point->across, across);
    sum->force = vec3_add(sum->force, point->along, along);
    sum->force = vec3_add(sum->force, point->normal, thrust);
    sum->torque += across * point->across_speed + along * point->along_speed;
    sum->cutter_torque += along * cutter->radius;
}

static void add_piece(struct edge_loads *sum, const struct cutter *cutter,
                      const struct edge_piece *piece, double rolling)
{
    const struct edge_point *point = &piece->point;
    double slip = edge_slip(cutter, point, rolling);
    double sliding = sqrt(square(slip) + square(point->across_speed)) + 1e-12;
    struct angle flow = {slip / sliding, point->across_speed / sliding};

    struct rake_forces rake = piece_forces(cutter, piece, flow);
    double rubbing = rake.friction * sliding / cutter->settings.chip_compression;
    add_force(&sum->chip, cutter, point, rake.across, rake.along, rake.thrust);
    sum->chip.friction += rubbing;
    sum->chip.shear += rake.across * point->across_speed + rake.along * slip - rubbing;
    sum->volume += piece->chip * point->across_speed * piece->length;

    double pressing = cutter->settings.flank_load * piece->length;
    double dragging = cutter->settings.flank_friction * pressing;
    add_force(&sum->flank, cutter, point, dragging * flow.cos, dragging * flow.sin, pressing);
    sum->flank.friction += dragging * sliding;
}

struct edge_loads edge_loads(const struct cutter *cutter, const struct edge_piece *pieces,
                             int count, double rolling)
{
    struct edge_loads sum = {0};
    // A cup that balances at another speed than the theory's does not slip by doing so.
    double in_theory = rolling / cutter->settings.balance_factor;
    for (int i = 0; i < count; i++)
        add_piece(&sum, cutter, &pieces[i], in_theory);
    return sum;
}
