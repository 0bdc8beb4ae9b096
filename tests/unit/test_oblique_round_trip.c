// SPDX-License-Identifier: GPL-2.0-or-later
// The realtime model's force at one point of the edge, as a dynamometer would read it, must lead
// `cupcut oblique` back to that point's normal force, friction, flow angle and split of work.
#include "model/cutting/forces.h"
#include "model/cutting/scheme.h"
#include "oblique/chain.h"
#include "unit/suite.h"

#define SPINDLE 50.0 // radians/s

static const struct {
    int scheme;
    double rake, point, rolling;
} cases[] = {
    {SCHEME_TURNING, 0, 10, 0},  {SCHEME_TURNING, 12, 25, 0.9},  {SCHEME_TURNING, -8, 20, 1.6},
    {SCHEME_SPHERE, 5, 60, 0.5}, {SCHEME_SPHERE, -10, 100, 1.5},
};

static struct cutter make_cup(int scheme, double rake)
{
    struct cutter cup;
    cutter_prepare(&cup, &(struct tool_settings){.scheme = scheme,
                                                 .cutter_diameter = 27,
                                                 .rake = rake,
                                                 .balance_factor = 1,
                                                 .inclination = 25,
                                                 .sphere_diameter = 40,
                                                 .axis_angle = 45,
                                                 .band_outer_diameter = 38,
                                                 .band_inner_diameter = 10,
                                                 .kc = 1700,
                                                 .mc = 0.25,
                                                 .thrust_ratio = 0.5,
                                                 .chip_compression = 2.5});
    return cup;
}

// The dynamometer's axes: along the material's velocity past the edge, sideways, and normal.
static struct oblique_cut measure(const struct cutter *cup, const struct edge_point *point,
                                  double slip, struct vec3 force)
{
    struct vec3 velocity =
        vec3_add(vec3_scale(point->across, point->across_speed), point->along, slip);
    struct vec3 sideways =
        vec3_add(vec3_scale(point->across, slip), point->along, -point->across_speed);
    double speed = vec3_length(velocity);
    return (struct oblique_cut){
        .pz = vec3_dot(force, velocity) / speed,
        .py = vec3_dot(force, sideways) / speed,
        .px = vec3_dot(force, point->normal),
        .inclination = atan2(slip, point->across_speed) / DEGREE,
        .rake = cup->settings.rake,
        .compression = cup->settings.chip_compression,
        .speed = speed * SPINDLE / METRE_PER_MINUTE,
        .widening = 1,
    };
}

START_TEST(oblique_inverts_the_realtime_model)
{
    struct cutter cup = make_cup(cases[_i].scheme, cases[_i].rake);
    struct edge_piece piece = {
        cutter_scheme(&cup)->point(&cup, 30, cases[_i].point * DEGREE * cup.radius), .length = 1};
    edge_piece_load(&cup, &piece, (struct vec2){1, 0}, SPINDLE);
    struct load load = edge_loads(&cup, &piece, 1, cases[_i].rolling).chip;
    double slip = edge_slip(&cup, &piece.point, cases[_i].rolling);
    struct oblique_cut cut = measure(&cup, &piece.point, slip, load.force);
    struct rake_forces rake = rake_forces(&cup, piece.load, angle_of(cut.inclination * DEGREE));
    ck_assert(rake.normal > 100 && fabs(cut.inclination) > 0.5);

    struct oblique back = oblique_solve(&cut);
    ck_assert_ptr_null(back.impossible);
    ck_assert_double_eq_tol(back.normal / rake.normal, 1, 1e-9);
    ck_assert_double_eq_tol(back.friction / rake.friction, 1, 1e-9);
    ck_assert_double_eq_tol(back.flow_angle, cut.inclination, 1e-9);
    ck_assert_double_eq_tol(back.power_rake / (load.friction * SPINDLE / METRE), 1, 1e-9);
    ck_assert_double_eq_tol(back.power_shear / (load.shear * SPINDLE / METRE), 1, 1e-9);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, oblique_inverts_the_realtime_model, 0, sizeof cases / sizeof *cases);
}
