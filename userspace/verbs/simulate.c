// SPDX-License-Identifier: GPL-2.0-or-later
// cupcut simulate: steps the model through a program, before it runs.
#include <stdlib.h>

#include "blank/file.h"
#include "cli/options.h"
#include "cli/whole_file.h"
#include "program/stand_ins.h"
#include "program/workspace.h"
#include "settings/read.h"
#include "simulate/run.h"
#include "simulate/summary.h"
#include "verbs.h"

#define MOST_REPEATS 1e9

struct arguments {
    const char *program, *ini, *page, *stock, *hal_values;
    double diameter, face, length, bore, tool, repeats;
    bool all_passes;
};

static void parse(struct arguments *given, int argc, char **argv)
{
    const struct cli_option options[] = {
        {"output", 'o', "PAGE.html", "draw the part, the path, the load and the feed",
         .text = &given->page},
        {"diameter", 0, "LENGTH", "of a plain blank, for a program that states none",
         .number = &given->diameter},
        {"face", 0, "Z", "of that blank, in work coordinates; default 0", .number = &given->face},
        {"length", 0, "LENGTH", "of that blank; default no end", .number = &given->length},
        {"bore", 0, "LENGTH", "the diameter of its bore; default solid", .number = &given->bore},
        {"stock", 0, "BLANK.csv", "a shaped blank instead, as for 'cupcut stock'",
         .text = &given->stock},
        {"tool", 0, "N", "the tool that is loaded at the start, with its offsets",
         .number = &given->tool},
        {"hal", 0, "NAME=VALUE,...", "what the program reads from HAL; default 0",
         .text = &given->hal_values},
        {"max-repeats", 0, "LINES", "that loops and calls may run; default 500000",
         .number = &given->repeats},
        {"all-passes", 0, NULL, "list every pass, not only the first 40",
         .flag = &given->all_passes},
        {0}};
    const struct cli_verb verb = {
        "simulate",
        "PROGRAM [INI]",
        "Steps the model through a program, with the machine's tool table, offsets and\n"
        "accelerations. It prints the times and the peaks, and names each fault by its line.\n"
        "Lengths are in machine units. The INI defaults to $INI_FILE_NAME. LinuxCNC may be\n"
        "running or not, and none of its files is changed.",
        options,
        1,
        2};
    const char *operands[2] = {NULL, running_ini()};
    cli_parse(&verb, argc, argv, operands);
    given->program = operands[0];
    given->ini = operands[1];
}

static const char *usage_problem(const struct arguments *given)
{
    bool plain = !isnan(given->diameter);
    if (!given->ini)
        return "no INI file; name one after the program, or set INI_FILE_NAME";
    if (plain && given->stock)
        return "--diameter and --stock each state a blank; give one";
    if (!plain && (given->face != 0 || given->length != 0 || given->bore != 0))
        return "--face, --length and --bore need --diameter";
    if (plain && !(given->bore >= 0 && given->diameter > given->bore && given->length >= 0))
        return "that is no blank; give a --diameter above the --bore, and no negative --length";
    if (given->tool < 0 || given->tool > INT32_MAX || given->tool != floor(given->tool))
        return "--tool needs a tool's number";
    if (given->repeats < 0 || given->repeats > MOST_REPEATS)
        return "--max-repeats needs a number of lines, up to 1e9";
    if (given->hal_values && !hal_values_are_valid(given->hal_values))
        return "--hal needs names with numbers, as in panel.passes=3,panel.depth=0.5";
    const char *inputs[] = {given->program, given->ini, given->stock};
    for (size_t i = 0; given->page && i < sizeof inputs / sizeof *inputs; i++)
        if (inputs[i] && same_file(given->page, inputs[i]))
            return "the page would replace an input; give -o another name";
    return NULL;
}

static bool read_job(struct simulated_job *job, const struct arguments *given)
{
    if (!job_read_machine(job, given->ini))
        return false;
    double mm = job->setup.mm_per_unit;
    if (given->stock && !blank_read(given->stock, mm, &job->shaped))
        return false;
    if (!isnan(given->diameter))
        job->plain = (struct step_blank){given->diameter * mm / 2, given->face * mm,
                                         given->length * mm, given->bore * mm / 2};
    if (given->tool > 0 && !table_row(&job->lathe.tools, (int32_t)given->tool))
        return !cli_error("the tool table has no T%.0f; give --tool one that it has", given->tool);
    struct program_request request = {.path = given->program,
                                      .lathe = &job->lathe,
                                      .tool = (int32_t)given->tool,
                                      .hal_values = given->hal_values,
                                      .most_repeats = (long)given->repeats};
    FILE *pieces = workspace_scratch_file();
    if (!pieces || !job_read_program(job, &request, pieces))
        return false;
    if (job->program.states_blank)
        job_check_blank_call(job, given->ini);
    if (job->program.states_blank && (given->stock || job->plain.outside > 0))
        caution(&job->problems, (struct place){given->program, 0},
                "its own blank call replaces the blank of the options, as on the machine");
    return true;
}

static bool simulate(struct simulated_job *job, const struct arguments *given, char **messages)
{
    static struct tally tally;
    struct sketch *sketch = given->page ? sketch_new() : NULL;
    bool good = (sketch || !given->page) && tally_begin(&tally);
    if (good) {
        run_program(job, &tally, sketch);
        fflush(job->problems.copy);
    }
    if (good && !(given->page && strcmp(given->page, "-") == 0))
        summary_print(job, &tally, given->all_passes);
    struct whole_file page;
    if (good && given->page)
        good = whole_file_open(&page, given->page) &&
               whole_file_close(&page,
                                summary_write_page(job, &tally, sketch, *messages, page.stream));
    sketch_free(sketch);
    return good;
}

int verb_simulate(int argc, char **argv)
{
    struct arguments given = {.diameter = NAN, .repeats = USUAL_REPEATS};
    parse(&given, argc, argv);
    const char *problem = usage_problem(&given);
    if (problem) {
        cli_error("%s", problem);
        return EXIT_USAGE;
    }
    static struct simulated_job job;
    char *messages = NULL;
    size_t size = 0;
    job.problems.copy = allocated(open_memstream(&messages, &size));
    bool good = read_job(&job, &given) && simulate(&job, &given, &messages);
    fclose(job.problems.copy);
    free(messages);
    program_free(&job.program);
    lathe_files_free(&job.lathe);
    return good && job.problems.errors == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
