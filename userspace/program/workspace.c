// SPDX-License-Identifier: GPL-2.0-or-later
#include "program/workspace.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/options.h"
#include "model/base/units.h"
#include "text/problems.h"

enum { SPARE_TOOLS = 2000000000, OPEN_FOLDERS = 8 };

static void fail(struct workspace *workspace)
{
    if (!workspace->failed)
        cli_error("cannot write in %s: %s; set TMPDIR to a folder with room", workspace->path,
                  strerror(errno));
    workspace->failed = true;
}

FILE *workspace_create(struct workspace *workspace, const char *name)
{
    int descriptor = openat(workspace->folder, name, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    FILE *file = descriptor < 0 ? NULL : fdopen(descriptor, "w+");
    if (!file)
        fail(workspace);
    return file;
}

void workspace_close(struct workspace *workspace, FILE *file)
{
    bool bad = ferror(file);
    if (fclose(file) != 0 || bad)
        fail(workspace);
}

// The keys that the copy has otherwise; with no value, it lacks them.
static const struct {
    const char *section, *name, *value;
} changed_keys[] = {
    {"TRAJ", "LINEAR_UNITS", "inch"},
    {"DISPLAY", "PROGRAM_PREFIX", "."},
    {"RS274NGC", "PARAMETER_FILE", WORKSPACE_PARAMETERS},
    {"RS274NGC", "HAL_PIN_VARS", "0"},             // it would leave a component behind in HAL
    {"EMCIO", "TOOL_CHANGE_WITH_SPINDLE_ON", "1"}, // M6 also stands in for M61
    {"EMCIO", "TOOL_CHANGE_AT_G30", NULL},
    {"EMCIO", "RANDOM_TOOLCHANGER", NULL},
    {"EMCIO", "DB_PROGRAM", NULL},
    {"RS274NGC", "SUBROUTINE_PATH", NULL},
    {"RS274NGC", "ON_ABORT_COMMAND", NULL},
    {"RS274NGC", "LOG_FILE", NULL},
    {"RS274NGC", "LOG_LEVEL", NULL},
    {"WIZARD", "WIZARD_ROOT", NULL},
    {"EMC", "DEBUG", NULL},
};
enum { CHANGED_KEYS = sizeof changed_keys / sizeof *changed_keys };

static void write_key(FILE *out, const struct lathe_files *lathe, const struct ini_key *key)
{
    for (int i = 0; i < CHANGED_KEYS; i++)
        if (strcmp(key->section, changed_keys[i].section) == 0 &&
            strcmp(key->name, changed_keys[i].name) == 0)
            return;
    bool is_path = strcmp(key->section, "PYTHON") == 0 &&
                   (strcmp(key->name, "TOPLEVEL") == 0 || strncmp(key->name, "PATH_", 5) == 0);
    char *path = is_path ? lathe_path(lathe, key->value) : NULL;
    char *whole = path ? realpath(path, NULL) : NULL;
    fprintf(out, "%s = %s\n", key->name, whole ? whole : key->value);
    free(whole);
    free(path);
}

static void write_section(FILE *out, const struct lathe_files *lathe, const char *section)
{
    fprintf(out, "[%s]\n", section);
    for (int i = 0; i < CHANGED_KEYS; i++)
        if (changed_keys[i].value && strcmp(section, changed_keys[i].section) == 0)
            fprintf(out, "%s = %s\n", changed_keys[i].name, changed_keys[i].value);
    for (size_t i = 0; i < lathe->key_count; i++)
        if (strcmp(section, lathe->keys[i].section) == 0)
            write_key(out, lathe, &lathe->keys[i]);
}

// Whether a section comes before the key at `end`, or is one that is always written.
static bool is_written(const struct lathe_files *lathe, size_t end)
{
    const char *section = lathe->keys[end].section;
    for (int i = 0; i < CHANGED_KEYS && changed_keys[i].value; i++)
        if (strcmp(section, changed_keys[i].section) == 0)
            return true;
    for (size_t i = end; i-- > 0;)
        if (strcmp(section, lathe->keys[i].section) == 0)
            return true;
    return !*section;
}

// All of it, since a program may read any key.
static void write_ini(FILE *out, const struct lathe_files *lathe)
{
    for (int i = 0; i < CHANGED_KEYS && changed_keys[i].value; i++)
        if (i == 0 || strcmp(changed_keys[i].section, changed_keys[i - 1].section) != 0)
            write_section(out, lathe, changed_keys[i].section);
    for (size_t i = 0; i < lathe->key_count; i++)
        if (!is_written(lathe, i))
            write_section(out, lathe, lathe->keys[i].section);
}

static void write_tool(FILE *out, const struct watch_tool *tool, int pocket)
{
    fprintf(out, "T%d P%d X%.10f Z%.10f D%.10f I%.6f J%.6f Q%d\n", tool->number, pocket,
            tool->x_offset / INCH, tool->z_offset / INCH, tool->diameter / INCH, tool->front_angle,
            tool->back_angle, tool->orientation);
}

// Some releases take a tool's number for its row, so each stands in that row where there is room.
static void write_tools(FILE *out, const struct lathe_files *lathe)
{
    const struct watch_table *table = &lathe->tools;
    int room = WATCH_MAX_TOOLS - 1 - table->count, row = 0;
    for (int32_t last = 0; row < WATCH_MAX_TOOLS;) {
        const struct watch_tool *next = NULL;
        for (const struct watch_tool *tool = table->tools; tool < table->tools + table->count;
             tool++)
            if (tool->number > last && (!next || tool->number < next->number))
                next = tool;
        if (!next)
            return;
        for (; row + 1 < next->number && next->number - row - 1 <= room; room--, row++)
            write_tool(out, &(struct watch_tool){.number = SPARE_TOOLS + row}, row + 1);
        write_tool(out, next, ++row);
        last = next->number;
    }
}

bool is_machine_length(long parameter)
{
    enum { G28 = 5161, G30 = 5181, G92 = 5211, G54 = 5221, TOOL = 5401, DIAMETER = 5410 };
    enum { STRIDE = 20, AXES = 3 };
    if (parameter >= G92 && parameter < G92 + AXES)
        return true;
    bool in_sets = (parameter >= G28 && parameter < G30 + AXES) ||
                   (parameter >= G54 && parameter < TOOL + AXES);
    return parameter == DIAMETER || (in_sets && (parameter - G28) % STRIDE < AXES);
}

// A machine that has never run has no file, and all its offsets are 0.
static void write_parameters(FILE *out, const struct lathe_files *lathe)
{
    const char *name = lathe_text(lathe, "RS274NGC", "PARAMETER_FILE");
    char *path = lathe_path(lathe, name ? name : "rs274ngc.var"), line[256];
    FILE *file = fopen(path, "re");
    free(path);
    while (file && fgets(line, sizeof line, file)) {
        char *rest, *end;
        long parameter = strtol(line, &rest, 10);
        double value = strtod(rest, &end);
        if (end != rest)
            fprintf(out, "%ld\t%.10f\n", parameter,
                    is_machine_length(parameter) ? value * lathe->mm_per_unit / INCH : value);
    }
    if (file)
        fclose(file);
}

static void write_file(struct workspace *workspace, const char *name,
                       void (*write)(FILE *, const struct lathe_files *),
                       const struct lathe_files *lathe)
{
    FILE *file = workspace_create(workspace, name);
    if (!file)
        return;
    write(file, lathe);
    workspace_close(workspace, file);
}

// With the pattern that mkdtemp() and its like fill in.
static void name_workspace(struct workspace *workspace)
{
    const char *temporary = getenv("TMPDIR");
    *workspace = (struct workspace){0};
    snprintf(workspace->path, sizeof workspace->path, "%s/cupcut-XXXXXX",
             temporary && *temporary == '/' ? temporary : "/tmp");
}

FILE *workspace_scratch_file(void)
{
    struct workspace place;
    name_workspace(&place);
    int descriptor = mkostemp(place.path, O_CLOEXEC);
    if (descriptor < 0) {
        fail(&place);
        return NULL;
    }
    unlink(place.path);
    return allocated(fdopen(descriptor, "w+"));
}

bool workspace_make(struct workspace *workspace, const struct lathe_files *lathe)
{
    name_workspace(workspace);
    if (!mkdtemp(workspace->path)) {
        fail(workspace);
        return false;
    }
    workspace->folder = open(workspace->path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    write_file(workspace, WORKSPACE_INI, write_ini, lathe);
    write_file(workspace, WORKSPACE_TOOLS, write_tools, lathe);
    write_file(workspace, WORKSPACE_PARAMETERS, write_parameters, lathe);
    if (workspace->failed)
        workspace_remove(workspace);
    return !workspace->failed;
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
    (void)status, (void)type, (void)walk;
    remove(path);
    return 0;
}

void workspace_remove(struct workspace *workspace)
{
    close(workspace->folder);
    nftw(workspace->path, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
}
