// SPDX-License-Identifier: GPL-2.0-or-later
// What each kind of tool leaves of the model's stock, against drawings from plain geometry.
#include "unit/stock_bench.h"
#include "unit/suite.h"

static bool in_bar(double radius, double z)
{
    return radius < 20 && z < 0 && z > -40;
}

static bool in_tube(double radius, double z)
{
    return in_bar(radius, z) && radius > 10;
}

static bool within(double value, double from, double to)
{
    return value > from && value < to;
}

// A pass `depth` into the surface by a nose of 0.8 between edges at 85 and 25 degrees, `short_of`
// the place where the controlled point stops. The edge touches the nose at 5 degrees.
static bool is_cut_by_insert(double depth, double short_of)
{
    double up = depth - 0.8, back = short_of - 0.8; // from the nose's centre
    double lean = 5 * DEGREE;
    if (up > back * -tan(lean) && up > 0)
        return back * cos(lean) - up * sin(lean) > -0.8;
    return depth > 0 && (back > 0 || hypot(up, back) < 0.8);
}

static bool turned(double radius, double z)
{
    return in_bar(radius, z) && !is_cut_by_insert(radius - 17, z + 25);
}

static bool turned_backwards(double radius, double z)
{
    return turned(radius, -40 - z);
}

static bool bored(double radius, double z)
{
    return in_tube(radius, z) && !is_cut_by_insert(13 - radius, z + 25);
}

// The same tools at +X, and as the table has them at -X.
static const struct tool_description right_hand[] = {{1.6, 85, 25, .orientation = 2},
                                                     {1.6, 275, 335, .orientation = 3, .side = -1},
                                                     {1.6, -25, -85, .orientation = 3, .side = -1}};
static const struct tool_description left_hand[] = {{1.6, 95, 155, .orientation = 1},
                                                    {1.6, 265, 205, .orientation = 4, .side = -1}};
static const struct tool_description boring_bar[] = {{1.6, 275, 335, .orientation = 3},
                                                     {1.6, 85, 25, .orientation = 2, .side = -1}};

START_TEST(an_uncut_blank_has_its_bore)
{
    take_bar(40, 20, 40);
    assert_part_is(in_tube);
}

START_TEST(an_insert_turns_up_to_a_shoulder)
{
    take_bar(40, 0, 40);
    take_tool(right_hand[_i]);
    feed(17, 2, 17, -25);
    assert_part_is(turned);
}

START_TEST(a_left_hand_insert_turns_towards_the_tailstock)
{
    take_bar(40, 0, 40);
    take_tool(left_hand[_i]);
    feed(17, -42, 17, -15);
    assert_part_is(turned_backwards);
}

START_TEST(a_boring_bar_opens_the_bore)
{
    take_bar(40, 20, 40);
    take_tool(boring_bar[_i]);
    feed(13, 2, 13, -25);
    assert_part_is(bored);
}

static bool faced(double radius, double z)
{
    return in_bar(radius, z) && z < -1.23;
}

START_TEST(a_face_is_taken_to_the_axis_and_past_it)
{
    take_bar(40, 0, 40);
    if (_i < 2)
        take_tool(right_hand[_i]);
    else
        take_cup(SCHEME_FACING, 30, 22);
    feed(40, -1.23, -1, -1.23);
    assert_part_is(faced);
}

// A cup of 30, inclined by 22 degrees, whose tip has gone to Z-10. `way` is 1 outside, -1 in a
// bore.
static double radius_left_by_cup(double tip_radius, double way, double z)
{
    double aside = fmax(-10 - z, 0) / cos(22 * DEGREE);
    if (aside >= 15)
        return way > 0 ? INFINITY : 0;
    return hypot(tip_radius + way * (15 - sqrt(225 - aside * aside)), aside * sin(22 * DEGREE));
}

static bool cut_by_cups(double radius, double z)
{
    return z < 0 && z > -40 &&
           within(radius, fmax(radius_left_by_cup(21, -1, z), 19),
                  fmin(radius_left_by_cup(23, 1, z), 25));
}

START_TEST(cups_turn_and_bore_a_tube)
{
    take_bar(50, 38, 40);
    take_cup(SCHEME_TURNING, 30, _i ? -22 : 22);
    feed(23, 15, 23, -10);
    take_cup(SCHEME_BORING, 30, _i ? -22 : 22);
    feed(21, 15, 21, -10);
    assert_part_is(cut_by_cups);
}

static bool grooved(double radius, double z)
{
    bool outside =
        radius > 17 && (within(z, -10.02, -7.02) || within(z, -18, -15) || within(z, -26.5, -23.5));
    bool in_bore = radius < 13 && (within(z, -10.02, -7.02) || within(z, -33, -30));
    bool in_face = z > -9 && within(radius, 14, 16);
    return in_tube(radius, z) && !outside && !in_bore && !in_face;
}

