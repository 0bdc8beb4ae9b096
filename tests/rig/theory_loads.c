// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/base/units.h"
#include "rig/theory.h"

// A point of the edge with its speeds, in mm/s, and its Kienzle load at a feed of 1 mm a turn.
struct resolved {
    double velocity[3], crossing[3], normal[3];
    double along, across, chip, load;
};

struct resolved_cut {
    const struct theory_cut *cut;
    double spindle;
    double rolling_guess; // mm/s
    struct resolved points[THEORY_POINTS];
};

static struct resolved resolve(const struct theory_point *point, const double *heading, double rate)
{
    const double *t = point->tangent;
    struct resolved r = {.velocity = {0, -rate * point->place[2], rate * point->place[1]}};
    r.along = theory_dot(r.velocity, t);
    r.across = sqrt(greater(theory_dot(r.velocity, r.velocity) - square(r.along), 1e-18));
    for (int i = 0; i < 3; i++)
        r.crossing[i] = (r.velocity[i] - r.along * t[i]) / r.across;
    const double *u = r.crossing;
    double n[3] = {t[1] * u[2] - t[2] * u[1], t[2] * u[0] - t[0] * u[2], t[0] * u[1] - t[1] * u[0]};
    for (int i = 0; i < 3; i++)
        r.normal[i] = theory_dot(n, point->away) > 0 ? n[i] : -n[i];
    r.chip = point->burnishes ? 0 : greater(-theory_dot(heading, r.normal), 0);
    return r;
}

double theory_chip(const struct theory_point *point, const double heading[3])
{
    return resolve(point, heading, 1).chip;
}

static void resolve_cut(struct resolved_cut *all, const struct theory_cut *cut, double spindle)
{
    const struct tool_settings *s = cut->settings;
    all->cut = cut;
    all->spindle = spindle;
    all->rolling_guess = 0;
    for (int i = 0; i < cut->count; i++) {
        struct resolved *r = &all->points[i];
        *r = resolve(&cut->points[i], cut->heading, spindle * TURN);
        all->rolling_guess += r->along / cut->count;
        r->load = s->kc * cut->points[i].hardness * (1 - s->rake / 100) * pow(r->chip, 1 - s->mc) *
                  pow(greater(r->across / METRE_PER_MINUTE, 10) / 100, s->speed_exponent);
    }
}

// The edge's own speed, in mm/s: a free cup's is that at which friction along it sums to nothing.
static double rolling_speed(const struct resolved_cut *all, double friction_per_load)
{
    const struct tool_settings *s = all->cut->settings;
    if (s->scheme == SCHEME_INSERT)
        return 0;
    if (s->cutter_drive == CUTTER_DRIVE_DRIVEN)
        return all->cut->cutter_rpm * RPM * M_PI * s->cutter_diameter;
    double speed = all->rolling_guess;
    for (int round = 0; round < 50; round++) {
        double pull = 0, weights = 1e-30;
        for (int i = 0; i < all->cut->count; i++) {
            const struct resolved *r = &all->points[i];
            double weight = (r->load * friction_per_load + s->flank_friction * s->flank_load) *
                            all->cut->points[i].length /
                            sqrt(square(r->across) + square(r->along - speed));
            pull += weight * (r->along - speed);
            weights += weight;
        }
        speed += pull / weights;
        if (fabs(pull / weights) < 1e-4 * fabs(speed))
            break;
    }
    return speed;
}

static struct theory_loads sum_loads(const struct resolved_cut *all, double feed)
{
    const struct tool_settings *s = all->cut->settings;
    // Each of a drill's lips takes half of the feed, and only their axial forces do not cancel.
    bool drill = s->scheme == SCHEME_INSERT && s->drill_diameter > 0;
    double lips = drill ? 2 : 1;
    feed /= lips;
    double sin_g = sin(s->rake * DEGREE), cos_g = cos(s->rake * DEGREE);
    double normal_per_load = pow(feed, 1 - s->mc) * (cos_g - s->thrust_ratio * sin_g);
    double friction_per_load = pow(feed, 1 - s->mc) * (sin_g + s->thrust_ratio * cos_g);
    double rolling = rolling_speed(all, friction_per_load);
    double total[3] = {0}, power = 0;
    for (int i = 0; i < all->cut->count; i++) {
        const struct resolved *r = &all->points[i];
        const struct theory_point *point = &all->cut->points[i];
        double sliding = sqrt(square(r->across) + square(r->along - rolling));
        double cos_eta = r->across / sliding, sin_eta = (r->along - rolling) / sliding;
        double normal = r->load * normal_per_load, friction = r->load * friction_per_load;
        double rub = s->flank_friction * s->flank_load;
        double on_u = normal * cos_g + friction * cos_eta * sin_g + rub * cos_eta;
        double on_n = friction * cos_eta * cos_g - normal * sin_g + s->flank_load;
        double on_t = (friction + rub) * sin_eta;
        for (int k = 0; k < 3; k++) {
            double force = lips * point->length *
                           (on_u * r->crossing[k] + on_n * r->normal[k] + on_t * point->tangent[k]);
            total[k] += drill && k > 0 ? 0 : force;
            power += force * r->velocity[k] / METRE;
        }
    }
    return (struct theory_loads){sqrt(theory_dot(total, total)), power / (all->spindle * TURN),
                                 power, all->cut->top_chip * feed};
}

struct theory_loads theory_loads(const struct theory_cut *cut, double feed, double spindle)
{
    if (cut->count == 0)
        return (struct theory_loads){0};
    static struct resolved_cut all;
    resolve_cut(&all, cut, spindle);
    return sum_loads(&all, feed);
}

static double over(double load, double limit)
{
    return limit > 0 ? load / limit : 0;
}

double limit_use(const struct tool_settings *settings, struct theory_loads loads)
{
    return greater(
        greater(over(loads.force, settings->max_force), over(loads.power, settings->max_power)),
        greater(over(loads.torque, settings->max_torque), over(loads.chip, settings->max_chip)));
}

double theory_allowed_feed(const struct theory_cut *cut, double spindle, double most)
{
    if (cut->count == 0)
        return most;
    static struct resolved_cut all;
    resolve_cut(&all, cut, spindle);
    double feed = most;
    for (int round = 0; round < 100; round++) {
        double use = limit_use(cut->settings, sum_loads(&all, feed));
        if (fabs(use - 1) < 1e-4 || (use < 1 && round == 0))
            break;
        feed /= pow(use, 1 / (1 - cut->settings->mc));
    }
    return feed;
}
