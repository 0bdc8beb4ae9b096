// SPDX-License-Identifier: GPL-2.0-or-later
// Stored counts meet those that the module has made meanwhile, in every order.
#include "model/monitor/edge_records.h"
#include "model/monitor/edge_split.h"
#include "unit/suite.h"
#include "wear/tool_counts.h"

static struct edge_records all;
static const struct edge_counts stored = {.tool = 3,
                                          .edge = 5,
                                          .minutes = 10,
                                          .new_load = 500,
                                          .flank_wear = 50,
                                          .new_run_down = 16,
                                          .run_down = 20};

static struct edge_record *take(int32_t tool)
{
    return &all.records[edge_records_take(&all, tool)];
}

START_TEST(they_are_added_once)
{
    take(3)->counts.minutes = 1;
    edge_records_restore(&all, &stored);
    edge_records_restore(&all, &stored);
    ck_assert_double_eq(take(3)->counts.minutes, 11);
    ck_assert_double_eq(edge_counts_wear(&take(3)->counts), 0.1);
    ck_assert_double_eq_tol(edge_split_shown(&take(3)->wear).flank, 45, 5.1);
}
END_TEST

START_TEST(an_edge_that_was_changed_before_they_came_stays_new)
{
    edge_record_renew(take(3));
    edge_records_restore(&all, &stored);
    const struct edge_counts *counts = &take(3)->counts;
    ck_assert(counts->minutes == 0 && counts->flank_wear == 0 && counts->edge > stored.edge);
    ck_assert_double_eq(bearing_drag_ratio(counts), 1.25);
}
END_TEST

START_TEST(a_tool_gives_way_only_to_one_that_is_taken)
{
    edge_records_restore(&all, &stored);
    for (int tool = 100; tool < 100 + EDGE_RECORDS - 1; tool++)
        take(tool)->counts.minutes = tool;
    edge_records_restore(&all, &(struct edge_counts){.tool = 7, .minutes = 2});
    ck_assert_double_eq(take(3)->counts.minutes, 10);
    ck_assert(take(7)->state == RECORD_PARTIAL && take(7)->counts.minutes == 0);
    ck_assert(take(3)->counts.minutes == 10 && take(101)->counts.minutes == 101);
    ck_assert(take(100)->counts.minutes == 0);
}
END_TEST

START_TEST(the_trend_spans_a_long_life_evenly)
{
    struct tool_counts tool = {0};
    for (int second = 1; second <= 36000; second++)
        tool_counts_update(&tool, &(struct edge_counts){.minutes = second / 60.0});
    ck_assert_int_eq(tool.point_count, TREND_POINTS);
    ck_assert(tool.points[0].minutes < 1 && tool.points[TREND_POINTS - 1].minutes > 580);
    for (int i = 1; i < TREND_POINTS; i++)
        ck_assert_double_lt(tool.points[i].minutes - tool.points[i - 1].minutes, 30);
}
END_TEST

static void forget_all(void)
{
    all = (struct edge_records){0};
}

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, forget_all, NULL);
    tcase_add_test(tests, they_are_added_once);
    tcase_add_test(tests, an_edge_that_was_changed_before_they_came_stays_new);
    tcase_add_test(tests, a_tool_gives_way_only_to_one_that_is_taken);
    tcase_add_test(tests, the_trend_spans_a_long_life_evenly);
}
