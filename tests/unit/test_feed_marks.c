// SPDX-License-Identifier: GPL-2.0-or-later
// What may be there keeps an insert's feed marks, and what must be there does not.
#include "unit/stock_bench.h"
#include "unit/suite.h"

#define NOSE 0.8 // mm of radius
#define FEED 1.0 // mm a turn

// Where two neighbouring passes of the nose meet.
static double crest(void)
{
    return NOSE - sqrt(square(NOSE) - square(FEED / 2));
}

// `air` is the unit direction out of the surface at this place.
static void assert_marks(double radius, double z, double air_x, double air_z)
{
    ck_assert(has_stock(BOUND_MAY, radius + air_x * crest() / 3, z + air_z * crest() / 3));
    ck_assert(!has_stock(BOUND_MAY, radius + air_x * crest(), z + air_z * crest()));
    ck_assert(has_stock(BOUND_MUST, radius - air_x * 0.01, z - air_z * 0.01));
    ck_assert(!has_stock(BOUND_MUST, radius + air_x * 0.01, z + air_z * 0.01));
    ck_assert(lathe.stock.in_doubt);
}

START_TEST(they_stand_on_a_diameter_and_on_a_face)
{
    take_bar(40, 0, 50);
    take_tool((struct tool_description){2 * NOSE, 55, 35, .orientation = 2});
    lathe.feed = FEED;
    feed(22, -1, -1, -1);
    feed(18, 2, 18, -20);
    assert_marks(10, -1, 0, 1);
    assert_marks(18, -10, 1, 0);
}

START_TEST(they_stand_in_a_bore)
{
    take_bar(40, 20, 50);
    take_tool((struct tool_description){2 * NOSE, 275, 325, .orientation = 3});
    lathe.feed = FEED;
    feed(12, 2, 12, -20);
    assert_marks(12, -10, -1, 0);
}

START_TEST(a_fine_feed_and_a_blade_leave_none)
{
    take_bar(40, 0, 50);
    take_tool((struct tool_description){2 * NOSE, 85, 25, .orientation = 2});
    lathe.feed = 0.2;
    feed(18, 2, 18, -20);
    take_tool((struct tool_description){.width = 3, .orientation = 2});
    lathe.feed = FEED;
    feed(22, -30, 10, -30);
    ck_assert(!has_stock(BOUND_MAY, 18.001, -10));
    ck_assert(!lathe.stock.in_doubt);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, they_stand_on_a_diameter_and_on_a_face);
    tcase_add_test(tests, they_stand_in_a_bore);
    tcase_add_test(tests, a_fine_feed_and_a_blade_leave_none);
}
