// SPDX-License-Identifier: GPL-2.0-or-later
// cupcut teach: the constants of the material, the meter and the cup, from a trial cut.
#include <stdlib.h>

#include "cli/options.h"
#include "cli/results.h"
#include "model/cutting/scheme.h"
#include "settings/read.h"
#include "teach/lesson.h"
#include "verbs.h"

enum { TAUGHT = 7 };
#define POOR_MISFIT 0.04
// Shares of KC. The aim lies below the bar, so that one longer cut is enough.
#define POOR_SCATTER 0.008
#define AIMED_SCATTER 0.006
#define LONGEST_CUT 600.0  // s; with its air, that fits in MAX_SAMPLES
#define LEAST_LEFT_OUT 0.1 // s that are worth a warning

struct taught {
    const char *name, *uncertainty_name, *unit;
    struct finding finding;
};

enum form { FORM_WHOLE, FORM_INI, FORM_CSV };

static void print_results(const struct taught *taught, const struct lesson *lesson,
                          const struct trial *trial, bool csv)
{
    struct result results[2 * TAUGHT + 5] = {
        [2 * TAUGHT] = {"cutting-time", trial_seconds(trial, true), "s"},
        {"air-time", trial_seconds(trial, false), "s"},
        {"rms-error", 100 * lesson->misfit, "%"},
        {"bearing-drag", lesson->drag.value, "N m"},
        {"bearing-drag-uncertainty", lesson->drag.uncertainty, "N m"},
    };
    for (size_t i = 0; i < TAUGHT; i++) {
        results[2 * i] = (struct result){taught[i].name, taught[i].finding.value, taught[i].unit};
        results[2 * i + 1] = (struct result){taught[i].uncertainty_name,
                                             taught[i].finding.uncertainty, taught[i].unit};
    }
    results_print(stdout, results, sizeof results / sizeof *results, csv);
}

// Comments stand on lines of their own, since LinuxCNC takes the rest of a line as the value.
static void print_ini(const struct taught *taught, const struct lesson *lesson,
                      const struct trial *trial)
{
    printf("# For [CUPCUT], or [CUPCUT_TOOL_%.0f], in place of the lines with these keys.\n",
           trial->tool);
    for (int i = 0; i < TAUGHT; i++)
        if (taught[i].finding.obstacle)
            printf("# %s is undetermined: %s.\n", taught[i].name, taught[i].finding.obstacle);
        else
            printf("%s = %.*f\n", taught[i].name, taught[i].finding.value < 10 ? 4 : 1,
                   taught[i].finding.value);
    if (lesson->kc.obstacle)
        return;
    if (lesson->mc.obstacle)
        printf("# This KC goes with the setup's MC of %g, and holds for chips like the trial's.\n",
               trial->cup.mc);
    if (lesson->idle.obstacle)
        printf("# KC rests on the setup's LOAD_IDLE of %g.\n", trial->cup.load_idle);
    if (lesson->flank.obstacle)
        printf("# KC rests on the setup's FLANK_LOAD of %g.\n", trial->cup.flank_load);
    puts("# LOAD_SCALE, SPEED_EXPONENT, THRUST_RATIO and FLANK_FRICTION were taken as the setup "
         "has them.");
}

static void advise_on_scatter(double scatter, double cutting_time)
{
    double times = lesser(ceil(square(scatter / AIMED_SCATTER)), floor(LONGEST_CUT / cutting_time));
    if (times >= 2)
        cli_error("warning: the meter's scatter leaves KC uncertain by %.1f%%; cut %.0f times as "
                  "many turns, on one part or on several in one recording",
                  100 * scatter, times);
    else
        cli_error("warning: the meter's scatter leaves KC uncertain by %.1f%%, even in so long a "
                  "cut; take a heavier one, or use these lines only for cuts like it",
                  100 * scatter);
}

