// SPDX-License-Identifier: GPL-2.0-or-later
// A machine's INI and its includes, held byte for byte, and the changes made to them in memory.
//
// text/ini_file.h is lenient, and gives only meanings. Here the lines are seen as strictly as
// LinuxCNC sees them, and each keeps its place among the bytes.
#ifndef CUPCUT_ADOPT_CONFIG_H
#define CUPCUT_ADOPT_CONFIG_H

#include <stdbool.h>
#include <stddef.h>

#include "text/problems.h"

struct config_file {
    const char *path;
    const char *saved; // as it is on the disk
    const char *text;  // with the changes
    struct config_file *next;
};

enum line_kind { LINE_HEADING, LINE_KEY, LINE_INCLUDE };

// A line with those that continue it. Comments and blank lines have no entry.
struct config_line {
    enum line_kind kind;
    struct config_file *file;
    size_t start, end; // in file->text; `end` is past the line end
    const char *section;
    bool repeated;            // in a second section of that name
    const char *name, *value; // of a key
};

// What must hold before --undo takes a change back from a file that has been edited since.
enum change_kind {
    CHANGE_PLAIN,
    CHANGE_HALUI, // no HAL file has come to use its pins
    CHANGE_SETUP, // no tool's section has come to build on it
    CHANGE_KINDS
};

struct change {
    enum change_kind kind;
    struct config_file *file;
    size_t start;
    const char *before, *after; // whole lines; `before` may be empty
};

struct config {
    struct config_file *ini;   // the first of the files
    struct config_line *lines; // in the order in which LinuxCNC reads them
    int line_count;
    struct change *changes;
    int change_count;
    struct problems problems;
    void **owned;
    int owned_count;
};

// On failure it has printed why. Close it either way.
bool config_open(struct config *config, const char *path);
void config_close(struct config *config);

// Each gives memory that lasts until config_close().
void *config_own(struct config *config, void *memory);
char *config_format(struct config *config, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

// A text file's bytes as they are, or NULL with `*why` set.
const char *config_read_file(struct config *config, const char *path, const char **why);

// `name` as seen from the INI's folder, where LinuxCNC runs.
const char *config_path(struct config *config, const char *name);

// A key of the first section of that name, which is all that LinuxCNC 2.9 reads; or NULL.
const struct config_line *config_key(const struct config *config, const char *section,
                                     const char *name);
const char *config_value(const struct config *config, const char *section, const char *name);
const struct config_line *config_heading(const struct config *config, const char *section);

bool line_is_key(const struct config_line *line, const char *section, const char *name);

// Where a byte of a file is, for messages.
struct place config_place(const struct config_file *file, size_t offset);

bool change_is_only_a_line_end(const struct change *change);

// Makes a change and notes it. Every pointer to a line is stale afterwards.
void config_change(struct config *config, struct change change);

#endif
