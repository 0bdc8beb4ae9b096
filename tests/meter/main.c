// SPDX-License-Identifier: GPL-2.0-or-later
// Runs jobs with a poor, untaught meter. See docs/meter.md.
#include <stdlib.h>
#include <string.h>

#include "meter/meter_jobs.h"
#include "meter/witness.h"
#include "rig/run.h"

static const char usage[] =
    "Usage: meter_rig poor FIRST LAST    seeded jobs, in the rig's columns\n"
    "       meter_rig learnt FIRST LAST  what the meter learnt and showed in them\n"
    "       meter_rig small FIRST LAST   the same, with a bar that is thinner and shorter\n"
    "       meter_rig large FIRST LAST   or thicker and longer than stated\n";

static int run_poor(int first, int last)
{
    struct rig_job job;
    print_result_header();
    for (int seed = first; seed <= last; seed++) {
        struct lathe *lathe = lathe_new();
        poor_meter_job(seed, BAR_AS_STATED, &job);
        job.stated.stock_quality = QUALITY_EXACT; // so that only the meter costs time
        run_job(lathe, &job, NULL);
        free(lathe);
    }
    return EXIT_SUCCESS;
}

static int run_witnessed(enum bar bar, int first, int last)
{
    struct rig_job job;
    witness_print_header();
    for (int seed = first; seed <= last; seed++) {
        double torque = poor_meter_job(seed, bar, &job);
        witness_job(&job, torque);
    }
    return EXIT_SUCCESS;
}

int main(int argc, char **argv)
{
    static const char *const bars[] = {
        [BAR_AS_STATED] = "learnt", [BAR_SMALL] = "small", [BAR_LARGE] = "large"};
    if (argc == 4 && strcmp(argv[1], "poor") == 0)
        return run_poor(atoi(argv[2]), atoi(argv[3]));
    for (enum bar bar = BAR_AS_STATED; argc == 4 && bar <= BAR_LARGE; bar++)
        if (strcmp(argv[1], bars[bar]) == 0)
            return run_witnessed(bar, atoi(argv[2]), atoi(argv[3]));
    fputs(usage, stderr);
    return EXIT_FAILURE;
}
