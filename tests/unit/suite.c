// SPDX-License-Identifier: GPL-2.0-or-later
#include "unit/suite.h"

#include <gsl/gsl_errno.h>
#include <stdlib.h>

int main(int argc, char **argv)
{
    gsl_set_error_handler_off();
    TCase *tests = tcase_create("all");
    tcase_set_timeout(tests, 240); // only to end a hang
    add_tests(tests);
    Suite *suite = suite_create(argc > 0 ? argv[0] : "cupcut");
    suite_add_tcase(suite, tests);

    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_NORMAL);
    int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
