// SPDX-License-Identifier: GPL-2.0-or-later
#include "adopt/edit.h"

#include <stdlib.h>
#include <string.h>

enum { LONGEST_LINE = 253 }; // LinuxCNC 2.9 reads 255 bytes at a time, the line end included

const struct config_line *section_end(const struct config *config, const struct config_line *line)
{
    while (line + 1 < config->lines + config->line_count && line[1].kind != LINE_HEADING)
        line++;
    return line;
}

const char *edit_line_ends(struct config *config, const struct config_file *file, size_t offset,
                           const char *text)
{
    const char *end = memrchr(file->text, '\n', offset);
    if (!end)
        end = strchr(file->text, '\n');
    bool crlf = end && end > file->text && end[-1] == '\r';
    char *result = config_own(config, calloc(2 * strlen(text) + 1, 1)), *out = result;
    for (; *text; text++) {
        if (*text == '\n' && crlf)
            *out++ = '\r';
        if (*text != '\r')
            *out++ = *text;
    }
    return result;
}

static void check_lengths(struct config *config, struct place place, const char *text)
{
    for (size_t length; *text; text += length + (text[length] != '\0')) {
        length = strcspn(text, "\n");
        if (length > LONGEST_LINE)
            complain(&config->problems, place,
                     "'%.30s...' would be longer than the %d bytes that LinuxCNC reads of a line; "
                     "shorten it",
                     text, LONGEST_LINE);
    }
}

void edit_replace(struct config *config, struct config_file *file, size_t start, size_t end,
                  const char *text, enum change_kind kind)
{
    check_lengths(config, config_place(file, start), text);
    const char *before = config_own(config, strndup(file->text + start, end - start));
    config_change(config, (struct change){kind, file, start, before,
                                          edit_line_ends(config, file, end, text)});
}

static void insert(struct config *config, struct config_file *file, size_t offset, const char *text,
                   enum change_kind kind)
{
    if (offset > 0 && file->text[offset - 1] != '\n') { // the last line has no line end
        const char *previous = memrchr(file->text, '\n', offset);
        size_t start = previous ? (size_t)(previous + 1 - file->text) : 0;
        const char *line = file->text + start;
        const char *ended =
            config_format(config, "%s%s", line,
                          strchr(line, '\r') ? "\n" : edit_line_ends(config, file, offset, "\n"));
        config_change(config, (struct change){CHANGE_PLAIN, file, start, line, ended});
        offset = strlen(file->text);
    }
    edit_replace(config, file, offset, offset, text, kind);
}

void edit_add_below(struct config *config, const struct config_line *line, const char *text,
                    enum change_kind kind)
{
    const struct config_line *own = line, *end = section_end(config, line);
    while (own < end && own->file != config->ini)
        own++;
    if (own->file == config->ini)
        line = own;
    insert(config, line->file, line->end, text, kind);
}

void edit_append(struct config *config, const char *text, enum change_kind kind)
{
    insert(config, config->ini, strlen(config->ini->text), config_format(config, "\n%s", text),
           kind);
}

void edit_add_to(struct config *config, const char *section, const char *text)
{
    // The heading is a change of its own, so that --undo can leave it to keys that others add.
    if (!config_heading(config, section))
        edit_append(config, config_format(config, "[%s]\n", section), CHANGE_PLAIN);
    const struct config_line *heading = config_heading(config, section);
    if (heading)
        edit_add_below(config, section_end(config, heading), text, CHANGE_PLAIN);
}

void edit_set_value(struct config *config, const struct config_line *line, const char *value)
{
    const char *text = line->file->text + line->start;
    size_t name = strcspn(text, "=") + 1;
    name += strspn(text + name, " \t");
    edit_replace(config, line->file, line->start, line->end,
                 config_format(config, "%.*s%s\n", (int)name, text, value), CHANGE_PLAIN);
}
