// SPDX-License-Identifier: GPL-2.0-or-later
#include "simulate/summary.h"

#include <limits.h>
#include <stdlib.h>

#include "report/html.h"
#include "report/table.h"
#include "text/words.h"

enum { MOST_ROWS = 40, MOST_PAGE_ROWS = 2000 };
enum column { NUMBER, OTHER, LINE, TIME, SAFE_FEED, AT_SAFE_FEED, PEAK, RULED_BY, COLUMNS };

struct row_text {
    char cells[COLUMNS][64];
};

static struct row_text heading_row(bool of_tools, bool units)
{
    if (units)
        return (struct row_text){{"", "", "", "s", "mm", "s", "% peak", "% of the cut"}};
    struct row_text row = {
        {"Pass", "Tool", "Line", "Time", "Safe feed", "At that", "Limit", "Ruled by"}};
    if (of_tools) {
        strcpy(row.cells[NUMBER], "Tool");
        strcpy(row.cells[OTHER], "Passes");
    }
    return row;
}

static void name_limit(char *cell, size_t size, const struct tally_row *row)
{
    int ruling = 0;
    double cutting = 0;
    for (int limit = 0; limit < LIMIT_COUNT; limit++) {
        cutting += row->limit_times[limit];
        ruling = row->limit_times[limit] > row->limit_times[ruling] ? limit : ruling;
    }
    if (cutting > 0)
        snprintf(cell, size, "%s %.0f%%", limit_text(ruling),
                 100 * row->limit_times[ruling] / cutting);
    else
        snprintf(cell, size, "%s", row->governed ? "in air" : "not in TOOLS");
}

// `number` is the pass's, or 0 for a tool.
static struct row_text text_of(const struct program *program, const struct tally_row *row,
                               long number)
{
    struct row_text text = {{[SAFE_FEED] = "F", [PEAK] = "-"}};
    size_t size = sizeof text.cells[0];
    struct place place = program_place(program, row->line);
    const char *slash = strrchr(place.file, '/');
    bool in_program = place.file == program->files[0].path;
    snprintf(text.cells[NUMBER], size, "%ld", number ? number : row->tool);
    snprintf(text.cells[OTHER], size, "%ld", number ? row->tool : row->passes);
    snprintf(text.cells[LINE], size, "%.40s%s%d", in_program ? "" : slash + 1,
             in_program ? "" : ":", place.line);
    make_printable(text.cells[LINE]);
    snprintf(text.cells[TIME], size, "%.1f", row->time);
    if (isfinite(row->safe_feed))
        snprintf(text.cells[SAFE_FEED], size, "%.3f", row->safe_feed);
    snprintf(text.cells[AT_SAFE_FEED], size, "%.1f", row->constant_time);
    if (row->peak_use > 0)
        snprintf(text.cells[PEAK], size, "%.0f", 100 * row->peak_use);
    name_limit(text.cells[RULED_BY], size, row);
    return text;
}

enum form { FORM_TEXT, FORM_HTML };

static void print_row(FILE *out, const struct row_text *row, enum form form)
{
    static const int widths[COLUMNS] = {4, 6, 6, 8, 9, 8, 6, 0};
    for (int i = 0; i < COLUMNS; i++) {
        if (form == FORM_TEXT) {
            fprintf(out, "%s%*s", i == RULED_BY ? "  " : i ? " " : "", widths[i], row->cells[i]);
            continue;
        }
        fprintf(out, "%s<td%s>", i ? "" : "<tr>", i == RULED_BY ? " class=\"text\"" : "");
        html_print_text(out, row->cells[i]);
    }
    fputc('\n', out);
}

static void print_headings(FILE *out, bool of_tools, enum form form)
{
    if (form == FORM_HTML)
        fprintf(out, "<h2>%s</h2>\n<div class=\"wide long\"><table>",
                of_tools ? "Tools" : "Passes");
    fputc('\n', out);
    struct row_text names = heading_row(of_tools, false), units = heading_row(of_tools, true);
    for (int i = 0; form == FORM_HTML && i < COLUMNS; i++)
        fprintf(out, "<th%s>%s<br><small>%s&nbsp;</small>", i == RULED_BY ? " class=\"text\"" : "",
                names.cells[i], units.cells[i]);
    if (form == FORM_TEXT) {
        print_row(out, &names, form);
        print_row(out, &units, form);
    }
}

