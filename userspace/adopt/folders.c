// SPDX-License-Identifier: GPL-2.0-or-later
#include "adopt/folders.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

// The real path of a command on the PATH, or NULL.
static char *find_command(struct config *config, const char *name)
{
    const char *search = getenv("PATH");
    char *rest = config_format(config, "%s", search ? search : "");
    while (rest) {
        const char *path = config_format(config, "%s/%s", strsep(&rest, ":"), name);
        char *real = access(path, X_OK) == 0 ? realpath(path, NULL) : NULL;
        if (real)
            return config_own(config, real);
    }
    return NULL;
}

// LinuxCNC's start script has its folders written into it. `make install` reads the same lines.
static const char *script_folder(struct config *config, const char *script, const char *variable,
                                 const char *usual)
{
    const char *line = script ? strstr(script, config_format(config, "\n%s=/", variable)) : NULL;
    if (!line)
        return usual;
    const char *value = strchr(line, '/');
    return config_own(config, strndup(value, strcspn(value, ";\n")));
}

struct folders folders_find(struct config *config)
{
    const char *start = find_command(config, "linuxcnc"), *why;
    const char *script = start ? config_read_file(config, start, &why) : NULL;
    const char *programs =
        script_folder(config, script, "LINUXCNC_NCFILES_DIR", "/usr/share/linuxcnc/ncfiles");
    char *panel = find_command(config, "cupcut-panel"); // a link into the panel's folder
    if (panel)
        *strrchr(panel, '/') = '\0';
    return (struct folders){
        script_folder(config, script, "HALLIB_DIR", "/usr/share/linuxcnc/hallib"),
        config_format(config, "%s/cupcut_lib", programs), panel};
}
