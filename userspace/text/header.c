// SPDX-License-Identifier: GPL-2.0-or-later
#include "text/header.h"

#include <stdio.h>
#include <string.h>

#include "text/number.h"
#include "text/words.h"

#define GAPS " \t,;:=#|()[]\"." // between the words of a title

static const struct {
    const char *name, *others;
} aliases[] = {
    {"diameter", "dia|diam|Ø|ø|⌀|диаметр|діаметр"},
};

// How well a cell names a column. The better match wins: "z" over "z (measured)".
enum match { MATCH_NONE, MATCH_ODD_UNIT, MATCH_FULL };

struct candidate {
    struct header header;
    int score;
    enum match match[TABLE_MAX_COLUMNS];
    bool twice[TABLE_MAX_COLUMNS];
    struct folded title[TABLE_MAX_COLUMNS]; // as written
};

struct search {
    const struct table_column *columns;
    size_t column_count;
    char separator;
    struct candidate best;
};

static bool is_name(const char *text, const struct table_column *column)
{
    for (size_t i = 0; i < sizeof aliases / sizeof *aliases; i++)
        if (strcmp(column->name, aliases[i].name) == 0 && is_one_of(text, aliases[i].others))
            return true;
    return is_one_of(text, column->name);
}

// `rest` follows the name, as in "z (mm)", "z, mm", "z/mm", "z_mm" or "z in mm".
static enum match match_unit(const char *rest, enum quantity quantity, double *size)
{
    rest += strspn(rest, BLANKS);
    bool set_apart = *rest && strchr("([,/", *rest);
    rest += strspn(rest, ",/:" BLANKS);
    *size = unit_size(quantity, rest);
    if (!*size && strncasecmp(rest, "in ", 3) == 0)
        *size = unit_size(quantity, rest + 3);
    if (*size || !rest[strspn(rest, "([-])")])
        return MATCH_FULL;
    return set_apart ? MATCH_ODD_UNIT : MATCH_NONE;
}

static enum match match_cell(const char *cell, const struct table_column *column, double *size)
{
    struct folded name;
    for (int length = 1; length < (int)sizeof name.text && cell[length - 1]; length++) {
        if (!strchr("([,/:_-" BLANKS, cell[length]))
            continue;
        snprintf(name.text, sizeof name.text, "%.*s", length, cell);
        if (is_name(name.text, column))
            return match_unit(cell + length, column->quantity, size);
    }
    return MATCH_NONE;
}

static void match_column(struct candidate *found, const struct csv_row *row,
                         const struct table_column *column, size_t index)
{
    found->header.cell[index] = ABSENT;
    for (size_t i = 0; i < row->count; i++) {
        double size = 0;
        const char *cell = row->cells[i] + (i == 0 ? strspn(row->cells[0], "# ") : 0);
        enum match match = match_cell(cell, column, &size);
        if (match == MATCH_NONE || match < found->match[index])
            continue;
        found->twice[index] = match == found->match[index];
        found->match[index] = match;
        found->header.cell[index] = (int)i;
        found->header.unit[index] = size;
        snprintf(found->title[index].text, sizeof found->title[index].text, "%s", cell);
    }
}

// The row that names most columns wins. A commented one, as numpy writes, loses to one that is not.
static int score(const struct search *search, const struct candidate *found, bool commented)
{
    int total = 0;
    for (size_t i = 0; i < search->column_count; i++)
        if (found->match[i] != MATCH_NONE)
            total += (search->columns[i].optional ? 8 : 1024) + 2 * (found->match[i] == MATCH_FULL);
    return total ? total + !commented : 0;
}

static bool holds_values(const struct header *header, const struct csv_row *row)
{
    struct number number;
    for (size_t i = 0; i < header->column_count; i++)
        if (header->cell[i] != ABSENT && (size_t)header->cell[i] < row->count &&
            number_parse(row->cells[header->cell[i]], &number))
            return true;
    return false;
}

