// SPDX-License-Identifier: GPL-2.0-or-later
// The model's own logarithm and exponential, against libm's.
#include "model/base/fast_math.h"
#include "unit/suite.h"

START_TEST(both_agree_with_libm)
{
    for (int i = -5000; i <= 5000; i++) {
        double exponent = i * 0.137;
        double value = exp(exponent);
        ck_assert_double_eq_tol(exponential(exponent) / value, 1, 2e-13);
        ck_assert_double_eq_tol(logarithm(value), log(value), 2e-13);
    }
}
END_TEST

START_TEST(both_stay_finite)
{
    static const double wild[] = {0, -1, 5e-324, 1e308, -1e308, INFINITY, -INFINITY, NAN};
    for (size_t i = 0; i < sizeof wild / sizeof *wild; i++)
        ck_assert(isfinite(logarithm(wild[i])) && isnormal(exponential(wild[i])));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, both_agree_with_libm);
    tcase_add_test(tests, both_stay_finite);
}
