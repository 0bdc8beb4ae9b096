// SPDX-License-Identifier: GPL-2.0-or-later
#include "wear/counts_file.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "cli/whole_file.h"
#include "link/link.h"
#include "text/problems.h"
#include "wear/counts_text.h"

enum { LOCK_NAP_MICROSECONDS = 10000, LOCK_NAPS = 500, MOST_SET_ASIDE = 1000 };

void counts_file_name(struct counts_file *file, const char *ini_path, const char *instance)
{
    const char *slash = strrchr(ini_path, '/');
    int folder = slash ? (int)(slash - ini_path) + 1 : 0;
    bool usual = strcmp(instance, LINK_DEFAULT_NAME) == 0;
    *file = (struct counts_file){.folder = -1};
    snprintf(file->path, sizeof file->path, "%.*scupcut_wear%s%s.var", folder, ini_path,
             usual ? "" : ".", usual ? "" : instance);
    for (char *letter = file->path + strnlen(file->path, folder); *letter; letter++)
        if (*letter == '/')
            *letter = '_';
}

static bool fail(struct counts_file *file, const char *what)
{
    int error = errno;
    if (error != file->error)
        complain(&(struct problems){0}, (struct place){file->path, 0},
                 "cannot %s: %s; until that is mended, the tools' counts are not kept", what,
                 strerror(error));
    file->error = error;
    return false;
}

// The file itself is replaced by each write, so the lock is on its folder.
bool counts_file_lock(struct counts_file *file)
{
    char copy[PATH_MAX];
    memcpy(copy, file->path, sizeof copy);
    file->folder = open(dirname(copy), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (file->folder < 0)
        return fail(file, "open its folder");
    for (int naps = 0; naps < LOCK_NAPS; naps++) {
        // Some network folders have no locks. Each write is still whole.
        if (flock(file->folder, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK)
            return true;
        usleep(LOCK_NAP_MICROSECONDS);
    }
    counts_file_unlock(file);
    errno = EBUSY;
    return fail(file, "lock its folder");
}

void counts_file_unlock(struct counts_file *file)
{
    flock(file->folder, LOCK_UN);
    close(file->folder);
    file->folder = -1;
}

static struct stat look_at(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 ? status : (struct stat){0};
}

bool counts_file_is_other(const struct counts_file *file)
{
    struct stat now = look_at(file->path);
    return now.st_ino != file->known.st_ino || now.st_size != file->known.st_size ||
           now.st_ctim.tv_sec != file->known.st_ctim.tv_sec ||
           now.st_ctim.tv_nsec != file->known.st_ctim.tv_nsec;
}

// It never replaces a file that was set aside before.
static bool set_aside(struct counts_file *file, struct counts_flaw flaw)
{
    char name[PATH_MAX + 32];
    int number = 0;
    do
        snprintf(name, sizeof name, "%s.damaged-%d", file->path, ++number);
    while (access(name, F_OK) == 0 && number < MOST_SET_ASIDE);
    if (rename(file->path, name) != 0)
        return fail(file, "set it aside, though it is damaged");
    caution(&(struct problems){0}, (struct place){file->path, flaw.line},
            "%s, so it has been set aside as %s; its counts are lost, so look at each edge",
            flaw.what, name);
    file->known = (struct stat){0};
    return true;
}

bool counts_file_read(struct counts_file *file)
{
    struct stat status = look_at(file->path);
    if (status.st_mode && !S_ISREG(status.st_mode))
        return set_aside(file, (struct counts_flaw){0, "this is not a plain file"});
    FILE *stream = fopen(file->path, "re");
    if (!stream && errno != ENOENT)
        return fail(file, "read it");
    struct tool_list list = {0};
    struct counts_flaw flaw = {0};
    if (stream) {
        flaw = counts_text_read(stream, &list);
        fclose(stream);
    }
    if (flaw.what) {
        tool_list_free(&list);
        return set_aside(file, flaw);
    }
    if (stream) {
        tool_list_free(&file->list);
        file->list = list;
    }
    file->known = status;
    file->error = 0;
    return true;
}

bool counts_file_write(struct counts_file *file)
{
    struct whole_file whole;
    if (!whole_file_open(&whole, file->path))
        return false;
    counts_text_write(whole.stream, &file->list);
    if (!whole_file_close(&whole, true))
        return false;
    // Or a power cut could bring back the file before it.
    (void)fsync(file->folder);
    file->known = look_at(file->path);
    return true;
}
