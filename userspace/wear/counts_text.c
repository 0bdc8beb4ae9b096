// SPDX-License-Identifier: GPL-2.0-or-later
#include "wear/counts_text.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "model/base/units.h"
#include "text/problems.h"

#define FORMAT_LINE "format 1\n"
#define CHECK_LINE "check %08lx\n"
enum { LINE_SIZE = 1024 };
#define LARGEST 1e18 // more joules than any tool does, and still safe to work with

static bool take_word(const char **text, const char *word)
{
    const char *start = *text + strspn(*text, " ");
    size_t length = strlen(word);
    if (strncmp(start, word, length) != 0 || start[length] != ' ')
        return false;
    *text = start + length;
    return true;
}

static bool take_number(const char **text, double *value)
{
    char *end;
    *value = strtod(*text, &end);
    bool good = end != *text && fabs(*value) < LARGEST;
    *text = end;
    return good;
}

static bool read_counts(const char *text, struct edge_counts *counts)
{
    for (int i = 0; i < edge_count_fields.count; i++) {
        const struct pin_row *field = &edge_count_fields.rows[i];
        double value;
        if (!take_word(&text, field->name) || !take_number(&text, &value) ||
            (field->type == PIN_S32 && (value < INT32_MIN || value > INT32_MAX)))
            return false;
        pin_set(field, counts, value);
    }
    return strcmp(text, "\n") == 0;
}

// `tool` is the one that the lines before it were about.
static bool read_line(const char *text, struct tool_list *list, struct tool_counts **tool)
{
    struct edge_counts counts = {0};
    struct trend_point point;
    if (take_word(&text, "trend")) {
        if (!*tool || (*tool)->point_count == TREND_POINTS || !take_number(&text, &point.minutes) ||
            !take_number(&text, &point.wear) || !take_number(&text, &point.bearing_drag))
            return false;
        (*tool)->points[(*tool)->point_count++] = point;
        return strcmp(text, "\n") == 0;
    }
    if (!read_counts(text, &counts) || tool_list_find(list, counts.tool))
        return false;
    *tool = tool_list_take(list, counts.tool);
    (*tool)->counts = counts;
    return true;
}

struct counts_flaw counts_text_read(FILE *in, struct tool_list *list)
{
    char line[LINE_SIZE] = "", check[LINE_SIZE];
    if (!fgets(line, sizeof line, in) || strcmp(line, FORMAT_LINE) != 0)
        return (struct counts_flaw){1, strncmp(line, "format ", strlen("format ")) == 0
                                           ? "this is in a format that this release does not know"
                                           : "this is not a file of tools' counts"};
    unsigned long sum = crc32(0, (const Bytef *)line, strlen(line));
    struct tool_counts *tool = NULL;
    int number = 2;
    for (; fgets(line, sizeof line, in); number++) {
        snprintf(check, sizeof check, CHECK_LINE, sum);
        if (strcmp(line, check) == 0 && getc(in) == EOF)
            return (struct counts_flaw){0};
        if (strncmp(line, check, strlen("check ")) == 0)
            return (struct counts_flaw){number, "the file has been damaged or edited"};
        if (!read_line(line, list, &tool))
            return (struct counts_flaw){number, "this line is damaged"};
        sum = crc32(sum, (const Bytef *)line, strlen(line));
    }
    return (struct counts_flaw){number, "the file is cut short"};
}

// Whatever the module has counted, the file must read back.
static double storable(double value)
{
    return fabs(value) < LARGEST / 2 ? value : 0;
}

static void write_tool(FILE *out, const struct tool_counts *tool)
{
    for (int i = 0; i < edge_count_fields.count; i++) {
        const struct pin_row *field = &edge_count_fields.rows[i];
        fprintf(out, "%s %.10g%c", field->name, storable(pin_get(field, &tool->counts)),
                i + 1 < edge_count_fields.count ? ' ' : '\n');
    }
    for (const struct trend_point *point = tool->points; point < tool->points + tool->point_count;
         point++)
        fprintf(out, "trend %.6g %.4g %.4g\n", storable(point->minutes), storable(point->wear),
                storable(point->bearing_drag));
}

void counts_text_write(FILE *out, const struct tool_list *list)
{
    char *text = NULL;
    size_t length = 0;
    FILE *body = allocated(open_memstream(&text, &length));
    fputs(FORMAT_LINE, body);
    for (int i = 0; i < list->count; i++)
        write_tool(body, &list->tools[i]);
    fclose(body);
    fprintf(out, "%s" CHECK_LINE, text, crc32(0, (const Bytef *)allocated(text), length));
    free(text);
}
