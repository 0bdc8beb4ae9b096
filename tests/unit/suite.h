// SPDX-License-Identifier: GPL-2.0-or-later
// What a Check program defines; suite.c has the main that runs it.
#ifndef CUPCUT_TESTS_SUITE_H
#define CUPCUT_TESTS_SUITE_H

#include <check.h>

void add_tests(TCase *tests);

#endif
