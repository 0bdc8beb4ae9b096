// SPDX-License-Identifier: GPL-2.0-or-later
#include "text/ini_file.h"

#include <ctype.h>
#include <ini.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <wordexp.h>

#include "text/decode.h"
#include "text/words.h"

#define INCLUDE "#INCLUDE"

static void include(struct ini_reader *reader, struct place from, const char *name);

// Past a value in quotes, if the line has one.
static char *skip_quoted(char *text)
{
    char *value = text + strcspn(text, "=#;");
    if (*value != '=')
        return text;
    value += 1 + strspn(value + 1, BLANKS);
    char *close = *value == '"' || *value == '\'' ? strchr(value + 1, *value) : NULL;
    return close ? close : text;
}

// Where a comment starts, or the end. With no blank before it, a mark that a digit follows is
// kept: "1;2" is then judged as a whole, and not taken for 1.
static char *find_comment(char *text)
{
    for (char *at = skip_quoted(text); *at; at++) {
        bool spaced = at == text || strchr(BLANKS, at[-1]);
        if (spaced && strncmp(at, "//", 2) == 0)
            return at;
        if (strchr("#;", *at) && (spaced || !isdigit((unsigned char)at[1 + strspn(at + 1, " ")])))
            return at;
    }
    return text + strlen(text);
}

struct parse {
    struct ini_reader *reader;
    struct ini_line line;
};

static int take_pair(void *user, const char *section, const char *name, const char *value)
{
    struct parse *parse = user;
    char *copy = allocated(strdup(parse->line.kind == INI_SECTION ? section : value));
    parse->line.name = parse->line.kind == INI_SECTION ? make_plain(copy) : name;
    parse->line.value = parse->line.kind == INI_SECTION ? NULL : unquote(copy);
    parse->reader->visit(parse->reader->user, &parse->line);
    free(copy);
    return 1;
}

static bool is_heading(const char *text)
{
    const char *close = text[0] == '[' ? strchr(text, ']') : NULL;
    return close && strchr("#;", close[1 + strspn(close + 1, BLANKS)]);
}

// inih gets one line at a time, since of a whole file it reports only the first bad line.
static void parse_line(struct ini_reader *reader, struct place place, char *text)
{
    *find_comment(text) = '\0';
    text = make_plain(text);
    if (!*text || strncmp(text, "```", 3) == 0)
        return;
    bool heading = is_heading(text);
    struct parse parse = {reader, {heading ? INI_SECTION : INI_KEY, place, NULL, NULL}};
    char *source; // a section shows only with a key in it
    source = allocated(asprintf(&source, heading ? "%s\nkey=" : "%s", text) < 0 ? NULL : source);
    ini_allow_multiline = ini_allow_inline_comments = ini_use_stack = false;
    ini_max_line = ini_initial_alloc = (int)strlen(source) + 3;
    if (*text == '[' && !heading)
        reader->visit(reader->user, &(struct ini_line){INI_BAD_SECTION, place, text, NULL});
    else if (ini_parse_string(source, take_pair, &parse) != 0)
        reader->visit(reader->user, &(struct ini_line){INI_BAD_LINE, place, text, NULL});
    free(source);
}

// Appends the lines that a final backslash calls for. A backslash in a comment calls for none,
// and none swallows a section's heading: either could hide a limit.
static void join_lines(char *line, char **rest, int *line_count)
{
    for (char *piece = line; *rest; ++*line_count) {
        char *end = piece + strlen(piece);
        if (end == piece || end[-1] != '\\' || *find_comment(piece))
            return;
        piece = end - 1;
        *piece = '\0';
        char *next = allocated(strndup(*rest, strcspn(*rest, "\n")));
        bool heading = is_heading(make_plain(next));
        free(next);
        if (heading)
            return;
        next = strsep(rest, "\n");
        make_plain(next);
        memmove(piece, next, strlen(next) + 1);
    }
}

// Beside the file that names it; failing that, from the working directory.
static char *locate_as_written(const char *from, const char *name)
{
    const char *home = getenv("HOME"), *slash = strrchr(from, '/');
    char *path;
    int length;
    if (strncmp(name, "~/", 2) == 0 && home)
        length = asprintf(&path, "%s%s", home, name + 1);
    else if (name[0] != '/' && slash)
        length = asprintf(&path, "%.*s/%s", (int)(slash - from), from, name);
    else
        length = asprintf(&path, "%s%s", strcmp(name, "-") == 0 ? "./" : "", name);
    path = allocated(length < 0 ? NULL : path);
    struct stat status;
    if (stat(path, &status) == 0 || stat(name, &status) != 0)
        return path;
    free(path);
    return allocated(strdup(name));
}

