// SPDX-License-Identifier: GPL-2.0-or-later
// cupcut profile: the edge of the cup cutter that generates a part's contour.
#include <stdlib.h>
#include <string.h>

#include "cli/options.h"
#include "cli/results.h"
#include "cli/whole_file.h"
#include "profile/export.h"
#include "verbs.h"

#define LARGEST 1e5        // mm
#define NOTABLE_BULGE 0.02 // mm

struct request {
    const char *path, *output;
    struct job job;
    double rake; // degrees
    struct contour_hints hints;
};

// An option that was not given passes.
static bool within(const char *name, double value, double low, double high)
{
    if (!(value < low || value > high))
        return true;
    cli_error("--%s must be from %g to %g, not %g", name, low, high, value);
    return false;
}

static bool unless(bool wrong, const char *message)
{
    if (wrong)
        cli_error("%s", message);
    return !wrong;
}

static bool check(const struct request *request)
{
    const struct mounting *mounting = &request->job.mounting;
    const char *output = request->output;
    bool good = unless(isnan(mounting->pitch_radius),
                       "missing --pitch-radius MM: the radius of the cutter's circle that rolls");
    good &= unless(isnan(mounting->pitch_line),
                   "missing --pitch-line MM: from the part's axis to the line that it rolls on");
    good &= within("pitch-radius", mounting->pitch_radius, 0.01, LARGEST);
    good &= within("pitch-line", mounting->pitch_line, 0.01, LARGEST);
    good &= within("height", mounting->height, -LARGEST, LARGEST);
    good &= within("rake", request->rake, -60, 60);
    good &= within("rake-radius", mounting->rake_radius, 0.01, LARGEST);
    good &= within("tolerance", request->job.tolerance, 0.001, LARGEST);
    good &= within("scatter", request->hints.scatter, 0, 1);
    good &= within("corner-angle", request->hints.corner_angle, 0, 180);
    good &= unless(!isnan(mounting->height) && !isnan(request->rake),
                   "give --height for a flat rake face or --rake for a conical one, not both");
    good &= unless(!isnan(mounting->rake_radius) && isnan(request->rake),
                   "--rake-radius belongs to a conical face; give --rake too");
    good &= unless(same_file(request->path, output), "-o would replace the part; use another name");
    good &= unless(output && strchr(basename(output), '.') && !has_extension(output, ".csv") &&
                       !has_extension(output, ".dxf") && !has_extension(output, ".svg"),
                   "-o takes a name that ends in .csv, .dxf or .svg");
    return good;
}

static void parse(int argc, char **argv, struct request *request)
{
    struct mounting *mounting = &request->job.mounting;
    const struct cli_option options[] = {
        {"pitch-radius", 0, "MM", "radius of the cutter's pitch circle",
         .number = &mounting->pitch_radius},
        {"pitch-line", 0, "MM", "from the part's axis to the line it rolls on",
         .number = &mounting->pitch_line},
        {"height", 0, "MM", "a flat rake face this far off centre; default 0",
         .number = &mounting->height},
        {"rake", 0, "DEG", "or a conical rake face", .number = &request->rake},
        {"rake-radius", 0, "MM", "where that cone is at centre height",
         .number = &mounting->rake_radius},
        {"tolerance", 0, "MM", "accept any cutter that rolls back this closely",
         .number = &request->job.tolerance},
        {"scatter", 0, "MM", "how far rows may be off; default: from the rows",
         .number = &request->hints.scatter},
        {"corner-angle", 0, "DEG", "larger bends are corners; default: from the rows",
         .number = &request->hints.corner_angle},
        {"output", 'o', "FILE", "write a .csv, .dxf or .svg", .text = &request->output},
        {0},
    };
    const struct cli_verb verb = {
        "profile",
        "PART.csv",
        "Finds the edge of the cup cutter that generates a contour (columns z, diameter), and\n"
        "proves it by rolling it back. Prints the edge as CSV, and the proof on standard error;\n"
        "with -o, the proof goes to standard output.",
        options,
        1,
        1};
    cli_parse(&verb, argc, argv, &request->path);
}

static void print_proof(FILE *out, const struct contour *contour, const struct design *design)
{
    const struct generating_cutter *cutter = &design->cutter;
    double longest = 0;
    for (size_t i = 0; i < cutter->count; i++)
        longest = greater(hypot(cutter->points[i].y2, cutter->points[i].z2), longest);
    const struct result results[] = {
        {"gouge", design->proof.gouge.size, "mm"},
        {"gouge-z", design->proof.gouge.z, "mm"},
        {"leftover", design->proof.leftover.size, "mm"},
        {"leftover-z", design->proof.leftover.z, "mm"},
        {"contour-departure", contour->departure, "mm"},
        {"corners", (double)contour->corner_count, ""},
        {"roll", (cutter->points[cutter->count - 1].roll - cutter->points[0].roll) / DEGREE, "deg"},
        {"cutter-diameter", 2 * longest, "mm"},
        {"rake-radius", design->mounting.rake_radius, "mm"},
    };
    results_print(out, results,
                  (int)(sizeof results / sizeof *results) - !design->mounting.rake_slope, false);
}

static bool deliver(const char *path, const struct contour *contour, const struct design *design)
{
    struct whole_file file;
    if (!whole_file_open(&file, path))
        return false;
    FILE *proof = file.stream == stdout ? stderr : stdout;
    bool good = true;
    if (has_extension(path, ".svg"))
        good = export_svg(file.stream, contour, design);
    else if (has_extension(path, ".dxf"))
        export_dxf(file.stream, design);
    else
        export_csv(file.stream, design);
    if (!whole_file_close(&file, good))
        return false;
    print_proof(proof, contour, design);
    return true;
}

static bool generate(const struct request *request)
{
    const struct contour *contour = request->job.contour;
    if (contour->bulge > NOTABLE_BULGE + contour->scatter && isnan(request->hints.corner_angle))
        cli_error("warning: the rows were taken for a curve, which is up to %.3f mm off straight "
                  "lines between them; --corner-angle 0 joins them with straight lines",
                  contour->bulge);
    struct design design = design_cutter(&request->job, DESIGN_FULL);
    if (design.obstacle_count)
        design_explain(&request->job, &design);
    bool good = !design.obstacle_count && deliver(request->output, contour, &design);
    cutter_free(&design.cutter);
    return good;
}

int verb_profile(int argc, char **argv)
{
    struct contour contour;
    struct request request = {
        .job = {&contour, {NAN, NAN, NAN, 0, NAN}, NAN}, .rake = NAN, .hints = {NAN, NAN}};
    parse(argc, argv, &request);
    if (!check(&request))
        return EXIT_USAGE;
    struct mounting *mounting = &request.job.mounting;
    mounting->height = isnan(mounting->height) ? 0 : mounting->height;
    mounting->rake_slope = isnan(request.rake) ? 0 : tan(request.rake * DEGREE);
    if (!contour_read(request.path, request.hints, &contour))
        return EXIT_FAILURE;
    bool good = generate(&request);
    contour_free(&contour);
    return good ? EXIT_SUCCESS : EXIT_FAILURE;
}
