// SPDX-License-Identifier: GPL-2.0-or-later
#include "cli/results.h"

#include <math.h>
#include <string.h>

enum { NUMBER_WIDTH = 12 };

static int column_width(const struct result *result)
{
    int width = (int)strlen(result->name);
    return width > NUMBER_WIDTH ? width : NUMBER_WIDTH;
}

static void print_value(FILE *out, int width, double value, bool csv)
{
    if (isnan(value))
        fprintf(out, "%*s", width, csv ? "" : "-");
    else
        fprintf(out, "%*.6g", width, value + 0.0); // adding zero turns -0 into 0
}

static void end_cell(FILE *out, bool last, bool csv)
{
    fputc(last ? '\n' : csv ? ',' : ' ', out);
}

void results_header(FILE *out, const struct result *results, int count, bool csv)
{
    for (int i = 0; i < count; i++) {
        fprintf(out, "%*s", csv ? 0 : column_width(&results[i]), results[i].name);
        end_cell(out, i == count - 1, csv);
    }
    for (int i = 0; i < count && !csv; i++) {
        fprintf(out, "%*s", column_width(&results[i]), *results[i].unit ? results[i].unit : "-");
        end_cell(out, i == count - 1, csv);
    }
}

void results_row(FILE *out, const struct result *results, int count, bool csv)
{
    for (int i = 0; i < count; i++) {
        print_value(out, csv ? 0 : column_width(&results[i]), results[i].value, csv);
        end_cell(out, i == count - 1, csv);
    }
}

void results_print(FILE *out, const struct result *results, int count, bool csv)
{
    if (csv) {
        results_header(out, results, count, true);
        results_row(out, results, count, true);
        return;
    }
    for (int i = 0; i < count; i++) {
        fprintf(out, "%s ", results[i].name);
        print_value(out, 0, results[i].value, false);
        fprintf(out, "%s%s\n", *results[i].unit ? " " : "", results[i].unit);
    }
}
