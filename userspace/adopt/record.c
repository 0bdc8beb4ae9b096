// SPDX-License-Identifier: GPL-2.0-or-later
#include "adopt/record.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/whole_file.h"
#include "text/words.h"

#define FIRST_LINE "cupcut-undo 1\n"
#define THE_INI "."

static const char *const kind_names[CHANGE_KINDS] = {"plain", "halui", "setup"};

static struct config_file *file_named(struct config *config, const char *name)
{
    if (strcmp(name, THE_INI) == 0)
        return config->ini;
    struct config_file *file = config->ini;
    while (file && !same_file(file->path, config_path(config, name)))
        file = file->next;
    return file;
}

static const char *name_of(struct config *config, const struct config_file *file)
{
    const char *folder = config_path(config, "");
    if (file == config->ini)
        return THE_INI;
    return file->path + (strncmp(file->path, folder, strlen(folder)) == 0 ? strlen(folder) : 0);
}

static bool read_size(char **rest, size_t *size)
{
    const char *word = strsep(rest, " ");
    *size = word ? strtoul(word, NULL, 10) : 0;
    return word && *rest && *word && !word[strspn(word, DIGITS)];
}

// Returns what follows the change, or NULL if it is damaged.
static const char *read_change(struct config *config, const char *text, struct change *change)
{
    const char *lines = strchr(text, '\n');
    if (!lines++)
        return NULL;
    char *rest = config_own(config, strndup(text, lines - 1 - text));
    const char *kind = strsep(&rest, " ");
    while (change->kind < CHANGE_KINDS && strcmp(kind, kind_names[change->kind]) != 0)
        change->kind++;
    size_t before, after, left = strlen(lines);
    if (change->kind == CHANGE_KINDS || !read_size(&rest, &change->start) ||
        !read_size(&rest, &before) || !read_size(&rest, &after) || before >= left || after == 0 ||
        after >= left - before || lines[before + after] != '\n')
        return NULL;
    change->file = file_named(config, rest);
    change->before = config_own(config, strndup(lines, before));
    change->after = config_own(config, strndup(lines + before, after));
    return lines + before + after + 1;
}

static bool read_changes(struct record *record, struct config *config)
{
    if (strncmp(record->text, FIRST_LINE, strlen(FIRST_LINE)) != 0)
        return false;
    size_t most = strlen(record->text) / strlen("plain 0 0 1 .\n") + 1;
    record->changes = config_own(config, calloc(most, sizeof *record->changes));
    const char *text = record->text + strlen(FIRST_LINE);
    while (text && *text)
        text = read_change(config, text, &record->changes[record->count++]);
    return text;
}

bool record_read(struct record *record, struct config *config)
{
    *record = (struct record){.path = config_format(config, "%s.cupcut-undo", config->ini->path)};
    if (access(record->path, F_OK) != 0)
        return true;
    const char *why;
    record->text = config_read_file(config, record->path, &why);
    if (record->text && read_changes(record, config))
        return true;
    complain(&config->problems, (struct place){record->path, 0}, "cannot read it: %s",
             record->text ? "it is damaged, or from a later release; delete it to go on without "
                            "--undo of the earlier changes"
                          : why);
    return false;
}

const char *record_extended(const struct record *record, struct config *config)
{
    const char *text = record->text ? record->text : FIRST_LINE;
    for (int i = 0; i < config->change_count; i++) {
        const struct change *change = &config->changes[i];
        text = config_format(config, "%s%s %zu %zu %zu %s\n%s%s\n", text, kind_names[change->kind],
                             change->start, strlen(change->before), strlen(change->after),
                             name_of(config, change->file), change->before, change->after);
    }
    return text;
}
