// SPDX-License-Identifier: GPL-2.0-or-later
// cupcut calc: one steady cut, worked out without a machine.
#include <stdlib.h>
#include <string.h>

#include "cli/options.h"
#include "cli/results.h"
#include "model/cutting/scheme.h"
#include "settings/read.h"
#include "steady/edge_table.h"
#include "steady/insert_options.h"
#include "verbs.h"

#define MOST_RPM 1e6
#define MOST_LENGTH 1e4 // mm
enum { MOST_RESULTS = 32 };

struct request {
    const char *ini;
    struct steady_job job; // lengths in machine units, until checked
    struct insert_options insert;
    double tool;
    bool edge, csv;
};

static struct request parse(int argc, char **argv)
{
    struct request request = {
        .job = {NAN, NAN, NAN, NAN, NAN}, .insert = {NAN, NAN, NAN}, .tool = NAN};
    struct steady_job *job = &request.job;
    const struct cli_option options[] = {
        {"rpm", 0, "N", "spindle speed, rev/min", .number = &job->spindle_rpm},
        {"feed", 0, "F", "feed a turn", .number = &job->feed},
        {"diameter", 0, "D0", "finished diameter or bore; in facing, where the tip is",
         .number = &job->diameter},
        {"depth", 0, "T", "depth of cut (not for a sphere, a blade or a drill)",
         .number = &job->depth},
        {"cutter-rpm", 0, "N", "the cup's speed; without it, that of free rolling",
         .number = &job->cutter_rpm},
        {"nose-diameter", 0, "D", "an insert's D (default 0.8 mm), or a blade's (default 0)",
         .number = &request.insert.nose_diameter},
        {"front-angle", 0, "I", "an insert's I (default 85; none if D is 3 mm or more)",
         .number = &request.insert.front_angle},
        {"back-angle", 0, "J", "its J (default 25, likewise)",
         .number = &request.insert.back_angle},
        {"tool", 0, "N", "which tool; without it, the first in TOOLS", .number = &request.tool},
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

// The job is in mm.
static bool edge_takes_cut(const struct steady_job *job, const struct cutter *cutter,
                           double mm_per_unit)
{
    if (!steady_fits_bore(cutter, job->diameter, job->depth))
        return !cli_error(
            "a cup of %g does not fit in this bore; --diameter, less --depth, must be "
            "at least that",
            2 * cutter->radius / mm_per_unit);
    if (cutter->outline.body.radial < 0 && 2 * job->depth > job->diameter)
        return !cli_error("--depth reaches past the axis; in this bore it can be %g",
                          job->diameter / 2 / mm_per_unit);
    double deepest = steady_deepest(cutter, job->diameter);
    if (job->depth > deepest)
        return !cli_error("--depth reaches %s; this edge can take %g",
                          cutter_scheme(cutter)->rolls ? "above the cup's centre"
                                                       : "past the end of the insert",
                          deepest / mm_per_unit);
    return true;
}

static bool check_cutter_rpm(double rpm, const struct cutter *cutter)
{
    if (!isnan(rpm) && cutter->outline.count > 0)
        return !cli_error("an insert does not turn; leave out --cutter-rpm");
    if (rpm < 0 || rpm > MOST_RPM)
        return !cli_error("--cutter-rpm must be from 0 to %g, whichever way the cup turns",
                          MOST_RPM);
    return true;
}

// Names every fault at once, and leaves the lengths in mm.
static bool check_job(struct steady_job *job, const struct cutter *cutter, double mm_per_unit)
{
    bool has_diameter = cutter_scheme(cutter)->needs_diameter && cutter->outline.lips != 2;
    bool has_depth = steady_takes_depth(cutter);
    double longest = MOST_LENGTH / mm_per_unit;
    bool good = is_positive("rpm", job->spindle_rpm, MOST_RPM);
    good &= is_positive("feed", job->feed, longest);
    good &= !has_diameter || is_positive("diameter", job->diameter, longest);
    good &= !has_depth || is_positive("depth", job->depth, longest);
    good &= check_cutter_rpm(job->cutter_rpm, cutter);
    job->feed *= mm_per_unit;
    job->diameter = has_diameter ? job->diameter * mm_per_unit : 0;
    job->depth = has_depth ? job->depth * mm_per_unit : 0;
    return good && (!has_depth || edge_takes_cut(job, cutter, mm_per_unit));
}

static const struct tool_settings *choose_tool(const struct setup *setup, double tool)
{
    if (isnan(tool))
        return setup->all_tools ? &setup->others : &setup->tools[0].settings;
    bool whole = tool == floor(tool) && fabs(tool) <= INT32_MAX;
    const struct tool_settings *settings = whole ? setup_find_tool(setup, (int32_t)tool) : NULL;
    if (!settings)
        cli_error("tool %g is not governed: choose one of [CUPCUT]TOOLS", tool);
    return settings;
}

static struct result pin_result(const char *name, const struct outputs *pins)
{
    const struct pin_row *row = output_pins.rows;
    while (strcmp(row->name, name) != 0)
        row++;
    return (struct result){row->name, pin_get(row, pins), row->unit};
}

static int add_pins(struct result *results, const char *const *names, const struct outputs *pins)
{
    int count = 0;
    for (; names[count]; count++)
        results[count] = pin_result(names[count], pins);
    return count;
}

// An insert's results begin with the shape that was taken, since it may be the default.
static int add_shape(struct result *results, const struct insert_options *insert)
{
    const struct result shape[] = {{"nose-diameter", insert->nose_diameter, "mm"},
                                   {"front-angle", insert->front_angle, "deg"},
                                   {"back-angle", insert->back_angle, "deg"}};
    int count = 0;
    for (size_t i = 0; i < sizeof shape / sizeof *shape; i++)
        if (!isnan(shape[i].value))
            results[count++] = shape[i];
    return count;
}

static void print_cut(const struct request *request, const struct cutter *cutter,
                      const struct steady_cut *cut)
{
    static const char *const speeds[] = {"cutter-rpm", "cutter-rpm-ideal", NULL};
    static const char *const slips[] = {"slip", "slip-speed", NULL};
    static const char *const forces[] = {
        "cutting-speed", "chip-thickness",   "removal-rate", "force", "force-axial",
        "force-radial",  "force-tangential", "torque",       NULL};
    static const char *const powers[] = {"power",       "power-shear",     "power-rake",
                                         "power-flank", "specific-energy", NULL};
    bool rolls = cutter_scheme(cutter)->rolls;
    struct result results[MOST_RESULTS];
    int count = add_shape(results, &request->insert);
    if (rolls) {
        count += add_pins(results + count, speeds, &cut->pins);
        results[count++] =
            (struct result){"cutter-rpm-nominal", cut->cutter_rpm_nominal, "rev/min"};
        count += add_pins(results + count, slips, &cut->pins);
    }
    count += add_pins(results + count, forces, &cut->pins);
    if (rolls)
        results[count++] = pin_result("cutter-torque", &cut->pins);
    count += add_pins(results + count, powers, &cut->pins);
    if (cut->allowance.limit != LIMIT_NONE) {
        results[count++] = (struct result){"allowed-feed", cut->allowance.feed, "mm"};
        results[count++] = (struct result){"limit", cut->allowance.limit, ""};
    }
    results_print(stdout, results, count, request->csv);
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

static int print_solved(const struct request *request, const struct cutter *cutter)
{
    struct steady_cut cut;
    if (!steady_solve(cutter, &request->job, &cut))
        return cli_error("the edge cuts nothing here; give a larger --depth or --diameter");
    bool idle = cutter_scheme(cutter)->rolls && cut.pins.cutter_rpm_ideal <= 0;
    if (idle && !cutter_is_driven(cutter))
        return cli_error("the cup will not roll in this cut: change its geometry, or the feed");
    if (idle && isnan(request->job.cutter_rpm))
        return cli_error(
            "this driven cup has no speed of its own; give its motor's as --cutter-rpm");
    if (request->edge)
        edge_table_print(stdout, cutter, &request->job, &cut, request->csv);
    else
        print_cut(request, cutter, &cut);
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
    struct cutter cutter;
    cutter_prepare(&cutter, settings);
    if (!insert_options_apply(&request.insert, &cutter, setup.mm_per_unit) ||
        !check_job(&request.job, &cutter, setup.mm_per_unit))
        return EXIT_USAGE;
    return (scheme_of(settings)->has_forces ? print_solved : print_generating)(&request, &cutter);
}
