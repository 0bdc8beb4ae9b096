// SPDX-License-Identifier: GPL-2.0-or-later
#include "adopt/config.h"

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "cli/whole_file.h"
#include "text/ini_file.h"
#include "text/words.h"

#define SPACE " \t\r\n"
#define BYTE_ORDER_MARK "\xEF\xBB\xBF"
#define INCLUDE "#INCLUDE"
enum { LARGEST_FILE = 1 << 20 }; // bytes; a hundred times a large INI

// Makes room for one more, by doubling whenever the count is a power of two.
static void *grown(void *array, int count, size_t size)
{
    return count & (count - 1) ? array : allocated(reallocarray(array, 2 * count + 1, size));
}

void *config_own(struct config *config, void *memory)
{
    config->owned = grown(config->owned, config->owned_count, sizeof memory);
    return config->owned[config->owned_count++] = allocated(memory);
}

char *config_format(struct config *config, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text;
    int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    return config_own(config, length < 0 ? NULL : text);
}

const char *config_read_file(struct config *config, const char *path, const char **why)
{
    struct stat status;
    bool exists = stat(path, &status) == 0;
    *why = "it is not a plain file of at most 1 MiB; is this the right one?";
    if (exists && (!S_ISREG(status.st_mode) || status.st_size > LARGEST_FILE))
        return NULL;
    FILE *file = exists ? fopen(path, "rbe") : NULL;
    if (!file) {
        *why = errno == ENOENT ? "no such file; check its name and folder" : strerror(errno);
        return NULL;
    }
    char *text = config_own(config, calloc(status.st_size + 1, 1));
    bool whole = fread(text, 1, status.st_size, file) == (size_t)status.st_size;
    fclose(file);
    *why = whole ? "it is not text that LinuxCNC reads; save it as UTF-8" : strerror(EIO);
    return whole && strlen(text) == (size_t)status.st_size ? text : NULL;
}

const char *config_path(struct config *config, const char *name)
{
    const char *ini = config->ini->path, *slash = strrchr(ini, '/'), *home = getenv("HOME");
    if (strncmp(name, "~/", 2) == 0 && home)
        return config_format(config, "%s%s", home, name + 1);
    int folder = slash && *name != '/' ? (int)(slash + 1 - ini) : 0;
    return config_format(config, "%.*s%s", folder, ini, name);
}

struct place config_place(const struct config_file *file, size_t offset)
{
    struct place place = {file->path, 1};
    for (size_t i = 0; i < offset && file->text[i]; i++)
        place.line += file->text[i] == '\n';
    return place;
}

static bool has_lone_carriage_return(const char *text)
{
    for (const char *at = strchr(text, '\r'); at; at = strchr(at + 1, '\r'))
        if (at[1] && at[1] != '\n')
            return true;
    return false;
}

static struct config_file *file_at(struct config *config, const char *path)
{
    struct config_file **link = &config->ini;
    for (; *link; link = &(*link)->next)
        if (same_file((*link)->path, path))
            return *link;
    const char *why, *text = config_read_file(config, path, &why);
    if (text && !has_lone_carriage_return(text)) {
        *link = config_own(config, malloc(sizeof **link));
        **link = (struct config_file){config_format(config, "%s", path), text, text, NULL};
        return *link;
    }
    complain(&config->problems, (struct place){path, 0}, "cannot read it: %s",
             text ? "LinuxCNC takes no line that ends in a bare CR; save it with LF or CRLF" : why);
    return NULL;
}

static char *trimmed(char *text)
{
    text += strspn(text, SPACE);
    size_t length = strlen(text);
    while (length > 0 && strchr(SPACE, text[length - 1]))
        text[--length] = '\0';
    return text;
}

// Sets the line's end, and returns its text with the lines that backslashes join to it.
// LinuxCNC finds a heading even below a backslash.
static char *read_line(struct config *config, struct config_line *line)
{
    const char *start = line->file->text + line->start, *end = strchrnul(start, '\n');
    while (*end && end > start && end[-1] == '\\' && end[1 + strspn(end + 1, " \t")] != '[')
        end = strchrnul(end + 1, '\n');
    line->end = line->start + (size_t)(end - start) + (*end != '\0');
    char *text = config_own(config, strndup(start, end - start));
    for (char *at = strstr(text, "\\\n"); at; at = strstr(at, "\\\n"))
        memmove(at, at + 2, strlen(at + 2) + 1);
    return trimmed(text);
}

