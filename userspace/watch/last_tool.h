// SPDX-License-Identifier: GPL-2.0-or-later
// The tool that was loaded when LinuxCNC last ran. It is kept in a file beside the INI, since
// LinuxCNC starts with tool 0 whatever is in the holder.
#ifndef CUPCUT_WATCH_LAST_TOOL_H
#define CUPCUT_WATCH_LAST_TOOL_H

#include <limits.h>
#include <stdbool.h>
#include <stdint.h>

struct last_tool {
    char path[PATH_MAX];
    int32_t stored; // what the file says
    bool replaced;  // a tool has been loaded since
};

// A file that is damaged is named, and counts as none.
void last_tool_read(struct last_tool *last, const char *ini_path);

// Takes the tool that LinuxCNC reports, and keeps the file up to date. Returns the tool to assume,
// or 0.
int32_t last_tool_follow(struct last_tool *last, int32_t loaded);

#endif
