// SPDX-License-Identifier: GPL-2.0-or-later
// cupcut check: reads a setup as `cupcut load` would, and shows how it was understood.
#include <stdlib.h>
#include <string.h>

#include "cli/options.h"
#include "cli/results.h"
#include "model/cutting/rolling_speed.h"
#include "model/cutting/scheme.h"
#include "settings/keys.h"
#include "settings/machine_ini.h"
#include "settings/read.h"
#include "steady/steady.h"
#include "verbs.h"

#define USUAL_DIAMETER 100.0 // mm

// The cut for which the rake's drift is worked out, in mm. The diameter may be NAN.
struct sample_cut {
    double diameter, depth;
};

static void print_result(const char *name, double value, const char *unit)
{
    fputs("  ", stdout);
    results_print(stdout, &(struct result){name, value, unit}, 1, false);
}

// In brief: what the scheme requires, and whatever else is not at its default.
static void print_keys(const struct tool_settings *settings)
{
    unsigned scheme = 1U << settings->scheme;
    for (enum key_id id = KEY_SCHEME + 1; id < KEY_COUNT; id++) {
        if (!key_has_field(id) || !(keys[id].used & scheme))
            continue;
        double value = key_get(settings, id);
        if (value == keys[id].fallback && !(keys[id].required & scheme) && id != KEY_ACCELERATION)
            continue;
        if (keys[id].type == TYPE_CHOICE)
            printf("  %s %s\n", keys[id].name, key_word(id, (int)value).text);
        else if (keys[id].type == TYPE_WHOLE)
            printf("  %s %.0f\n", keys[id].name, value);
        else
            print_result(keys[id].name, value, quantity_unit(key_quantity(settings, id)));
    }
}

// A sample that was not given is made to suit the cup.
static void print_rake_drift(const struct cutter *cup, struct sample_cut sample)
{
    double diameter = sample.diameter;
    if (isnan(diameter))
        diameter =
            steady_fits_bore(cup, USUAL_DIAMETER, cup->radius) ? USUAL_DIAMETER : 4 * cup->radius;
    double depth = lesser(sample.depth, cup->radius);
    char unit[120];
    snprintf(unit, sizeof unit, "deg along the arc of a cut %g mm deep on a diameter of %g mm",
             depth, diameter);
    if (steady_fits_bore(cup, diameter, depth))
        print_result("rake-drift", steady_rake_drift(cup, diameter, depth), unit);
    else
        printf("  no rake-drift: this cup does not fit in a bore of %g mm\n", diameter);
}

static void print_cup(const struct tool_settings *settings, struct sample_cut sample)
{
    const struct cutting_scheme *scheme = scheme_of(settings);
    printf(": %s\n", key_word(KEY_SCHEME, settings->scheme).text);
    print_keys(settings);
    struct cutter cutter;
    cutter_prepare(&cutter, settings);
    if (scheme->rolls && scheme->shape) {
        print_rake_drift(&cutter, sample);
    } else if (scheme->rolls) {
        print_result("rolling-balance", cutter.band.rolling, "turns a spindle turn");
        print_result("rolling-nominal", rolling_nominal(&cutter, 0), "turns a spindle turn");
    } else if (scheme->shape && !cutter.outline.known) {
        puts("  its shape comes from D, I, J and Q of the tool table");
    }
}

static void print_shape(const struct setup_shape *shape)
{
    printf("tool %d: not governed\n", shape->number);
    if (shape->tool_width)
        print_result(keys[KEY_TOOL_WIDTH].name, shape->tool_width, "mm");
    else
        print_result(keys[KEY_DRILL_DIAMETER].name, shape->drill_diameter, "mm");
}

static void print_setup(const struct setup *setup, struct sample_cut sample)
{
    printf("machine-unit %g mm\n", setup->mm_per_unit);
    for (int i = 0; i < setup->tool_count; i++) {
        printf("tool %d", setup->tools[i].number);
        print_cup(&setup->tools[i].settings, sample);
    }
    for (int i = 0; i < setup->shape_count; i++)
        print_shape(&setup->shapes[i]);
    if (setup->all_tools) {
        fputs(setup->tool_count ? "all other tools" : "all tools", stdout);
        print_cup(&setup->others, sample);
    }
}

static void print_key_help(enum key_id id)
{
    const struct key *key = &keys[id];
    const char *unit = quantity_unit(key->quantity);
    printf("%-22s%s", key->name, key->meaning);
    if (key->type == TYPE_CHOICE)
        printf("; %s; default %s", key->words, key_word(id, (int)key->fallback).text);
    if (key_is_real(id) || key->type == TYPE_WHOLE) {
        printf("; %.10g to %.10g%s%s; ", key->low, key->high, *unit ? " " : "", unit);
        if (key->required || !key_in_range(id, key->fallback))
            fputs(key->required ? "required" : "default none", stdout);
        else
            printf("default %g", key->fallback);
    }
    putchar('\n');
}

static int check(const char *path, struct sample_cut given, bool full)
{
    static struct setup setup;
    if (given.diameter <= 0 || given.depth <= 0 || given.diameter > 1e4 || given.depth > 1e4)
        return cli_error("--diameter and --depth must be above 0 and at most 10000");
    if (!setup_read_and_warn(path, &setup) || !machine_ini_check(path ? path : running_ini()))
        return EXIT_FAILURE;
    struct sample_cut sample = {given.diameter * setup.mm_per_unit,
                                isnan(given.depth) ? 1 : given.depth * setup.mm_per_unit};
    if (full)
        setup_write(stdout, &setup);
    else
        print_setup(&setup, sample);
    return EXIT_SUCCESS;
}

int verb_check(int argc, char **argv)
{
    const char *path = NULL;
    struct sample_cut given = {NAN, NAN};
    bool full = false, list_keys = false, wiring = false;
    const struct cli_option options[] = {
        {"diameter", 0, "D0", "finished diameter for the rake's drift (default 100 mm)",
         .number = &given.diameter},
        {"depth", 0, "T", "depth of cut for the rake's drift (default 1 mm)",
         .number = &given.depth},
        {"full", 0, NULL, "print every setting in force, as INI text", .flag = &full},
        {"keys", 0, NULL, "only list the keys, with range and default", .flag = &list_keys},
        {"wiring", 0, NULL, "only print the wiring keys, as cupcut.tcl takes them",
         .flag = &wiring},
        {0}};
    const struct cli_verb verb = {
        "check",
        "[INI]",
        "Reads the setup in INI (default $INI_FILE_NAME), names every problem in it, and shows\n"
        "each tool's settings in metric units. Warnings do not make it fail. It needs no "
        "LinuxCNC.\n"
        "Lengths in options are in machine units.",
        options,
        0,
        1};
    cli_parse(&verb, argc, argv, &path);
    if (wiring)
        return setup_print_wiring(path, stdout) ? EXIT_SUCCESS : EXIT_FAILURE;
    if (!list_keys)
        return check(path, given, full);
    for (enum key_id id = 0; id < KEY_COUNT; id++)
        print_key_help(id);
    return EXIT_SUCCESS;
}