// False for a line that means nothing to LinuxCNC.
static bool understand(const struct config *config, struct config_line *line, char *text)
{
    size_t word = strcspn(text, SPACE);
    char *equals = strchr(text, '=');
    if (word == strlen(INCLUDE) && strncmp(text, INCLUDE, word) == 0 && text[word]) {
        line->kind = LINE_INCLUDE;
        line->value = trimmed(text + word);
    } else if (*text == '[') {
        text[strcspn(text, "]")] = '\0';
        line->kind = LINE_HEADING;
        line->section = text + 1;
        line->repeated = config_heading(config, line->section);
    } else if (equals && !strchr("#;", *text)) {
        *equals = '\0';
        line->kind = LINE_KEY;
        line->name = trimmed(text);
        line->value = unquote(trimmed(equals + 1)); // as LinuxCNC 2.10 does
    } else {
        return false;
    }
    return true;
}

static void join_open_section(const struct config *config, struct config_line *line)
{
    line->section = config->line_count ? config->lines[config->line_count - 1].section : "";
    line->repeated = config->line_count && config->lines[config->line_count - 1].repeated;
}

static void list_lines(struct config *config, struct config_file *file, int depth, int *includes)
{
    size_t mark = strlen(BYTE_ORDER_MARK);
    size_t start = strncmp(file->text, BYTE_ORDER_MARK, mark) == 0 ? mark : 0;
    while (file->text[start] && !config->problems.errors) {
        struct config_line line = {.file = file, .start = start};
        join_open_section(config, &line);
        bool listed = understand(config, &line, read_line(config, &line));
        start = line.end;
        if (!listed)
            continue;
        if (line.kind == LINE_INCLUDE) {
            char *path = config_own(config, ini_locate_include(file->path, line.value));
            struct config_file *included = file_at(config, path);
            if (depth == INI_MAX_DEPTH || ++*includes > INI_MAX_FILES)
                complain(&config->problems, config_place(file, line.start),
                         "there are too many includes; does a file include itself?");
            else if (included)
                list_lines(config, included, depth + 1, includes);
            // It is listed after what it brings in, as a place to add to the section left open.
            join_open_section(config, &line);
        }
        config->lines = grown(config->lines, config->line_count, sizeof line);
        config->lines[config->line_count++] = line;
    }
}

static void list_all_lines(struct config *config)
{
    int includes = 0;
    config->line_count = 0;
    list_lines(config, config->ini, 0, &includes);
}

bool config_open(struct config *config, const char *path)
{
    *config = (struct config){0};
    if (file_at(config, path))
        list_all_lines(config);
    return !config->problems.errors;
}

void config_close(struct config *config)
{
    while (config->owned_count > 0)
        free(config->owned[--config->owned_count]);
    free(config->owned);
    free(config->lines);
    free(config->changes);
}

bool line_is_key(const struct config_line *line, const char *section, const char *name)
{
    return line->kind == LINE_KEY && strcmp(line->section, section) == 0 &&
           strcmp(line->name, name) == 0;
}

const struct config_line *config_key(const struct config *config, const char *section,
                                     const char *name)
{
    for (int i = 0; i < config->line_count; i++)
        if (line_is_key(&config->lines[i], section, name) && !config->lines[i].repeated)
            return &config->lines[i];
    return NULL;
}

const char *config_value(const struct config *config, const char *section, const char *name)
{
    const struct config_line *line = config_key(config, section, name);
    return line ? line->value : "";
}

const struct config_line *config_heading(const struct config *config, const char *section)
{
    for (int i = 0; i < config->line_count; i++)
        if (config->lines[i].kind == LINE_HEADING && strcmp(config->lines[i].section, section) == 0)
            return &config->lines[i];
    return NULL;
}

bool change_is_only_a_line_end(const struct change *change)
{
    size_t before = strcspn(change->before, "\r\n"), after = strcspn(change->after, "\r\n");
    return before > 0 && before == after && strncmp(change->before, change->after, before) == 0 &&
           (!strchr(change->before, '\n') || !strchr(change->after, '\n'));
}

void config_change(struct config *config, struct change change)
{
    const char *text = change.file->text;
    change.file->text = config_format(config, "%.*s%s%s", (int)change.start, text, change.after,
                                      text + change.start + strlen(change.before));
    config->changes = grown(config->changes, config->change_count, sizeof change);
    config->changes[config->change_count++] = change;
    list_all_lines(config);
}