static void warn(const struct lesson *lesson, const struct trial *trial)
{
    fflush(stdout);
    if (trial->faulted > 0)
        cli_error("warning: %.1f s of cutting under a fault were left out; see 'cupcut report'",
                  trial->faulted);
    if (trial->unsure >= LEAST_LEFT_OUT)
        cli_error("warning: %.1f s of threading, or of cutting in stock that may not have been "
                  "there, were left out; state the blank just before the trial cut",
                  trial->unsure);
    if (trial->shape_guessed && !lesson->kc.obstacle)
        cli_error(
            "warning: the shape of tool %.0f was not known, so KC is that of a square corner; "
            "give it D, I, J and Q in the tool table, and cut again",
            trial->tool);
    if (trial->full)
        cli_error("warning: only the first %.0f minutes of running were used",
                  MAX_SAMPLES * trial->sample_time / 60);
    if (!lesson->kc.obstacle && lesson->misfit > POOR_MISFIT)
        cli_error("warning: the meter follows the model only within %.1f%%; check the stated "
                  "blank, and cut in even stock",
                  100 * lesson->misfit);
    else if (!lesson->kc.obstacle && lesson->kc_scatter > POOR_SCATTER)
        advise_on_scatter(lesson->kc_scatter, trial_seconds(trial, true));
}

static bool teach(struct trial *trial, enum form form)
{
    if (!trial->has_cup)
        return !cli_error("%s; check the trace with 'cupcut report', or give an INI",
                          isnan(trial->tool) ? "no tool of TOOLS was in use"
                                             : "that tool is not in TOOLS, or was not in use");
    if (!scheme_of(&trial->cup)->has_forces)
        return !cli_error("the generating scheme goes by the meter alone, so it has no constants "
                          "to teach");
    struct lesson lesson;
    lesson_learn(&lesson, trial);
    const struct taught taught[TAUGHT] = {
        {"KC", "KC-uncertainty", "N/mm2", lesson.kc},
        {"MC", "MC-uncertainty", "", lesson.mc},
        {"LOAD_IDLE", "LOAD_IDLE-uncertainty", "N m", lesson.idle},
        {"LOAD_LAG", "LOAD_LAG-uncertainty", "s", lesson.lag},
        {"ROLLING_FACTOR", "ROLLING_FACTOR-uncertainty", "", lesson.rolling},
        {"BALANCE_FACTOR", "BALANCE_FACTOR-uncertainty", "", lesson.balance},
        {"FLANK_LOAD", "FLANK_LOAD-uncertainty", "N/mm", lesson.flank},
    };
    if (form != FORM_INI)
        print_results(taught, &lesson, trial, form == FORM_CSV);
    if (form == FORM_WHOLE)
        putchar('\n');
    if (form != FORM_CSV)
        print_ini(taught, &lesson, trial);
    warn(&lesson, trial);
    for (int i = 0; i < TAUGHT; i++)
        if (!taught[i].finding.obstacle)
            return true;
    return !cli_error("this trace determines nothing; record a cut like trial_cut.ngc");
}

int verb_teach(int argc, char **argv)
{
    static struct trial trial;
    static struct setup other;
    const char *paths[2] = {NULL, NULL};
    bool ini = false, csv = false;
    trial.tool = NAN;
    const struct cli_option options[] = {
        {"tool", 0, "N", "the tool to learn from (default: the first that cuts)",
         .number = &trial.tool},
        {"lines", 0, NULL, "print only the INI lines", .flag = &ini},
        {"csv", 0, NULL, "print only the results, as CSV", .flag = &csv},
        {0}};
    const struct cli_verb verb = {
        "teach",
        "TRACE [INI]",
        "Finds KC, MC, FLANK_LOAD, LOAD_IDLE, LOAD_LAG, ROLLING_FACTOR and BALANCE_FACTOR from\n"
        "the trace of a trial cut, each with its standard uncertainty, and prints INI lines to\n"
        "paste. It names what the trace cannot determine. An INI stands in for the setup that was\n"
        "recorded.",
        options,
        1,
        2};
    cli_parse(&verb, argc, argv, paths);
    trial.other = paths[1] ? &other : NULL;
    struct trace *trace = !paths[1] || setup_read(paths[1], &other) ? trace_open(paths[0]) : NULL;
    if (!trace)
        return EXIT_FAILURE;
    trial_gather(&trial, trace);
    bool good = teach(&trial, csv ? FORM_CSV : ini ? FORM_INI : FORM_WHOLE);
    return trace_close(trace) && good ? EXIT_SUCCESS : EXIT_FAILURE;
}
