// SPDX-License-Identifier: GPL-2.0-or-later
// The Python process that fetches LinuxCNC's status. It speaks only when asked, so no old answer
// can queue up, and it ends when its input does, so it cannot outlive the watcher.
#ifndef CUPCUT_WATCH_FETCHER_H
#define CUPCUT_WATCH_FETCHER_H

#include <stdbool.h>
#include <stdio.h>
#include <sys/types.h>

struct fetcher {
    pid_t process;
    FILE *answers; // its output and its errors; requests go the other way on the same socket
    char *line;
    size_t line_size;
};

// Each `attempt` takes the next Python that may have the linuxcnc module. `nml_file` may be empty.
// False, with errno set, if no process could be made.
bool fetcher_start(struct fetcher *fetcher, unsigned attempt, const char *nml_file);
void fetcher_stop(struct fetcher *fetcher);

void fetcher_ask(struct fetcher *fetcher, bool for_tools);
void fetcher_abort_program(struct fetcher *fetcher);

// The next line, without its end. NULL if the process has ended, or has been silent for seconds.
char *fetcher_line(struct fetcher *fetcher);

#endif