// LinuxCNC 2.9 hands the name to the shell. Its variables are expanded here too, but no command is
// run. NULL if that fails.
static char *expand(const char *name)
{
    wordexp_t words;
    if (wordexp(name, &words, WRDE_NOCMD | WRDE_UNDEF) != 0)
        return NULL;
    char *joined = NULL;
    size_t length;
    FILE *out = allocated(open_memstream(&joined, &length));
    for (size_t i = 0; i < words.we_wordc; i++)
        fprintf(out, "%s%s", i ? " " : "", words.we_wordv[i]);
    fclose(out);
    wordfree(&words);
    return joined;
}

static char *locate(const char *from, const char *name)
{
    char *path = locate_as_written(from, name);
    struct stat status;
    char *expanded = strpbrk(name, "$~") && stat(path, &status) != 0 ? expand(name) : NULL;
    if (expanded) {
        free(path);
        path = locate_as_written(from, expanded);
    }
    free(expanded);
    return path;
}

static bool names_a_file(struct place from, const char *name)
{
    char *path = locate(from.file, name);
    struct stat status;
    bool found = stat(path, &status) == 0 && S_ISREG(status.st_mode);
    free(path);
    return found;
}

char *ini_locate_include(const char *from, const char *name)
{
    char *bare = allocated(strdup(name));
    if (!names_a_file((struct place){from, 0}, name)) {
        *find_comment(bare) = '\0';
        name = unquote(make_plain(bare));
    }
    char *path = locate(from, name);
    free(bare);
    return path;
}

// True if the line is an #INCLUDE. In small letters it may be a remark, unless the file exists.
static bool follow_include(struct ini_reader *reader, struct place place, char *line)
{
    size_t length = strlen(INCLUDE);
    line += strspn(line, BLANKS);
    if (strncasecmp(line, INCLUDE, length) != 0 || !line[length] || !strchr(BLANKS, line[length]))
        return false;
    char *name = line + length + strspn(line + length, BLANKS);
    if (!reader->from_memory && !names_a_file(place, name)) {
        *find_comment(name) = '\0';
        name = unquote(make_plain(name));
    }
    if (strncmp(line, INCLUDE, length) == 0 || (!reader->from_memory && names_a_file(place, name)))
        include(reader, place, name);
    return true;
}

// Takes over `text`.
static bool parse_text(struct ini_reader *reader, const char *name, char *text)
{
    reader->bytes += strlen(text);
    int line_count = 0;
    for (char *rest = text; rest && !reader->failed;) {
        char *line = strsep(&rest, "\n");
        struct place place = {name, ++line_count};
        if (follow_include(reader, place, line))
            continue;
        line = make_plain(line);
        join_lines(line, &rest, &line_count);
        parse_line(reader, place, line);
    }
    free(text);
    return !reader->failed;
}

static const char *include_problem(const struct ini_reader *reader, const char *path)
{
    struct stat status;
    if (reader->depth == INI_MAX_DEPTH)
        return "includes go more than 16 deep; does a file include itself?";
    if (reader->file_count == INI_MAX_FILES || reader->bytes > TEXT_MAX_BYTES)
        return "the includes are past the limit of 1000 files or 64 MiB; include each file once";
    if (stat(path, &status) == 0)
        return S_ISREG(status.st_mode) ? NULL : "it is not a plain file; check its name";
    return strpbrk(path, "$`") ? "it names a command, or a variable that is not exported; write "
                                 "the path out"
                               : NULL;
}

static void include(struct ini_reader *reader, struct place from, const char *name)
{
    char *path = (reader->from_memory ? locate_as_written : locate)(from.file, name);
    const char *why = reader->from_memory ? "this text must stand alone; paste the lines in"
                                          : include_problem(reader, path);
    char *text = why ? NULL : text_load(path, &why);
    if (!text) {
        complain(reader->problems, from, "cannot include '%.500s': %s", path, why);
        free(path);
        reader->failed = true;
        return;
    }
    reader->paths[reader->file_count++] = path;
    reader->depth++;
    parse_text(reader, path, text);
    reader->depth--;
}

static bool start(struct ini_reader *reader, const char *name, char *text, const char *why)
{
    if (text)
        return parse_text(reader, name, text);
    complain(reader->problems, (struct place){name, 0}, "cannot read it: %s", why);
    return false;
}

bool ini_read(struct ini_reader *reader, const char *path)
{
    const char *why;
    char *text = text_load(path, &why);
    return start(reader, text_name(path), text, why);
}

bool ini_read_bytes(struct ini_reader *reader, const char *name, const char *bytes, size_t length)
{
    const char *why;
    char *text = text_decode(bytes, length, &why);
    reader->from_memory = true;
    return start(reader, name, text, why);
}

void ini_close(struct ini_reader *reader)
{
    while (reader->file_count > 0)
        free(reader->paths[--reader->file_count]);
}
