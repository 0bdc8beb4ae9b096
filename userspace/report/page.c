// SPDX-License-Identifier: GPL-2.0-or-later
#include "report/page.h"

#include <inttypes.h>

#include "report/html.h"
#include "report/plots.h"
#include "report/table.h"
#include "report/wear_plot.h"

static void print_heading(const struct trace *trace, FILE *out)
{
    html_begin(out, trace->name, "report");
    fprintf(out, "<p class=\"aside\">%.1f s of ", trace->seconds);
    html_print_text(out, trace->instance);
    fputs(", recorded from ", out);
    html_print_text(out, trace->started);
    fputs(" by cupcut ", out);
    html_print_text(out, trace->release);
    fputs("</p>\n<p>", out);
    html_print_text(out, trace->note);
    fputs("</p>\n", out);
}

static void print_warnings(const struct survey *survey, const struct trace *trace, FILE *out)
{
    if (trace->lost > 0)
        fprintf(out,
                "<p class=\"warning\">The recorder dropped %" PRIu64
                " periods. A pass that is marked * lacks a part.</p>\n",
                trace->lost);
    if (trace->ending != TRACE_WHOLE)
        fprintf(out, "<p class=\"warning\">The trace is %s after %.3f s.</p>\n",
                trace->ending == TRACE_DAMAGED ? "damaged" : "cut off", trace->seconds);
    if (survey->worn_passes > 0)
        fprintf(out, "<p class=\"warning\">%ld of the passes ended with a worn edge.</p>\n",
                survey->worn_passes);
    if (survey->unguarded)
        fputs("<p class=\"warning\">" UNGUARDED_TEXT "</p>\n", out);
}

static void print_tiles(const struct survey *survey, FILE *out)
{
    fprintf(out,
            "<div class=\"tiles\">\n<div><b>%ld</b>pass%s</div>\n"
            "<div><b>%.1f s</b>at feed</div>\n<div><b>%.1f s</b>saved</div>\n",
            survey->pass_count, survey->pass_count == 1 ? "" : "es", survey->time,
            rounded(survey->saved, 1));
    if (survey->peak_power > 0)
        fprintf(out, "<div><b>%.1f kJ</b>work</div>\n<div><b>%.0f W</b>peak power</div>\n",
                survey->work / 1000, survey->peak_power);
    if (survey->peak_use > 0)
        fprintf(out, "<div%s><b>%.0f%%</b>peak of the limit</div>\n",
                survey->peak_use > 1.1 ? " class=\"bad\"" : "", 100 * survey->peak_use);
    fprintf(out, "<div%s><b>%ld</b>fault%s</div>\n</div>\n",
            survey->faults.count ? " class=\"bad\"" : "", survey->faults.count,
            survey->faults.count == 1 ? "" : "s");
}

static void print_faults(const struct fault_log *log, FILE *out)
{
    fputs("<h2>Faults</h2>\n<div class=\"wide long\"><table>\n<tr><th>At<br><small>s</small>"
          "<th>Z<br><small>mm</small><th>Diameter<br><small>mm</small><th>Tool<br>&nbsp;"
          "<th class=\"text\">Fault<br>&nbsp;<th class=\"text\">What to do<br>&nbsp;\n",
          out);
    for (int i = 0; i < log->count && i < FAULTS_KEPT; i++) {
        const struct fault_event *event = &log->events[i];
        const struct fault_text *text = fault_text(event->code);
        fprintf(out,
                "<tr><td>%.3f<td>%.3f<td>%.3f<td>%d<td class=\"text\"><b>%d, %s</b>: %s"
                "<td class=\"text\">%s\n",
                event->time, rounded(event->z, 3), event->diameter, event->tool, event->code,
                text->name, text->reason, text->remedy);
    }
    fputs("</table></div>\n", out);
    if (log->count > FAULTS_KEPT)
        fprintf(out, "<p>And %ld more.</p>\n", log->count - FAULTS_KEPT);
}

static void print_passes(const struct survey *survey, FILE *out)
{
    fputs("<h2>Passes</h2>\n<div class=\"wide long\"><table>\n<tr>", out);
    for (const struct heading *heading = headings; heading->name; heading++)
        fprintf(out, "<th%s>%s<br><small>%s</small>", heading->is_text ? " class=\"text\"" : "",
                heading->name, *heading->unit ? heading->unit : "&nbsp;");
    struct pass pass;
    for (survey_rewind(survey); survey_next_pass(survey, &pass);) {
        fprintf(out, "\n<tr%s>", pass.figures[PASS_FAULT] != 0 ? " class=\"bad\"" : "");
        for (const struct heading *heading = headings; heading->name; heading++)
            fprintf(out, "<td%s>%s", heading->is_text ? " class=\"text\"" : "",
                    table_cell(&pass, heading).text);
    }
    fputs("\n</table></div>\n<p class=\"aside\">Time is saved against the safe feed: the one "
          "constant feed that would just meet the limits at the heaviest place of that pass. Means "
          "are over the time in material. Work is split into shearing the chip, and rubbing the "
          "rake face and the flank; any rest turns the cup. Loads are the model's, scaled by the "
          "load meter if there is "
          "one.</p>\n",
          out);
}

static bool print_sheets(const struct survey *survey, FILE *out)
{
    long drawn = 0;
    for (const struct sheet *sheet = survey->sheets; sheet < survey->sheets + survey->sheet_count;
         sheet++) {
        fprintf(out, "<h2>Blank %ld</h2>\n<div class=\"wide\">\n", sheet->blank);
        if (!plots_draw(sheet, out))
            return false;
        fputs("</div>\n", out);
        drawn += sheet_curve_count(sheet);
    }
    if (drawn < survey->pass_count)
        fprintf(out,
                "<p class=\"aside\">%ld of the %ld passes are drawn. <code>cupcut report "
                "--from-pass N</code> draws others.</p>\n",
                drawn, survey->pass_count);
    return true;
}

bool page_write(const struct survey *survey, const struct trace *trace, FILE *out)
{
    print_heading(trace, out);
    print_warnings(survey, trace, out);
    print_tiles(survey, out);
    if (survey->faults.count > 0)
        print_faults(&survey->faults, out);
    if (survey->pass_count > 0)
        print_passes(survey, out);
    else
        fputs("<p>" NO_PASS_TEXT "</p>\n", out);
    bool drawn = wear_plots_draw(survey, out) && print_sheets(survey, out);
    fputs("</body>\n</html>\n", out);
    return drawn;
}
