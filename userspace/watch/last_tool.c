// SPDX-License-Identifier: GPL-2.0-or-later
#include "watch/last_tool.h"

#include <stdio.h>
#include <string.h>

#include "cli/whole_file.h"
#include "text/problems.h"

#define FILE_NAME "cupcut_tool.var"
enum { FORMAT = 1 };

void last_tool_read(struct last_tool *last, const char *ini_path)
{
    const char *slash = strrchr(ini_path, '/');
    *last = (struct last_tool){0};
    snprintf(last->path, sizeof last->path, "%.*s" FILE_NAME,
             slash ? (int)(slash - ini_path) + 1 : 0, ini_path);
    FILE *file = fopen(last->path, "re");
    if (!file)
        return;
    int format = 0, tool = 0;
    if (fscanf(file, " format %9d tool %9d", &format, &tool) == 2 && format == FORMAT && tool >= 0)
        last->stored = tool;
    else
        caution(
            &(struct problems){0}, (struct place){last->path, 1},
            "this does not say which tool was last loaded; give M6 or M61 before the first cut");
    fclose(file);
}

int32_t last_tool_follow(struct last_tool *last, int32_t loaded)
{
    last->replaced |= loaded != 0;
    struct whole_file file;
    if (last->replaced && loaded != last->stored && whole_file_open(&file, last->path)) {
        fprintf(file.stream, "format %d\ntool %d\n", FORMAT, loaded);
        whole_file_close(&file, true);
    }
    if (last->replaced)
        last->stored = loaded;
    return last->replaced ? 0 : last->stored;
}
