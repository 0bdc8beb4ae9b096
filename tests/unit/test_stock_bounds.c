// SPDX-License-Identifier: GPL-2.0-or-later
// Where the stock cannot know or cannot hold the part, the part must lie between its two bounds.
#include "unit/stock_bench.h"
#include "unit/suite.h"

static bool in_bar(double radius, double z)
{
    return radius < 20 && z < 0 && z > -40;
}

static bool within(double value, double from, double to)
{
    return value > from && value < to;
}

static void assert_bounds_enclose(drawing *part)
{
    assert_holds_all_of(BOUND_MAY, part);
    assert_holds_no_more_than(BOUND_MUST, part);
}

// What the tip has not passed over.
static bool under_the_tip(double radius, double z)
{
    return in_bar(radius, z) && (radius < 18 || z < -20);
}

// A nose of up to 1.2 leaves a fillet in the corner, and the front edge may lean back by 1 in 10.
static bool with_a_fillet(double radius, double z)
{
    return under_the_tip(radius, z) || (in_bar(radius, z) && z < (radius < 19.2 ? -18.8 : -19.8));
}

// An edge with a lead angle of 20 degrees reaches 5.5 past its tip in a cut 2 deep.
static bool left_by_a_long_edge(double radius, double z)
{
    return in_bar(radius, z) && radius < 18 + fmax(-20 - z, 0) * tan(20 * DEGREE);
}

static bool far_from_the_cut(double radius, double z)
{
    return in_bar(radius, z) && (radius < 17.5 || z < -27);
}

static const struct tool_description shapeless[] = {
    {.orientation = 0},
    {.orientation = 2},
    {0.8, .orientation = 2},
    {0.8, .orientation = 3, .side = -1},
    // These cannot be, and count as having no angles.
    {NAN, NAN, NAN, .orientation = 2},
    {0.8, 85, NAN, .orientation = 2},
    {0.8, INFINITY, 25, .orientation = 2},
    {0.8, 1e300, -1e300, .orientation = 2},
    {0.8, 40, 40, .orientation = 2},
    {0.8, 200, 20, .orientation = 2},
    {0.8, 265, 205, .orientation = 2},
    {-3, .orientation = 99},
    {.width = NAN, .drill_diameter = NAN, .orientation = -1},
    {.width = -3, .drill_diameter = -10},
};

START_TEST(a_tool_with_no_angles_parts_the_bounds)
{
    take_bar(40, 0, 40);
    take_tool(shapeless[_i]);
    ck_assert(!lathe.cutter.outline.known);
    feed(18, 2, 18, -20);
    ck_assert(lathe.stock.in_doubt);
    assert_holds_all_of(BOUND_MAY, under_the_tip);
    assert_holds_no_more_than(BOUND_MAY, with_a_fillet);
    assert_holds_no_more_than(BOUND_MUST, left_by_a_long_edge);
    assert_holds_all_of(BOUND_MUST, far_from_the_cut);
}

static bool bored_under_the_tip(double radius, double z)
{
    return in_bar(radius, z) && radius > (z < -20 ? 10 : 12);
}

START_TEST(a_tool_with_no_angles_bores)
{
    take_bar(40, 20, 40);
    take_tool((struct tool_description){.orientation = _i ? 3 : 0});
    feed(12, 2, 12, -20);
    assert_bounds_enclose(bored_under_the_tip);
    ck_assert(!has_stock(BOUND_MAY, 11.9, -18) && !has_stock(BOUND_MUST, 11, -24));
    ck_assert(has_stock(BOUND_MUST, 15, -10));
}

static bool faced(double radius, double z)
{
    return in_bar(radius, z) && z < -1;
}

START_TEST(a_tool_with_no_angles_faces_and_parts_off)
{
    take_bar(40, 0, 40);
    take_tool((struct tool_description){.orientation = _i ? 2 : 0});
    feed(22, -1, -0.5, -1);
    assert_bounds_enclose(faced);
    assert_holds_no_more_than(BOUND_MAY, faced);
    feed(22, -20, 5, -20);
    ck_assert(has_stock(BOUND_MAY, 19, -19) && !has_stock(BOUND_MUST, 19, -17));
    feed(5, -20, 0, -20);
    ck_assert(!has_stock(BOUND_MAY, 10, -10) && !has_stock(BOUND_MUST, 2, -10));
    ck_assert(has_stock(BOUND_MAY, 19, -20.1) && has_stock(BOUND_MUST, 19, -30));
}

static bool with_face_grooves(double radius, double z)
{
    // Seven grooves 1 wide, each deeper than the one before, with walls of 1.5 between.
    int groove = (int)(radius / 2.5);
    return in_bar(radius, z) && !(groove > 0 && radius - 2.5 * groove < 1 && z > -3 - groove);
}

