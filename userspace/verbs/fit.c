// SPDX-License-Identifier: GPL-2.0-or-later
// cupcut fit: the force law from a table of measured cuts.
#include <stdlib.h>

#include "cli/options.h"
#include "cli/results.h"
#include "fit/flank_law.h"
#include "fit/strays.h"
#include "model/base/units.h"
#include "settings/keys.h"
#include "text/decode.h"
#include "text/problems.h"
#include "text/table.h"
#include "verbs.h"

#define THIN_CHIP 0.03 // mm; about the radius of a cutting edge
#define POOR_FIT 0.05  // rms error

enum { CHIP, WIDTH, SPEED, FORCE, THRUST, FEED, RADIAL, AXIAL_PIN, RADIAL_PIN, RAKE, COLUMNS };
static const struct table_column columns[COLUMNS] = {
    [CHIP] = {"chip-thickness", QUANTITY_LENGTH, false},
    [WIDTH] = {"width", QUANTITY_LENGTH, false},
    [SPEED] = {"cutting-speed", QUANTITY_SPEED, false},
    [FORCE] = {"force", QUANTITY_FORCE, false},
    [THRUST] = {"thrust", QUANTITY_FORCE, true},
    [FEED] = {"feed-force", QUANTITY_FORCE, true},
    [RADIAL] = {"radial-force", QUANTITY_FORCE, true},
    // The same two, as the pins and `cupcut calc` name them.
    [AXIAL_PIN] = {"force-axial", QUANTITY_FORCE, true},
    [RADIAL_PIN] = {"force-radial", QUANTITY_FORCE, true},
    [RAKE] = {"rake", QUANTITY_ANGLE, true},
};

struct job {
    double min_chip; // mm
    double rake;     // degrees, for cuts that give none
    double flank_friction;
    bool fits_flank; // some cut gives its feed and radial forces
    struct place file;
    struct problems problems;
    struct measured_cut *cuts;
    size_t count;
};

// N square to the cutting speed; NAN if the row does not give it.
static double thrust_of(struct job *job, const double *row, struct place place)
{
    double feed = isnan(row[FEED]) ? row[AXIAL_PIN] : row[FEED];
    double radial = isnan(row[RADIAL]) ? row[RADIAL_PIN] : row[RADIAL];
    if (isnan(feed) && isnan(radial))
        return row[THRUST];
    double thrust = hypot(feed, radial);
    if (isnan(feed) || isnan(radial))
        complain(&job->problems, place,
                 "%s is missing, and without it the thrust would read low; give it, or 0",
                 columns[isnan(feed) ? FEED : RADIAL].name);
    else if (thrust < 1e-9 || !usable(thrust))
        complain(&job->problems, place,
                 "feed-force and radial-force come to %g N, which no cut has; give their sizes, "
                 "or leave both empty",
                 thrust);
    job->fits_flank = true;
    return thrust;
}

static void take_row(struct job *job, const double *row, int line)
{
    struct place place = {job->file.file, line};
    if (row[CHIP] < job->min_chip && job->min_chip > 0)
        return;
    for (int i = CHIP; i <= FORCE; i++)
        if (row[i] < 1e-9 || !usable(row[i]))
            complain(&job->problems, place,
                     "%s is %g %s, which no cut has; give its size, above 0, or take the row out",
                     columns[i].name, row[i], quantity_unit(columns[i].quantity));
    double rake = isnan(row[RAKE]) ? job->rake : row[RAKE];
    if (!key_in_range(KEY_RAKE, rake))
        complain(&job->problems, place, "rake is %g deg, out of range; give one from %g to %g",
                 rake, keys[KEY_RAKE].low, keys[KEY_RAKE].high);
    double rake_factor = 1 - rake / 100;
    job->cuts[job->count++] = (struct measured_cut){row[CHIP],
                                                    row[SPEED],
                                                    row[FORCE] / row[WIDTH] / rake_factor,
                                                    thrust_of(job, row, place) / row[FORCE],
                                                    rake_factor,
                                                    line};
}

static bool read_cuts(struct job *job, const char *path)
{
    struct table table;
    if (!table_read(path, columns, COLUMNS, 1, &table))
        return false;
    job->cuts = allocated(calloc(table.row_count, sizeof *job->cuts));
    for (size_t row = 0; row < table.row_count; row++)
        take_row(job, &table.values[row * COLUMNS], table.lines[row]);
    table_free(&table);
    return job->problems.errors == 0;
}

static void warn_of_strays(struct job *job)
{
    double *strays = allocated(calloc(job->count, sizeof *strays));
    struct measured_cut *rest = allocated(calloc(job->count, sizeof *rest));
    size_t rest_count = 0;
    force_law_strays(job->cuts, job->count, strays);
    for (size_t i = 0; i < job->count; i++)
        if (strays[i])
            caution(&job->problems, (struct place){job->file.file, job->cuts[i].line},
                    "this cut does not follow the law of the others: its force is %.3g times "
                    "theirs; check the row, or take it out",
                    strays[i]);
        else
            rest[rest_count++] = job->cuts[i];
    struct force_law law;
    if (rest_count < job->count && !job->fits_flank && !force_law_fit(rest, rest_count, &law))
        caution(&job->problems, job->file,
                "the result includes such rows; without them KC would be %.4g and MC %.3g",
                law.kc.value, law.mc.value);
    free(rest);
    free(strays);
}

