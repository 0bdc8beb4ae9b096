// SPDX-License-Identifier: GPL-2.0-or-later
// Only the ratios of the candidates' odds may bear on the cut that is feared.
#include "model/monitor/bar_verdict.h"
#include "unit/suite.h"

enum { THICK = STATED_SIZE + 4 };

// One row, in which a thick bar has this chance, and only it is in the cut. The odds added up to 1
// in the sweep before, and add up to `factor` now.
static double feared_chip(float chance, float factor)
{
    struct bar_row row = {.total = factor};
    row.odds[THICK] = factor * chance;
    row.odds[0] = factor * (1 - chance);
    struct row_findings found = {.total_before = 1, .stated_from = 1, .stated_to = 0};
    struct cut_shares ahead = {0};
    ahead.chip[THICK] = 1;
    struct bar_tally tally = bar_tally_begin(&(struct bar_verdict){.odds = 1}, false);
    bar_tally_add(&tally, &row, &found, &ahead);
    return bar_tally_conclude(&tally, &(struct demand){.chip = 1}).feared.chip;
}

START_TEST(a_reading_that_fits_no_bar_does_not_end_the_hold)
{
    const float factors[] = {1, 1e-2F, 1e-4F, 1e-8F};
    ck_assert_double_eq_tol(feared_chip(0.01F, factors[_i]), pow(0.01, 1.0 / 64), 1e-3);
}
END_TEST

START_TEST(a_bar_that_has_been_ruled_out_is_not_feared)
{
    ck_assert_double_eq(feared_chip(1e-6F, 1), 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_reading_that_fits_no_bar_does_not_end_the_hold, 0, 4);
    tcase_add_test(tests, a_bar_that_has_been_ruled_out_is_not_feared);
}
