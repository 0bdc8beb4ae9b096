// SPDX-License-Identifier: GPL-2.0-or-later
// The rig: the model against the plant, faster than real time. See docs/proof.md.
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "rig/path.h"
#include "rig/run.h"
#include "rig/show.h"

enum { FIRST_ENDURANCE_SEED = 1001, COST_ROUNDS = 5 };
#define HOUR 3600.0 // s

static const char usage[] =
    "Usage: rig named                 the standard job and its variants\n"
    "       rig random FIRST LAST     seeded jobs\n"
    "       rig untaught FIRST LAST   the same, with the meter's idle load and lag not stated\n"
    "       rig fault FIRST LAST      seeded jobs with a mishap\n"
    "       rig unmetered FIRST LAST  the same, by the model alone\n"
    "       rig rough FIRST LAST      seeded jobs on a bar that is off size, with a poor meter\n"
    "       rig encoded FIRST LAST    the same, with only the cup's encoder\n"
    "       rig highspot FIRST LAST   the same on a round bar as large as its high spot\n"
    "       rig seized FIRST LAST     such jobs with a cup that seizes\n"
    "       rig named-parts           jobs with several tools, and a steady cut by each kind\n"
    "       rig part FIRST LAST       seeded whole parts of two to five tools\n"
    "       rig ideal FIRST LAST      the same at the bound's own feed, without the model\n"
    "       rig contours              paths that turn into the stock, or raise F in it\n"
    "       rig contour FIRST LAST    the same kinds, seeded\n"
    "       rig bound INI PATH.txt    the bound of a sampled path; see tests/rig/path.h\n"
    "       rig endure HOURS          seeded jobs on one state, and the standard job every hour\n"
    "       rig cost                  the standard job, in turn with ten times its blank\n"
    "       rig job NAME [DUMP.csv]   one job, such as hard-band, random-7 or part-12\n"
    "       rig show NAME             its settings, blank and program\n"
    "With --no-path or --wrong-path before the rest, the watcher has not read the program, or has\n"
    "read one that differs. With --exact or --rough, the setup gives that STOCK_QUALITY.\n"
    "Each job is a row of CSV; tests/rig/result.h describes the columns.\n";

typedef void draw_function(int seed, struct rig_job *job);

static draw_function *find_family(const char *name)
{
    static const struct {
        const char *name;
        draw_function *draw;
    } families[] = {
        {"random", random_job},      {"untaught", untaught_job},     {"fault", mishap_job},
        {"part", random_part},       {"ideal", ideal_part},          {"unmetered", unmetered_job},
        {"rough", rough_job},        {"encoded", rough_encoder_job}, {"seized", rough_seizure_job},
        {"highspot", high_spot_job}, {"contour", random_contour}};
    for (size_t i = 0; i < sizeof families / sizeof *families; i++)
        if (strcmp(name, families[i].name) == 0)
            return families[i].draw;
    return NULL;
}

static bool find_job(const char *name, struct rig_job *job)
{
    char family[16];
    int seed = 0;
    if (sscanf(name, "%15[a-z]-%d", family, &seed) != 2 || seed < 0 || !find_family(family))
        return named_job(name, job);
    find_family(family)(seed, job);
    return true;
}

static enum reading reading = READING_TRUE;

static enum stock_quality quality = QUALITY_UNKNOWN;

static bool take_option(const char *word)
{
    if (strcmp(word, "--no-path") == 0)
        reading = READING_NONE;
    else if (strcmp(word, "--wrong-path") == 0)
        reading = READING_WRONG;
    else if (strcmp(word, "--exact") == 0)
        quality = QUALITY_EXACT;
    else if (strcmp(word, "--rough") == 0)
        quality = QUALITY_ROUGH;
    else
        return false;
    return true;
}

static void run_afresh(struct rig_job *job, bool timed, FILE *dump)
{
    job->reading = reading;
    job->stated.stock_quality = quality;
    struct lathe *lathe = lathe_new();
    lathe->timed = timed;
    run_job(lathe, job, dump);
    free(lathe);
}

static int run_named(bool (*job_at)(int index, struct rig_job *job))
{
    struct rig_job job;
    print_result_header();
    for (int i = 0; job_at(i, &job); i++)
        run_afresh(&job, false, NULL);
    return EXIT_SUCCESS;
}

static int run_seeds(draw_function *draw, const char *first, const char *last)
{
    struct rig_job job;
    print_result_header();
    for (int seed = abs(atoi(first)); seed <= atoi(last); seed++) {
        draw(seed, &job);
        run_afresh(&job, false, NULL);
    }
    return EXIT_SUCCESS;
}

// The standard job's rows show any drift. Each is followed by one named "fresh", on a new state,
// so that the two costs are measured under the same load on the computer.
static int endure(double hours)
{
    struct lathe *lathe = lathe_new();
    struct rig_job job;
    double seconds = 0;
    int seed = FIRST_ENDURANCE_SEED;
    print_result_header();
    for (int hour = 0; hour < hours + 1;) {
        lathe->timed = seconds >= fmin(hour, hours) * HOUR;
        if (lathe->timed)
            named_job("standard", &job);
        else
            random_job(seed++, &job);
        seconds += run_job(lathe, &job, NULL).lathe_seconds;
        stop_lathe(lathe);
        if (lathe->timed) {
            snprintf(job.name, sizeof job.name, "fresh");
            run_afresh(&job, true, NULL);
            hour++;
        }
    }
    free(lathe);
    return EXIT_SUCCESS;
}

static int compare_costs(void)
{
    struct rig_job job;
    print_result_header();
    for (int i = 0; i < 2 * COST_ROUNDS; i++) {
        named_job(i % 2 ? "ten-times" : "standard", &job);
        run_afresh(&job, true, NULL);
    }
    return EXIT_SUCCESS;
}

static int run_one(struct rig_job *job, const char *dump_path)
{
    FILE *dump = dump_path ? fopen(dump_path, "w") : NULL;
    if (dump_path && !dump) {
        perror(dump_path);
        return EXIT_FAILURE;
    }
    print_result_header();
    run_afresh(job, true, dump);
    return dump && fclose(dump) != 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}

int main(int argc, char **argv)
{
    for (; argc > 1 && take_option(argv[1]); argc--)
        argv++;
    const char *verb = argc > 1 ? argv[1] : "";
    struct rig_job job;
    if (argc == 2 && strcmp(verb, "named") == 0)
        return run_named(named_job_at);
    if (argc == 2 && strcmp(verb, "named-parts") == 0)
        return run_named(named_part_at);
    if (argc == 2 && strcmp(verb, "contours") == 0)
        return run_named(named_contour_at);
    if (argc == 4 && strcmp(verb, "bound") == 0)
        return print_path_bound(argv[2], argv[3]);
    if (argc == 4 && find_family(verb))
        return run_seeds(find_family(verb), argv[2], argv[3]);
    if (argc == 3 && strcmp(verb, "endure") == 0)
        return endure(atof(argv[2]));
    if (argc == 2 && strcmp(verb, "cost") == 0)
        return compare_costs();
    if ((argc == 3 || argc == 4) && strcmp(verb, "job") == 0 && find_job(argv[2], &job))
        return run_one(&job, argv[3]);
    if (argc == 3 && strcmp(verb, "show") == 0 && find_job(argv[2], &job))
        return show_job(&job);
    fputs(usage, stderr);
    return EXIT_FAILURE;
}