static void warn_of_poor_fit(struct job *job, const struct force_law *law)
{
    size_t thin = 0;
    for (size_t i = 0; i < job->count; i++)
        thin += job->cuts[i].chip < THIN_CHIP;
    if (law->rms_error <= POOR_FIT)
        return;
    caution(&job->problems, job->file,
            "the cuts do not follow one law well (%.1f%% rms); leave a margin in the limits",
            100 * law->rms_error);
    if (thin > 0 && thin < job->count)
        caution(&job->problems, job->file,
                "%zu chips are thinner than %g mm, where the edge's radius rules; try "
                "--min-chip %g",
                thin, THIN_CHIP, THIN_CHIP);
}

static void warn_of_range(struct job *job, enum key_id id, struct fitted_value estimate)
{
    const double rounding = 1e-9;
    if (estimate.value < keys[id].low - rounding || estimate.value > keys[id].high + rounding)
        caution(&job->problems, job->file,
                "%s is outside the range of a setup, %g to %g; check the columns and their units",
                keys[id].name, keys[id].low, keys[id].high);
}

static void warn(struct job *job, const struct force_law *law)
{
    if (isnan(law->speed_exponent.value))
        caution(&job->problems, job->file,
                "SPEED_EXPONENT is undetermined, since every cut has the same speed; leave it at "
                "0, and KC holds near %.4g m/min",
                job->cuts[0].speed);
    if (isnan(law->kc.uncertainty))
        caution(&job->problems, job->file,
                "so few cuts always fit exactly; add more to learn the uncertainties");
    warn_of_poor_fit(job, law);
    warn_of_range(job, KEY_KC, law->kc);
    warn_of_range(job, KEY_MC, law->mc);
    warn_of_range(job, KEY_SPEED_EXPONENT, law->speed_exponent);
    warn_of_range(job, KEY_THRUST_RATIO, law->thrust_ratio);
    warn_of_range(job, KEY_FLANK_LOAD, law->flank_load);
    if (job->fits_flank)
        flank_law_take_off(job->cuts, job->count, law, job->flank_friction);
    warn_of_strays(job);
}

static void print_law(const struct force_law *law, size_t count, bool csv)
{
    const struct result results[] = {
        {"KC", law->kc.value, "N/mm2"},
        {"KC-uncertainty", law->kc.uncertainty, "N/mm2"},
        {"MC", law->mc.value, ""},
        {"MC-uncertainty", law->mc.uncertainty, ""},
        {"SPEED_EXPONENT", law->speed_exponent.value, ""},
        {"SPEED_EXPONENT-uncertainty", law->speed_exponent.uncertainty, ""},
        {"cuts", (double)count, ""},
        {"rms-error", 100 * law->rms_error, "%"},
        {"worst-error", 100 * law->worst_error, "%"},
        {"THRUST_RATIO", law->thrust_ratio.value, ""},
        {"THRUST_RATIO-uncertainty", law->thrust_ratio.uncertainty, ""},
        {"FLANK_LOAD", law->flank_load.value, "N/mm"},
        {"FLANK_LOAD-uncertainty", law->flank_load.uncertainty, "N/mm"},
    };
    int shown = (int)(sizeof results / sizeof *results) - (isnan(law->thrust_ratio.value) ? 2 : 0) -
                (isnan(law->flank_load.value) ? 2 : 0);
    results_print(stdout, results, shown, csv);
}

static bool fit(struct job *job, bool csv)
{
    struct force_law law;
    const char *problem = force_law_fit(job->cuts, job->count, &law);
    if (!problem && job->fits_flank)
        problem = flank_law_fit(job->cuts, job->count, job->flank_friction, &law);
    if (problem) {
        complain(&job->problems, job->file, "%s", problem);
        return false;
    }
    print_law(&law, job->count, csv);
    fflush(stdout); // so that the warnings come after it in a log
    warn(job, &law);
    return true;
}

int verb_fit(int argc, char **argv)
{
    struct job job = {.flank_friction = keys[KEY_FLANK_FRICTION].fallback};
    const char *path;
    bool csv = false;
    const struct cli_option options[] = {
        {"min-chip", 0, "MM", "leave out cuts with a thinner chip", .number = &job.min_chip},
        {"rake", 0, "DEG", "the tool's rake, where a cut gives none (default 0)",
         .number = &job.rake},
        {"flank-friction", 0, "MU", "the setup's FLANK_FRICTION (default 0.3)",
         .number = &job.flank_friction},
        {"csv", 0, NULL, "print the results as CSV", .flag = &csv},
        {0}};
    const struct cli_verb verb = {
        "fit",
        "CUTS.csv",
        "Fits KC, MC and SPEED_EXPONENT to orthogonal cuts: a table with the columns\n"
        "chip-thickness and width (mm), cutting-speed (m/min) and force (N). A column thrust (N)\n"
        "gives THRUST_RATIO too. The columns feed-force and radial-force (N) give THRUST_RATIO\n"
        "and FLANK_LOAD, fitted together with the rest. Each uncertainty is one standard error.",
        options,
        1,
        1};
    cli_parse(&verb, argc, argv, &path);
    if (!key_in_range(KEY_RAKE, job.rake))
        return cli_error("--rake must be from %g to %g", keys[KEY_RAKE].low, keys[KEY_RAKE].high);
    if (!key_in_range(KEY_FLANK_FRICTION, job.flank_friction))
        return cli_error("--flank-friction must be from %g to %g", keys[KEY_FLANK_FRICTION].low,
                         keys[KEY_FLANK_FRICTION].high);
    job.file.file = text_name(path);
    bool good = read_cuts(&job, path) && fit(&job, csv);
    free(job.cuts);
    return good ? EXIT_SUCCESS : EXIT_FAILURE;
}
