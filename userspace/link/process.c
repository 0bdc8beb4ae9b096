// SPDX-License-Identifier: GPL-2.0-or-later
#include "link/process.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

bool process_exists(pid_t process)
{
    return process > 0 && (kill(process, 0) == 0 || errno != ESRCH);
}

// 1 if a line of /proc/PROCESS/NAME holds `text`, 0 if none does, and -1 if it cannot be read.
static int search_proc(pid_t process, const char *name, const char *text)
{
    char path[40], line[512];
    snprintf(path, sizeof path, "/proc/%d/%s", process, name);
    FILE *file = fopen(path, "re");
    if (!file)
        return -1;
    bool found = false;
    while (!found && fgets(line, sizeof line, file))
        found = strcasestr(line, text);
    fclose(file);
    return found;
}

bool process_is_stopped(pid_t process)
{
    return search_proc(process, "status", "State:\tT") == 1;
}

enum attachment process_attachment(pid_t process, int key)
{
    if (!process_exists(process))
        return DETACHED;
    char mapping[32];
    snprintf(mapping, sizeof mapping, "/SYSV%08x", (unsigned)key);
    int found = search_proc(process, "maps", mapping);
    return found < 0 ? ANOTHER_USERS : found ? ATTACHED : DETACHED;
}
