// SPDX-License-Identifier: GPL-2.0-or-later
// cupcut report: what each pass of a trace came to, as text and as a page.
#include <stdlib.h>

#include "cli/options.h"
#include "cli/whole_file.h"
#include "report/page.h"
#include "report/table.h"
#include "verbs.h"

enum { MOST_ROWS = 40 };

static void print_cell(const struct heading *heading, const char *text)
{
    if (heading->width > 0)
        printf("%s%*s%s", heading->is_text ? " " : "", heading->width, text,
               heading[1].name ? " " : "\n");
}

static void print_table(const struct survey *survey)
{
    putchar('\n');
    for (const struct heading *heading = headings; heading->name; heading++)
        print_cell(heading, heading->name);
    for (const struct heading *heading = headings; heading->name; heading++)
        print_cell(heading, heading->unit);
    struct pass pass;
    bool gaps = false;
    survey_rewind(survey);
    for (int row = 0; row < MOST_ROWS && survey_next_pass(survey, &pass); row++) {
        for (const struct heading *heading = headings; heading->name; heading++)
            print_cell(heading, table_cell(&pass, heading).text);
        gaps |= pass.figures[PASS_GAP] != 0;
    }
    if (gaps)
        puts("* A part of this pass is missing from the trace.");
    if (survey->pass_count > MOST_ROWS)
        printf("... and %ld more; --csv and the page list them all.\n",
               survey->pass_count - MOST_ROWS);
}

static void print_summary(const struct survey *survey)
{
    bool modelled = survey->peak_power > 0;
    const struct result totals[] = {
        {"passes", (double)survey->pass_count, ""},
        {"time", survey->time, "s"},
        {"time-saved", survey->saved, "s"},
        {"peak-power", modelled ? survey->peak_power : NAN, "W"},
        {"peak-limit-use", survey->peak_use, ""},
        {"work", modelled ? survey->work : NAN, "J"},
        {"faults", (double)survey->faults.count, ""},
    };
    results_print(stdout, totals, sizeof totals / sizeof *totals, false);
    if (survey->pass_count > 0)
        print_table(survey);
    else
        puts(NO_PASS_TEXT);
    if (survey->unguarded)
        puts(UNGUARDED_TEXT);
    if (survey->faults.count > 0)
        putchar('\n');
    fault_log_print(&survey->faults, "Fault", stdout);
}

static void print_csv(const struct survey *survey)
{
    struct pass pass = {0};
    struct result results[PASS_FIGURE_COUNT];
    pass_results(&pass, results);
    results_header(stdout, results, PASS_FIGURE_COUNT, true);
    for (survey_rewind(survey); survey_next_pass(survey, &pass);) {
        pass_results(&pass, results);
        results_row(stdout, results, PASS_FIGURE_COUNT, true);
    }
}

static bool write_page(const struct survey *survey, const struct trace *trace, const char *path)
{
    struct whole_file file;
    return whole_file_open(&file, path) &&
           whole_file_close(&file, page_write(survey, trace, file.stream));
}

static bool report(struct trace *trace, const char *page, double first_drawn, bool csv)
{
    static struct survey survey;
    survey.first_drawn = page ? first_drawn : INFINITY;
    if (!survey_trace(&survey, trace))
        return false;
    if (!page || strcmp(page, "-") != 0)
        (csv ? print_csv : print_summary)(&survey);
    fflush(stdout);
    bool good = !page || write_page(&survey, trace, page);
    fclose(survey.passes);
    return good;
}

int verb_report(int argc, char **argv)
{
    const char *path, *page = NULL;
    double first_drawn = 1;
    bool csv = false;
    const struct cli_option options[] = {
        {"output", 'o', "PAGE.html", "also write a page with plots", .text = &page},
        {"from-pass", 0, "N", "begin the plots at this pass", .number = &first_drawn},
        {"csv", 0, NULL, "print every figure of every pass as CSV", .flag = &csv},
        {0}};
    const struct cli_verb verb = {
        "report",
        "TRACE",
        "Sums up each pass of a trace: its time, the time saved against the safe constant feed,\n"
        "load, work, slip, the limit that ruled, and the faults with their place. The page also\n"
        "plots feed, load and slip along each pass, and the part's section before and after.",
        options,
        1,
        1};
    cli_parse(&verb, argc, argv, &path);
    if (page && same_file(page, path))
        return cli_error("the page would replace the trace; give it another name");
    struct trace *trace = trace_open(path);
    if (!trace)
        return EXIT_FAILURE;
    bool good = report(trace, page, first_drawn, csv);
    return trace_close(trace) && good ? EXIT_SUCCESS : EXIT_FAILURE;
}
