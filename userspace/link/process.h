// SPDX-License-Identifier: GPL-2.0-or-later
// What has become of a process whose id stands in the mailbox.
#ifndef CUPCUT_LINK_PROCESS_H
#define CUPCUT_LINK_PROCESS_H

#include <stdbool.h>
#include <sys/types.h>

bool process_exists(pid_t process);

// By a signal or a debugger.
bool process_is_stopped(pid_t process);

// Whether it has the segment with this key mapped. A zombie still exists, and so does a stranger
// that has inherited the number, but neither is attached.
enum attachment { DETACHED, ATTACHED, ANOTHER_USERS };
enum attachment process_attachment(pid_t process, int key);

#endif