static bool is_complete(const struct search *search)
{
    for (size_t i = 0; i < search->column_count; i++)
        if (search->best.match[i] == MATCH_NONE && !search->columns[i].optional)
            return false;
    return search->best.score > 0;
}

static bool consider_row(void *user, const struct csv_row *row)
{
    struct search *search = user;
    struct csv_row names = *row;
    if (search->separator == ' ' && strcmp(row->cells[0], "#") == 0)
        names = (struct csv_row){row->line, row->count - 1, row->cells + 1};
    struct candidate found = {.header = {.columns = search->columns,
                                         .column_count = search->column_count,
                                         .separator = search->separator,
                                         .line = row->line,
                                         .cell_count = names.count}};
    for (size_t i = 0; i < names.count; i++)
        if (*names.cells[i])
            found.header.named_count = i + 1;
    for (size_t i = 0; i < search->column_count; i++)
        match_column(&found, &names, &search->columns[i], i);
    found.score = score(search, &found, row->cells[0][0] == '#');
    if (found.score > search->best.score)
        search->best = found;
    // Once values have begun, a better header further down would drop them unseen.
    return row->line < HEADER_MAX_LINE &&
           !(is_complete(search) && holds_values(&search->best.header, row));
}

static void complain_of_no_header(const struct search *search, struct place place,
                                  struct problems *problems)
{
    char names[TABLE_MAX_COLUMNS * 32] = "";
    for (size_t i = 0, used = 0; i < search->column_count; i++)
        if (!search->columns[i].optional)
            used += sprintf(names + used, "%s%.30s", used ? "," : "", search->columns[i].name);
    complain(problems, place, "no line names the columns; put this line above the numbers: %s",
             *names ? names : search->columns[0].name);
}

static void judge(const struct search *search, struct place place, struct problems *problems)
{
    const struct candidate *best = &search->best;
    for (size_t i = 0; i < search->column_count; i++) {
        const struct table_column *column = &search->columns[i];
        if (best->match[i] == MATCH_NONE && !column->optional)
            complain(problems, place, "the header has no column '%s'; add it, or mend its name",
                     column->name);
        else if (best->twice[i])
            complain(problems, place, "two columns are named '%s'; rename the one not meant",
                     column->name);
        else if (best->match[i] == MATCH_ODD_UNIT)
            complain(problems, place, "the unit of column '%s' is not known for %s; %s",
                     best->title[i].text, column->name, unit_advice(column->quantity));
    }
}

// As in "Units: inch" or "All sizes in mm", above the header.
static double find_title_unit(const char *text, int header_line)
{
    struct folded before = {""}, word;
    for (int line = 1; *(text += strspn(text, GAPS)) && line < header_line; before = word) {
        size_t length = *text == '\n' ? 1 : strcspn(text, GAPS "\n");
        snprintf(word.text, sizeof word.text, "%.*s", (int)length, text);
        if (is_one_of(before.text, "in|unit|units|в|у") &&
            is_one_of(word.text, "mm|мм|millimetres|millimeters|inch|inches"))
            return unit_size(QUANTITY_LENGTH, word.text);
        line += *text == '\n';
        text += length;
    }
    return 0;
}

bool header_find(const char *text, const char *file, const struct table_column *columns,
                 size_t column_count, struct header *header, struct problems *problems)
{
    struct search chosen = {columns, column_count, 0, {.header.line = 1}};
    for (const char *separator = ",;\t| "; *separator; separator++) {
        if (*separator == ' ' && is_complete(&chosen))
            break; // a title in plain words could pass for such a header
        struct search search = {columns, column_count, *separator, {.score = 0}};
        int line;
        csv_rows(text, *separator, consider_row, &search, &line);
        if (search.best.score > chosen.best.score && (*separator != ' ' || is_complete(&search)))
            chosen = search;
    }
    int errors = problems->errors;
    *header = chosen.best.header;
    header->title_unit = find_title_unit(text, header->line);
    if (chosen.best.score > 0)
        judge(&chosen, (struct place){file, header->line}, problems);
    else
        complain_of_no_header(&chosen, (struct place){file, 1}, problems);
    return problems->errors == errors;
}
