// SPDX-License-Identifier: GPL-2.0-or-later
// cupcut grind: the highest work speed for a cut, or the heaviest cut for a work speed.
#include <stdlib.h>
#include <string.h>

#include "cli/options.h"
#include "cli/results.h"
#include "grind/grind.h"
#include "model/base/units.h"
#include "verbs.h"

#define SCHEME_LIST "external, surface, internal, cup, enveloping or plunge"
#define SHALLOW 0.1 // of the least radius: the deepest cut that the formulas are meant for

static const char *const scheme_names[] = {
    [GRIND_EXTERNAL] = "external", [GRIND_SURFACE] = "surface",       [GRIND_INTERNAL] = "internal",
    [GRIND_CUP] = "cup",           [GRIND_ENVELOPING] = "enveloping", [GRIND_PLUNGE] = "plunge",
};

static int find_scheme(const char *name)
{
    for (int scheme = GRIND_EXTERNAL; scheme <= GRIND_PLUNGE; scheme++)
        if (strcasecmp(name, scheme_names[scheme]) == 0)
            return scheme;
    return 0;
}

static bool check_option(const struct cli_option *option, enum grind_input input, int scheme,
                         double work_speed)
{
    double value = *option->number;
    bool used = grind_uses(scheme, input);
    bool is_cut = input == GRIND_DEPTH || input == GRIND_INFEED;
    if (isnan(value)) {
        if (!used || input == GRIND_WORK_SPEED || (is_cut && !isnan(work_speed)))
            return true;
        cli_error("missing --%s %s (%s)%s", option->name, option->value, option->help,
                  is_cut ? ", or --work-speed to find it" : "");
        return false;
    }
    if (!grind_in_range(input, value)) {
        cli_error("--%s must be above 0 and %s, not %g", option->name,
                  input == GRIND_HALF_ANGLE ? "below 90"
                  : input == GRIND_FRACTION ? "at most 1"
                                            : "below 1e12",
                  value);
        return false;
    }
    if (!used)
        cli_error("warning: --%s plays no part in the %s scheme", option->name,
                  scheme_names[scheme]);
    return true;
}

// Each option is in range by now.
static bool check_together(struct grind grind)
{
    // When the cut is the unknown, any light one will do to check the rest.
    grind.depth = isnan(grind.depth) ? 1e-3 * grind_least_radius(&grind) : grind.depth;
    grind.infeed = isnan(grind.infeed) ? 1 : grind.infeed;
    enum grind_input problem = grind_check(&grind);
    if (problem == GRIND_WHEEL_TOO_LARGE)
        cli_error("the wheel is too large for its bore: --wheel-radius %g must be below "
                  "--work-radius %g",
                  grind.wheel_radius, grind.work_radius);
    else if (problem == GRIND_TOO_DEEP)
        cli_error("--depth %g must be far below the radius, %g; both are in mm", grind.depth,
                  grind_least_radius(&grind));
    else if (problem != GRIND_GOOD)
        cli_error("the limit is out of all range; check the options' units with --help");
    return problem == GRIND_GOOD;
}

static void warn_if_deep(const struct grind *grind, double depth)
{
    if (grind->scheme != GRIND_PLUNGE && depth > SHALLOW * grind_least_radius(grind))
        cli_error("warning: a depth of %g mm is not small beside the radius, as the formula "
                  "assumes",
                  depth);
}

static int answer(const struct grind *grind, double work_speed, bool csv)
{
    bool plunge = grind->scheme == GRIND_PLUNGE;
    double limit = isnan(plunge ? grind->infeed : grind->depth) ? NAN : grind_max_work_speed(grind);
    double cut = isnan(work_speed) ? NAN : grind_max_cut(grind, work_speed);
    if (isinf(cut))
        return cli_error("--work-speed %g is too slow to set any limit", work_speed);
    warn_if_deep(grind, isnan(limit) ? cut : grind->depth);

    const struct result all[] = {
        {"max-work-speed", limit, "m/min"},
        {"max-work-rpm", limit * METRE_PER_MINUTE / (TURN * grind->work_radius) / RPM, "rev/min"},
        {plunge ? "max-infeed" : "max-depth", cut, plunge ? "mm/min" : "mm"},
        {"margin", 1 - work_speed / limit, ""},
    };
    struct result known[sizeof all / sizeof *all];
    int count = 0;
    for (size_t i = 0; i < sizeof all / sizeof *all; i++)
        if (!isnan(all[i].value))
            known[count++] = all[i];
    results_print(stdout, known, count, csv);
    return EXIT_SUCCESS;
}

int verb_grind(int argc, char **argv)
{
    struct grind grind = {0, NAN, NAN, NAN, 1, NAN, NAN, NAN, NAN, NAN};
    double work_speed = NAN;
    bool csv = false;
    // In the order of enum grind_input.
    const struct cli_option options[] = {
        {"half-angle", 0, "DEG", "half the angle of a grain's point", .number = &grind.half_angle},
        {"density", 0, "N", "grains per mm2 of the wheel's face", .number = &grind.density},
        {"protrusion", 0, "MM", "how far grains stand out", .number = &grind.protrusion},
        {"fraction", 0, "X", "how much of that to use; default 1", .number = &grind.fraction},
        {"wheel-speed", 0, "M/S", "the wheel's surface speed", .number = &grind.wheel_speed},
        {"work-radius", 0, "MM", "radius of the work or its bore", .number = &grind.work_radius},
        {"wheel-radius", 0, "MM", "radius of the wheel", .number = &grind.wheel_radius},
        {"depth", 0, "MM", "depth of cut", .number = &grind.depth},
        {"infeed", 0, "MM/MIN", "infeed in plunge grinding", .number = &grind.infeed},
        {"work-speed", 0, "M/MIN", "find the heaviest cut at this speed", .number = &work_speed},
        {"csv", 0, NULL, "print a CSV table", .flag = &csv},
        {0},
    };
    const struct cli_verb verb = {
        "grind",
        "SCHEME",
        "Finds the highest work speed at which toothed work stays clear of the wheel's bond,\n"
        "or the deepest cut or fastest infeed at a given work speed.\n"
        "SCHEME is " SCHEME_LIST ".",
        options,
        1,
        1};
    const char *scheme;
    cli_parse(&verb, argc, argv, &scheme);
    grind.scheme = find_scheme(scheme);
    if (!grind.scheme) {
        cli_error("unknown scheme '%s'; use " SCHEME_LIST, scheme);
        return EXIT_USAGE;
    }
    bool good = true;
    for (enum grind_input input = GRIND_HALF_ANGLE; input <= GRIND_WORK_SPEED; input++)
        good &= check_option(&options[input - GRIND_HALF_ANGLE], input, grind.scheme, work_speed);
    return good && check_together(grind) ? answer(&grind, work_speed, csv) : EXIT_USAGE;
}
