// SPDX-License-Identifier: GPL-2.0-or-later
// cupcut calc: one steady cut, worked out without a machine.
#include <stdlib.h>
#include <string.h>

#include "cli/options.h"
#include "cli/results.h"
#include "settings/read.h"
#include "steady/edge_table.h"
#include "verbs.h"

#define MOST_RPM 1e6
#define MOST_LENGTH 1e4 // mm

struct request {
    const char *ini;
    struct steady_job job; // lengths in machine units, until checked
    double tool;
    bool edge, csv;
};

static struct request parse(int argc, char **argv)
{
    struct request request = {.job = {NAN, NAN, NAN, NAN, NAN}, .tool = NAN};
    struct steady_job *job = &request.job;
    const struct cli_option options[] = {
        {"rpm", 0, "N", "spindle speed, rev/min", .number = &job->spindle_rpm},
        {"feed", 0, "F", "feed a turn", .number = &job->feed},
        {"diameter", 0, "D0", "finished diameter (not for a sphere)", .number = &job->diameter},
        {"depth", 0, "T", "depth of cut (turning)", .number = &job->depth},
        {"cutter-rpm", 0, "N", "the cup's speed; without it, free rolling",
         .number = &job->cutter_rpm},
        {"tool", 0, "N", "which cup; without it, the first in TOOLS", .number = &request.tool},
        {"edge", .help = "print a table along the edge instead", .flag = &request.edge},
        {"csv", .help = "print CSV", .flag = &request.csv},
        {0},
    };
    const struct cli_verb verb = {
        "calc",
        "[INI] --rpm N --feed F",
        "Works out speeds, chip, forces and work for one steady cut. Lengths are given in the\n"
        "machine's units; results are metric. INI defaults to $INI_FILE_NAME.",
        options,
        0,
        1};
    cli_parse(&verb, argc, argv, &request.ini);
    return request;
}

static bool is_positive(const char *name, double value, double most)
{
    if (isnan(value))
        cli_error("--%s is missing", name);
    else if (value < 1e-9 || value > most)
        cli_error("--%s must be above 0 and at most %g, not %g", name, most, value);
    return value >= 1e-9 && value <= most;
}

// Names every fault at once, and leaves the lengths in mm.
static bool check_job(struct steady_job *job, const struct cutter *cup, double mm_per_unit)
{
    enum scheme scheme = cup->settings.scheme;
    double longest = MOST_LENGTH / mm_per_unit;
    bool good = is_positive("rpm", job->spindle_rpm, MOST_RPM);
    good &= is_positive("feed", job->feed, longest);
    good &= scheme == SCHEME_SPHERE || is_positive("diameter", job->diameter, longest);
    good &= scheme != SCHEME_TURNING || is_positive("depth", job->depth, longest);
    if (job->cutter_rpm < 0 || job->cutter_rpm > MOST_RPM)
        good =
            !cli_error("--cutter-rpm must be from 0 to %g, whichever way the cup turns", MOST_RPM);
    job->feed *= mm_per_unit;
    job->diameter = scheme == SCHEME_SPHERE ? 0 : job->diameter * mm_per_unit;
    job->depth = scheme == SCHEME_TURNING ? job->depth * mm_per_unit : 0;
    if (good && scheme == SCHEME_TURNING && job->depth > steady_deepest(cup, job->diameter))
        good = !cli_error("--depth reaches above the cup's centre; this edge can take %g",
                          steady_deepest(cup, job->diameter) / mm_per_unit);
    return good;
}

static const struct tool_settings *choose_tool(const struct setup *setup, double tool)
{
    if (isnan(tool))
        return setup->all_tools ? &setup->others : &setup->tools[0].settings;
    bool whole = tool == floor(tool) && fabs(tool) <= INT32_MAX;
    const struct tool_settings *settings = whole ? setup_find_tool(setup, (int32_t)tool) : NULL;
    if (!settings)
        cli_error("tool %g is not a cup: choose one of [CUPCUT]TOOLS", tool);
    return settings;
}

static struct result pin_result(const char *name, const struct outputs *pins)
{
    const struct pin_row *row = output_pins.rows;
    while (strcmp(row->name, name) != 0)
        row++;
    return (struct result){row->name, pin_get(row, pins), row->unit};
}

static void print_cut(const struct steady_cut *cut, bool csv)
{
    static const char *const pins[] = {
        "cutter-rpm",       "cutter-rpm-ideal", "slip",           "slip-speed",  "cutting-speed",
        "chip-thickness",   "removal-rate",     "force",          "force-axial", "force-radial",
        "force-tangential", "torque",           "cutter-torque",  "power",       "power-shear",
        "power-rake",       "power-flank",      "specific-energy"};
    enum { PINS = sizeof pins / sizeof *pins };
    struct result results[PINS + 3];
    int count = 0;
    for (int i = 0; i < PINS; i++) {
        results[count++] = pin_result(pins[i], &cut->pins);
        if (i == 1)
            results[count++] =
                (struct result){"cutter-rpm-nominal", cut->cutter_rpm_nominal, "rev/min"};
    }
    if (cut->allowance.limit != LIMIT_NONE) {
        results[count++] = (struct result){"allowed-feed", cut->allowance.feed, "mm"};
        results[count++] = (struct result){"limit", cut->allowance.limit, ""};
    }
    results_print(stdout, results, count, csv);
}

static int print_generating(const struct request *request, const struct cutter *cup)
{
    const struct steady_job *job = &request->job;
    if (request->edge)
        return cli_error("a generating cutter's edge comes from 'cupcut profile'");
    const struct result results[] = {
        {"cutter-rpm-ideal", job->spindle_rpm * job->feed / (TURN * cup->settings.pitch_radius),
         "rev/min"},
        {"cutting-speed", M_PI * job->diameter * job->spindle_rpm / METRE, "m/min"},
    };
    results_print(stdout, results, 2, request->csv);
    return EXIT_SUCCESS;
}

int verb_calc(int argc, char **argv)
{
    struct request request = parse(argc, argv);
    static struct setup setup;
    if (!setup_read(request.ini, &setup))
        return EXIT_FAILURE;
    const struct tool_settings *settings = choose_tool(&setup, request.tool);
    if (!settings)
        return EXIT_FAILURE;
    struct cutter cup;
    cutter_prepare(&cup, settings);
    if (!check_job(&request.job, &cup, setup.mm_per_unit))
        return EXIT_USAGE;
    if (settings->scheme == SCHEME_GENERATING)
        return print_generating(&request, &cup);

    struct steady_cut cut;
    if (!steady_solve(&cup, &request.job, &cut))
        return cli_error("out of memory");
    if (cut.pins.cutter_rpm_ideal <= 0)
        return cli_error("the cup will not roll in this cut: change its geometry, or the feed");
    if (request.edge)
        edge_table_print(stdout, &cup, &request.job, &cut, request.csv);
    else
        print_cut(&cut, request.csv);
    return EXIT_SUCCESS;
}
