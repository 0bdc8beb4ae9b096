// SPDX-License-Identifier: GPL-2.0-or-later
#include "text/strict_ini.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "text/words.h"

#define SPACES BLANKS "\r"
#define NAME_LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_" DIGITS
#define UTF8_MARK "\xEF\xBB\xBF"
enum { MOST_WARNINGS = 5 }; // a file: an editor that does it once does it on every line

static bool is_utf8(const char *text)
{
    while (*text && utf8_length(text))
        text += utf8_length(text);
    return !*text;
}

// `end` is the '=' or ']' that closes the name.
static const char *name_problem(const char *name, const char *end)
{
    name += strspn(name, SPACES);
    const char *after = name + strspn(name, NAME_LETTERS), *odd = after + strspn(after, SPACES);
    if (odd == end && after > name && !strchr(DIGITS, *name))
        return NULL;
    if (*odd == '\xA0' || strncmp(odd, "\xC2\xA0", 2) == 0)
        return "a no-break space stands beside the name; type an ordinary space";
    return "the name is not plain; use only A to Z, digits and _, and begin with a letter";
}

static const char *value_problem(const char *value)
{
    return is_utf8(value) ? NULL
                          : "a character such as the degree sign is not in UTF-8; take it out, or "
                            "save the file as UTF-8";
}

static const char *line_problem(const char *line)
{
    line += strspn(line, SPACES);
    if (!*line || strchr("#;", *line))
        return NULL;
    const char *end = strchr(line, *line == '[' ? ']' : '=');
    if (!end)
        return "this line is no heading, no KEY = value and no remark; begin a remark with #";
    const char *problem = name_problem(line + (*line == '['), end);
    return problem || *line == '[' ? problem : value_problem(end);
}

static bool is_continued(const char *line)
{
    const char *backslash = strrchr(line, '\\');
    return backslash && !backslash[1 + strspn(backslash + 1, SPACES)];
}

static void warn(struct problems *problems, struct place place, const char *problem)
{
    caution(problems, place, "LinuxCNC 2.10 refuses a whole INI in which %s", problem);
}

// 2.9 finds such a heading, as cupcut does.
static void warn_of_hidden_heading(struct problems *problems, struct place place, const char *line)
{
    if (line[strspn(line, SPACES)] == '[')
        caution(problems, place,
                "LinuxCNC 2.10 does not see this heading, since a backslash ends the line above; "
                "take the backslash out");
}

void strict_ini_warn(struct problems *problems, const char *path)
{
    FILE *file = fopen(path, "rbe");
    if (!file)
        return;
    char *line = NULL;
    size_t size = 0;
    ssize_t length;
    struct place place = {path, 0};
    bool continued = false;
    for (int warnings = 0;
         warnings < MOST_WARNINGS && (length = getline(&line, &size, file)) > 0;) {
        place.line++;
        if (strlen(line) < (size_t)length) {
            warn(problems, place, "there are zero bytes, as in UTF-16; save the file as UTF-8");
            break;
        }
        const char *problem = continued ? value_problem(line) : line_problem(line);
        if (strncmp(line, UTF8_MARK, strlen(UTF8_MARK)) == 0)
            problem = "there is a byte-order mark (BOM); save the file as UTF-8 without one";
        if (problem)
            warn(problems, place, problem);
        warnings += problem != NULL;
        if (continued)
            warn_of_hidden_heading(problems, place, line);
        continued = is_continued(line);
    }
    free(line);
    fclose(file);
}