START_TEST(blades_groove_the_outside_the_bore_and_the_face)
{
    static const struct {
        int orientation[2]; // at +X and at -X
        double from, to, z;
    } grooves[] = {{{2, 3}, 21, 17, -10.02},
                   {{1, 4}, 21, 17, -15},
                   {{6, 8}, 21, 17, -25},
                   {{3, 2}, 9, 13, -10.02},
                   {{4, 1}, 9, 13, -30}};
    take_bar(40, 20, 40);
    for (size_t i = 0; i < sizeof grooves / sizeof *grooves; i++) {
        take_tool((struct tool_description){
            .width = 3, .orientation = grooves[i].orientation[_i], .side = _i ? -1 : 1});
        feed(grooves[i].from, grooves[i].z, grooves[i].to, grooves[i].z);
    }
    take_tool((struct tool_description){.width = 2, .orientation = 7, .side = _i ? -1 : 1});
    feed(15, 1, 15, -9);
    assert_part_is(grooved);
}

// A pointed tool of 30 degrees goes straight in at a slant, so that material overhangs it: in the
// outside, the bore and the face. `angle` is that of its middle, from +Z towards +X.
static const struct {
    double radius, z, angle;
} undercuts[] = {{17, -19, 45}, {13, -29, 315}, {17, -3, 330}};

static bool undercut(double radius, double z)
{
    for (int i = 0; i < 3; i++) {
        double seen = atan2(radius - undercuts[i].radius, z - undercuts[i].z) / DEGREE;
        if (fabs(remainder(seen - undercuts[i].angle, 360)) < 15)
            return false;
    }
    return in_tube(radius, z);
}

START_TEST(undercuts_leave_what_overhangs_them)
{
    take_bar(40, 20, 40);
    for (int i = 0; i < 3; i++) {
        double radius = undercuts[i].radius, z = undercuts[i].z, angle = undercuts[i].angle;
        take_tool((struct tool_description){0, angle - 15, angle + 15, .orientation = 9});
        feed(radius + 6 * sin(angle * DEGREE), z + 6 * cos(angle * DEGREE), radius, z);
    }
    assert_part_is(undercut);
}

static bool drilled(double radius, double z)
{
    return in_bar(radius, z) && !(radius < 6 && z > -30 + radius / tan(59 * DEGREE)) &&
           !(radius < 9 && z > -12 + radius / tan(59 * DEGREE));
}

START_TEST(drills_leave_holes_with_their_points)
{
    take_bar(40, 0, 40);
    take_tool((struct tool_description){.drill_diameter = 12, .side = _i ? -1 : 1});
    feed(0, 2, 0, -17);
    feed(0, -16, 0, -30);
    take_tool((struct tool_description){.drill_diameter = 18, .side = _i ? -1 : 1});
    feed(0, 2, 0, -12);
    assert_part_is(drilled);
}

static double bore; // mm of radius

static bool nearly_parted(double radius, double z)
{
    return in_bar(radius, z) && radius >= bore && !(radius > bore + 2 && within(z, -20.02, -17.02));
}

static bool parted(double radius, double z)
{
    return in_bar(radius, z) && radius >= bore && z < -20.02;
}

START_TEST(parting_off_drops_all_at_plus_z)
{
    bore = _i ? 10 : 0;
    take_bar(40, 2 * bore, 40);
    take_tool((struct tool_description){.width = 3});
    feed(21, -20.02, bore + 2, -20.02);
    assert_part_is(nearly_parted);
    feed(bore + 2, -20.02, _i ? 9.5 : 0, -20.02);
    assert_part_is(parted);
}

static bool tapered(double radius, double z)
{
    // The centre of a round insert of 10 runs on the line radius = 20 - z / 4.
    return in_bar(radius, z) && (20 - z / 4 - radius) * cos(atan(0.25)) > 5;
}

START_TEST(a_round_insert_leaves_a_taper_tangent_to_it)
{
    take_bar(40, 0, 40);
    take_tool((struct tool_description){10, .orientation = 6});
    feed(13, 8, 23, -32);
    assert_part_is(tapered);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, an_uncut_blank_has_its_bore);
    tcase_add_loop_test(tests, an_insert_turns_up_to_a_shoulder, 0, 3);
    tcase_add_loop_test(tests, a_left_hand_insert_turns_towards_the_tailstock, 0, 2);
    tcase_add_loop_test(tests, a_boring_bar_opens_the_bore, 0, 2);
    tcase_add_loop_test(tests, a_face_is_taken_to_the_axis_and_past_it, 0, 3);
    tcase_add_loop_test(tests, cups_turn_and_bore_a_tube, 0, 2);
    tcase_add_loop_test(tests, blades_groove_the_outside_the_bore_and_the_face, 0, 2);
    tcase_add_test(tests, undercuts_leave_what_overhangs_them);
    tcase_add_loop_test(tests, drills_leave_holes_with_their_points, 0, 2);
    tcase_add_loop_test(tests, parting_off_drops_all_at_plus_z, 0, 2);
    tcase_add_test(tests, a_round_insert_leaves_a_taper_tangent_to_it);
}