static void print_tables(FILE *out, const struct program *program, const struct tally *tally,
                         enum form form, long most)
{
    const char *ending = form == FORM_HTML ? "</table></div>\n" : "";
    if (tally->pass_count == 0)
        return;
    print_headings(out, true, form);
    for (int i = 0; i < tally->tool_count; i++) {
        struct row_text text = text_of(program, &tally->tools[i], 0);
        print_row(out, &text, form);
    }
    fputs(ending, out);
    print_headings(out, false, form);
    struct tally_row row;
    tally_rewind(tally);
    for (long number = 1; number <= most && tally_next_pass(tally, &row); number++) {
        struct row_text text = text_of(program, &row, number);
        print_row(out, &text, form);
    }
    fputs(ending, out);
    if (tally->pass_count > most)
        fprintf(out, "... and %ld more; --all-passes lists them.\n", tally->pass_count - most);
}

void summary_print(const struct simulated_job *job, const struct tally *tally, bool all_passes)
{
    const struct result totals[] = {
        {"feed-time", tally->feed_time, "s"},
        {"time", tally->time, "s"},
        {"constant-feed-time", tally->constant_time, "s"},
        {"time-saved", rounded(tally->constant_time - tally->feed_time, 3), "s"},
        {"peak-limit-use", tally->peak_use, ""},
        {"peak-power", tally->peak_power, "W"},
        {"peak-force", tally->peak_force, "N"},
        {"peak-torque", tally->peak_torque, "N m"},
        {"peak-chip", tally->peak_chip, "mm"},
        {"passes", (double)tally->pass_count, ""},
        {"faults", job->problems.errors, ""},
    };
    results_print(stdout, totals, sizeof totals / sizeof *totals, false);
    print_tables(stdout, &job->program, tally, FORM_TEXT, all_passes ? LONG_MAX : MOST_ROWS);
}

static void print_tiles(const struct simulated_job *job, const struct tally *tally, FILE *out)
{
    int faults = job->problems.errors;
    fprintf(
        out,
        "<div class=\"tiles\">\n<div><b>%.1f s</b>in all</div>\n<div><b>%.1f s</b>at feed</div>\n"
        "<div><b>%.1f s</b>saved</div>\n<div><b>%.0f W</b>peak power</div>\n"
        "<div%s><b>%.0f%%</b>peak of the limit</div>\n<div%s><b>%d</b>fault%s</div>\n</div>\n",
        tally->time, tally->feed_time, rounded(tally->constant_time - tally->feed_time, 1),
        tally->peak_power, tally->peak_use > 1.1 ? " class=\"bad\"" : "", 100 * tally->peak_use,
        faults ? " class=\"bad\"" : "", faults, faults == 1 ? "" : "s");
}

// All that was said on stderr, line by line.
static void print_messages(const char *messages, FILE *out)
{
    if (*messages)
        fputs("<h2>Faults and assumptions</h2>\n", out);
    for (const char *end; (end = strchr(messages, '\n')); messages = end + 1) {
        char *line = allocated(strndup(messages, end - messages));
        fputs(strstr(line, ": warning: ") ? "<p>" : "<p class=\"warning\">", out);
        html_print_text(out, line);
        fputs("</p>\n", out);
        free(line);
    }
}

bool summary_write_page(const struct simulated_job *job, const struct tally *tally,
                        struct sketch *sketch, const char *messages, FILE *out)
{
    html_begin(out, job->program.files[0].path, "simulate");
    fputs("<p class=\"aside\">Simulated by cupcut " CUPCUT_VERSION
          ". Nothing was cut or measured: the loads are the model's.</p>\n",
          out);
    print_tiles(job, tally, out);
    print_messages(messages, out);
    print_tables(out, &job->program, tally, FORM_HTML, MOST_PAGE_ROWS);
    fputs(
        "<p class=\"aside\">The safe feed is the one constant feed that would just meet the limits "
        "at the heaviest place of that tool or pass. Time is saved against each tool's.</p>\n",
        out);
    bool drawn = sketch_write(sketch, out);
    fputs("</body>\n</html>\n", out);
    return drawn;
}
