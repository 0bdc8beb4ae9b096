// SPDX-License-Identifier: GPL-2.0-or-later
#include "report/page.h"

#include <inttypes.h>

#include "report/plots.h"
#include "report/table.h"

static const char opening[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" "
    "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n<style>\n"
    "body { font: 15px/1.45 sans-serif; color: #1c2229; background: white; max-width: 1100px;\n"
    "       margin: 0 auto; padding: 1em 1.5em 3em }\n"
    "h1 { font-size: 1.6em; margin-bottom: .1em; overflow-wrap: anywhere }\n"
    "h2 { font-size: 1.2em; margin: 1.6em 0 .5em }\n"
    "h3 { font-size: 1em; margin: 1.4em 0 .3em }\n"
    "svg { display: block; width: 100%; height: auto; min-width: 700px }\n"
    "table { border-collapse: collapse; width: 100%; font-size: 14px }\n"
    "th, td { padding: .3em .55em; text-align: right; border-bottom: 1px solid #dde1e5 }\n"
    "td { white-space: nowrap; font-variant-numeric: tabular-nums }\n"
    "th { white-space: nowrap; vertical-align: bottom; border-bottom-color: #8796a5 }\n"
    "th small, .aside { color: #58636e; font-weight: normal }\n"
    ".text { text-align: left; white-space: normal; padding-left: 1.2em }\n"
    ".wide { overflow: auto }\n"
    ".long { max-height: 30em } .long th { position: sticky; top: 0; background: white }\n"
    ".tiles { display: flex; flex-wrap: wrap; gap: .6em; margin: 1em 0 }\n"
    ".tiles div { flex: 1 1 8em; background: #eef1f4; padding: .6em .9em; border-radius: 4px }\n"
    ".tiles b { display: block; font-size: 1.4em; white-space: nowrap }\n"
    ".warning, .tiles .bad, tr.bad { background: #fdeaea } .warning { padding: .5em .9em }\n"
    "</style>\n";

static void print_text(FILE *out, const char *text)
{
    for (; *text; text++)
        if (strchr("<>&\"'", *text))
            fprintf(out, "&#%d;", *text);
        else
            fputc((unsigned char)*text < ' ' ? ' ' : *text, out);
}

static void print_heading(const struct trace *trace, FILE *out)
{
    const char *slash = strrchr(trace->name, '/');
    const char *name = slash ? slash + 1 : trace->name;
    fprintf(out, "%s<title>", opening);
    print_text(out, name);
    fputs(" - cupcut report</title>\n</head>\n<body>\n<h1>", out);
    print_text(out, name);
    fprintf(out, "</h1>\n<p class=\"aside\">%.1f s of ", trace->seconds);
    print_text(out, trace->instance);
    fputs(", recorded from ", out);
    print_text(out, trace->started);
    fputs(" by cupcut ", out);
    print_text(out, trace->release);
    fputs("</p>\n<p>", out);
    print_text(out, trace->note);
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
    bool drawn = print_sheets(survey, out);
    fputs("</body>\n</html>\n", out);
    return drawn;
}
