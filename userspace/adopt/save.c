// SPDX-License-Identifier: GPL-2.0-or-later
#include "adopt/save.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/whole_file.h"
#include "text/words.h"

#define ADOPT_BACKUP "before-cupcut"
#define UNDO_BACKUP "before-undo"

static void show_lines(char sign, const char *text)
{
    char *copy = allocated(strdup(text)), *rest = copy;
    while (rest && *rest) {
        char *line = strsep(&rest, "\n");
        line[strcspn(line, "\r")] = '\0';
        for (char *tab = strchr(line, '\t'); tab; tab = strchr(tab, '\t'))
            *tab = ' ';
        make_printable(line);
        printf("%c%s%s\n", sign, *line ? " " : "", line);
    }
    free(copy);
}

// Where a change stands once the later ones have been made.
static size_t final_start(const struct config *config, int index)
{
    size_t start = config->changes[index].start;
    for (int i = index + 1; i < config->change_count; i++) {
        const struct change *later = &config->changes[i];
        if (later->file == config->changes[index].file &&
            later->start + strlen(later->before) <= start)
            start += strlen(later->after) - strlen(later->before);
    }
    return start;
}

void save_show(const struct config *config)
{
    for (int i = 0; i < config->change_count; i++) {
        const struct change *change = &config->changes[i];
        if (change_is_only_a_line_end(change))
            continue;
        struct place place = config_place(change->file, final_start(config, i));
        printf("%s:%d:\n", place.file, place.line);
        show_lines('-', change->before);
        show_lines('+', change->after);
    }
}

// Files that have been written as drafts, and take their names only once all are.
struct batch {
    struct config *config;
    struct whole_file *drafts;
    int count;
    bool failed;
};

static struct batch batch_new(struct config *config)
{
    size_t most = 2 * (size_t)config->change_count + 1; // a file and its backup; the record
    return (struct batch){config, config_own(config, calloc(most, sizeof(struct whole_file))), 0,
                          false};
}

// The file gets the owner and the permissions of `model`, so that sudo leaves none to root.
static void batch_add(struct batch *batch, const char *path, const char *text, const char *model)
{
    struct whole_file *draft = &batch->drafts[batch->count];
    if (batch->failed || (batch->failed = !whole_file_open(draft, path)))
        return;
    batch->count++;
    struct stat status;
    if (stat(model, &status) == 0) {
        (void)!fchown(fileno(draft->stream), status.st_uid, status.st_gid);
        (void)fchmod(fileno(draft->stream), status.st_mode & ACCESSPERMS);
    }
    if (fputs(text, draft->stream) < 0 || fflush(draft->stream) != 0) {
        perror(path);
        batch->failed = true;
    }
}

static bool batch_close(struct batch *batch)
{
    for (int i = 0; i < batch->count; i++)
        batch->failed |= !whole_file_close(&batch->drafts[i], !batch->failed);
    return !batch->failed;
}

static bool holds(struct config *config, const char *path, const char *text)
{
    const char *why, *held = config_read_file(config, path, &why);
    return held && strcmp(held, text) == 0;
}

// The backup that holds `text`, or else the first free name. No backup is ever replaced.
static const char *backup_name(struct config *config, const struct config_file *file,
                               const char *suffix, const char *text)
{
    struct stat status;
    const char *name = config_format(config, "%s.%s", file->path, suffix);
    for (int number = 2; lstat(name, &status) == 0 && !holds(config, name, text); number++)
        name = config_format(config, "%s.%s.%d", file->path, suffix, number);
    return name;
}

static bool is_changed(const struct config_file *file)
{
    return strcmp(file->text, file->saved) != 0;
}

// The backup that a file has come back to, or NULL.
static const char *restored_backup(struct config *config, const struct config_file *file)
{
    const char *name = backup_name(config, file, ADOPT_BACKUP, file->text);
    return holds(config, name, file->text) ? name : NULL;
}

static void add_backup(struct batch *batch, const struct config_file *file, const char *suffix)
{
    batch_add(batch, backup_name(batch->config, file, suffix, file->saved), file->saved,
              file->path);
}

static void add_changed_files(struct batch *batch)
{
    for (const struct config_file *file = batch->config->ini; file; file = file->next) {
        if (!is_changed(file))
            continue;
        if (!holds(batch->config, file->path, file->saved)) {
            complain(&batch->config->problems, (struct place){file->path, 0},
                     "it has been edited meanwhile; run this again");
            batch->failed = true;
        }
        batch_add(batch, file->path, file->text, file->path);
    }
}

static void tell_of_backup(struct config *config, const struct config_file *file,
                           const char *suffix)
{
    printf("Changed %s%s. The old one is %s.\n", file->path,
           file == config->ini ? "" : ", and so every INI that includes it",
           backup_name(config, file, suffix, file->saved));
}

bool save_adopted(struct config *config, const struct record *record)
{
    // In this order, a power cut between two of them leaves no change that cannot be taken back.
    struct batch batch = batch_new(config);
    for (const struct config_file *file = config->ini; file; file = file->next)
        if (is_changed(file))
            add_backup(&batch, file, ADOPT_BACKUP);
    batch_add(&batch, record->path, record_extended(record, config), config->ini->path);
    add_changed_files(&batch);
    if (!batch_close(&batch))
        return false;
    for (const struct config_file *file = config->ini; file; file = file->next)
        if (is_changed(file))
            tell_of_backup(config, file, ADOPT_BACKUP);
    return true;
}

bool save_undone(struct config *config, const struct record *record)
{
    struct batch batch = batch_new(config);
    for (const struct config_file *file = config->ini; file; file = file->next)
        if (is_changed(file) && !restored_backup(config, file))
            add_backup(&batch, file, UNDO_BACKUP);
    add_changed_files(&batch);
    if (!batch_close(&batch))
        return false;
    for (const struct config_file *file = config->ini; file; file = file->next) {
        const char *backup = is_changed(file) ? restored_backup(config, file) : NULL;
        if (backup) {
            unlink(backup);
            printf("Restored %s.\n", file->path);
        } else if (is_changed(file)) {
            tell_of_backup(config, file, UNDO_BACKUP);
        }
    }
    if (unlink(record->path) != 0)
        perror(record->path);
    return true;
}
