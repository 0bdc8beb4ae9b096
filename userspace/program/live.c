// SPDX-License-Identifier: GPL-2.0-or-later
#include "program/live.h"

#include <glob.h>
#include <stdlib.h>
#include <string.h>

#include "cli/whole_file.h"
#include "settings/read.h"
#include "watch/answer.h"

#define EXPANDED ".expanded" // LinuxCNC runs on such a copy of an INI that has #INCLUDE
enum { PYTHONS = 2 };

// Task is started as `milltask -ini PATH`. One in another container cannot be asked.
static bool is_task_of(const char *process, const char *ini_path)
{
    char path[PATH_MAX], words[2 * PATH_MAX] = "";
    snprintf(path, sizeof path, "%s/cmdline", process);
    FILE *file = fopen(path, "re");
    if (!file)
        return false;
    size_t length = fread(words, 1, sizeof words - 3, file);
    fclose(file);
    char *flag = words + strlen(words) + 1, *ini = flag + strlen(flag) + 1;
    if (length == 0 || !strstr(words, "milltask") || strcmp(flag, "-ini") != 0)
        return false;
    if (has_extension(ini, EXPANDED))
        ini[strlen(ini) - strlen(EXPANDED)] = '\0';
    snprintf(path, sizeof path, "%s/ns/ipc", process);
    return same_file(ini, ini_path) && same_file(path, "/proc/self/ns/ipc");
}

static bool is_running(const char *ini_path)
{
    glob_t processes = {0};
    bool found = false;
    glob("/proc/[0-9]*", GLOB_NOSORT, NULL, &processes);
    for (size_t i = 0; i < processes.gl_pathc && !found; i++)
        found = is_task_of(processes.gl_pathv[i], ini_path);
    globfree(&processes);
    return found;
}

static bool fetch(struct answer *answer, const char *ini_path)
{
    struct status_source source;
    if (!setup_read_status_source(ini_path, &source))
        return false;
    enum answer_kind kind = ANSWER_NONE;
    for (unsigned attempt = 0; attempt < PYTHONS && kind == ANSWER_NONE; attempt++) {
        struct fetcher fetcher;
        if (!fetcher_start(&fetcher, attempt, source.nml_file))
            return false;
        fetcher_ask(&fetcher, true);
        kind = answer_read(answer, &fetcher);
        fetcher_stop(&fetcher);
    }
    return kind == ANSWER_STATUS;
}

// Row 0 may be a stale copy of the loaded tool's, so it comes last.
static void take_tools(struct lathe_files *lathe, const struct watch_table *fetched)
{
    struct watch_table *table = &lathe->tools;
    table->count = 0;
    for (int i = 1; i <= fetched->count && table->count < WATCH_MAX_TOOLS - 1; i++) {
        struct watch_tool row = fetched->tools[i % fetched->count];
        row.diameter *= lathe->mm_per_unit;
        row.x_offset *= lathe->mm_per_unit;
        row.z_offset *= lathe->mm_per_unit;
        if (row.number > 0 && !table_row(table, row.number))
            table->tools[table->count++] = row;
    }
}

void lathe_take_status(struct lathe_files *lathe, const struct watch_status *status,
                       const struct watch_table *table)
{
    if (table->count > 1 || (table->count == 1 && table->tools[0].number > 0))
        take_tools(lathe, table);
    // A program that is running has offsets of its own.
    if (status->program_running)
        return;
    double mm = lathe->mm_per_unit;
    lathe->live_system = status->g5x_index;
    lathe->live_g5x = (struct xz){status->g5x_x * mm, status->g5x_z * mm};
    lathe->live_g92 = (struct xz){status->g92_x * mm, status->g92_z * mm};
}

void lathe_take_live(struct lathe_files *lathe, const char *ini_path, struct problems *problems)
{
    if (!is_running(ini_path))
        return;
    struct answer *answer = allocated(calloc(1, sizeof *answer));
    if (!fetch(answer, ini_path))
        caution(problems, (struct place){ini_path, 0},
                "assumed that the offsets in LinuxCNC's files are up to date, since its status "
                "cannot be read");
    else
        lathe_take_status(lathe, &answer->status, &answer->table);
    free(answer);
}