START_TEST(more_rings_than_a_column_holds_err_on_the_safe_side)
{
    take_bar(40, 0, 40);
    take_tool((struct tool_description){.width = 1, .orientation = 7});
    for (int i = 0; i < 7; i++) {
        int groove = 1 + i * (_i + 1) % 7; // in each of six orders
        feed(2.5 * groove + 0.5, 1, 2.5 * groove + 0.5, -3 - groove);
    }
    ck_assert(lathe.stock.in_doubt);
    assert_bounds_enclose(with_face_grooves);
    // Deeper down there are only three grooves, and both bounds have them.
    for (enum stock_bound bound = BOUND_MAY; bound <= BOUND_MUST; bound++)
        for (int groove = 5; groove <= 7; groove++)
            ck_assert(!has_stock(bound, 2.5 * groove + 0.5, -7.5) &&
                      has_stock(bound, 2.5 * groove + 1.5, -7.5));
}

static bool with_fine_grooves(double radius, double z)
{
    return in_bar(radius, z) &&
           !(radius > 18 && within(z, -15.01, -5) && fmod(z + 15.01, 0.4) < 0.2);
}

START_TEST(more_faces_than_a_page_holds_are_still_within_a_pitch)
{
    take_bar(40, 0, 40);
    take_tool((struct tool_description){.width = 0.2});
    for (int groove = 0; groove < 25; groove++)
        feed(21, -15.01 + 0.4 * groove, 18, -15.01 + 0.4 * groove);
    assert_part_is(with_fine_grooves);
}

static void assert_outside_is(double radius, double z)
{
    for (enum stock_bound bound = BOUND_MAY; bound <= BOUND_MUST; bound++)
        if (!has_stock(bound, radius - 0.005, z) || has_stock(bound, radius + 0.005, z))
            ck_abort_msg("the outside at Z%g is not at %g", z, radius);
}

START_TEST(a_bar_of_three_metres_is_cut_all_along)
{
    take_bar(40, 20, 3000);
    lathe.step = 0.2;
    take_tool((struct tool_description){0, 85, 25, .orientation = 2});
    feed(17, 0, 19, -3002);
    for (int i = 0; i < 8108; i++)
        assert_outside_is(17 + 2 * (0.03 + 0.37 * i) / 3002, -0.03 - 0.37 * i);
    ck_assert(!has_stock(BOUND_MAY, 15, -3000.1) && !has_stock(BOUND_MAY, 9.9, -2999));
    take_bar(40, 0, 3000);
    assert_outside_is(20, -1500);
}

START_TEST(beyond_the_last_page_a_cut_clears_nothing_that_may_be_there)
{
    take_bar(40, 0, 0);
    take_tool((struct tool_description){0, 85, 25, .orientation = 2});
    feed(18, -3000, 18, -3200);
    assert_outside_is(18, -3050);
    ck_assert(has_stock(BOUND_MAY, 19, -3150) && has_stock(BOUND_MAY, 19, -3300));
    ck_assert(!has_stock(BOUND_MUST, 19, -3150));
}

START_TEST(a_blank_that_cannot_be_leaves_none_in_force)
{
    static const struct cylinder blanks[] = {
        {40, 0, 40, 40},  {40, 0, 40, 41},       {40, 0, 40, -1}, {40, 0, 40, NAN},
        {NAN, 0, 40, 10}, {40, 0, 40, INFINITY}, {0, 0, 40, 10},  {40, 0, 3001, 0},
        {40, NAN, 40, 0}, {40, 0, NAN, 0}};
    for (size_t i = 0; i < sizeof blanks / sizeof *blanks; i++) {
        take_bar(40, 39.9, 40);
        ck_assert(!stock_take_cylinder(&lathe.stock, blanks[i]));
        ck_assert_int_eq(lathe.stock.source, STOCK_NONE);
    }
}

START_TEST(a_tool_of_absurd_size_is_cut_down_to_a_finite_one)
{
    static const struct tool_description tools[] = {{INFINITY, 85, 25, .orientation = 2},
                                                    {1e300, .orientation = 6},
                                                    {.width = INFINITY},
                                                    {50, .width = 3},
                                                    {.drill_diameter = INFINITY}};
    take_bar(40, 0, 1000);
    take_tool(tools[_i]);
    ck_assert(within(lathe.cutter.reach.to - lathe.cutter.reach.from, 0, 1000));
    feed(18, 2, 18, -2);
    assert_outside_is(20, -900);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_tool_with_no_angles_parts_the_bounds, 0,
                        sizeof shapeless / sizeof *shapeless);
    tcase_add_loop_test(tests, a_tool_with_no_angles_bores, 0, 2);
    tcase_add_loop_test(tests, a_tool_with_no_angles_faces_and_parts_off, 0, 2);
    tcase_add_loop_test(tests, more_rings_than_a_column_holds_err_on_the_safe_side, 0, 6);
    tcase_add_test(tests, more_faces_than_a_page_holds_are_still_within_a_pitch);
    tcase_add_test(tests, a_bar_of_three_metres_is_cut_all_along);
    tcase_add_test(tests, beyond_the_last_page_a_cut_clears_nothing_that_may_be_there);
    tcase_add_test(tests, a_blank_that_cannot_be_leaves_none_in_force);
    tcase_add_loop_test(tests, a_tool_of_absurd_size_is_cut_down_to_a_finite_one, 0, 5);
}
