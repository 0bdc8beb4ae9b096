// SPDX-License-Identifier: GPL-2.0-or-later
#include "cli/whole_file.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_LINKS = 40, LINK_SIZE = 4096 };

static const char *volatile newest_draft;

static void remove_draft_and_die(int number)
{
    if (newest_draft)
        unlink(newest_draft);
    signal(number, SIG_DFL);
    raise(number);
}

// A verb that handles or ignores a signal itself keeps doing so.
static void clean_up_on_signals(void)
{
    static const int numbers[] = {SIGHUP, SIGINT, SIGTERM, SIGPIPE, SIGXFSZ};
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
        struct sigaction old;
        if (sigaction(numbers[i], NULL, &old) == 0 && old.sa_handler == SIG_DFL)
            signal(numbers[i], remove_draft_and_die);
    }
}

static bool same_inode(const struct stat *one, const struct stat *other)
{
    return one->st_dev == other->st_dev && one->st_ino == other->st_ino;
}

bool same_file(const char *one, const char *other)
{
    struct stat first, second;
    return one && other && stat(one, &first) == 0 && stat(other, &second) == 0 &&
           S_ISREG(first.st_mode) && same_inode(&first, &second);
}

bool has_extension(const char *path, const char *extension)
{
    const char *dot = path ? strrchr(path, '.') : NULL;
    return dot && strcasecmp(dot, extension) == 0;
}

static bool is_open_as(int descriptor, const struct stat *file)
{
    struct stat open_file;
    return fstat(descriptor, &open_file) == 0 && same_inode(&open_file, file);
}

// `name` in the folder of `path`.
static char *beside(const char *path, const char *name)
{
    const char *slash = strrchr(path, '/');
    int folder_length = slash && *name != '/' ? (int)(slash - path) + 1 : 0;
    char *joined;
    return asprintf(&joined, "%.*s%s", folder_length, path, name) < 0 ? NULL : joined;
}

// Unlike realpath, this also follows a link to a file that does not exist yet.
static char *follow_links(const char *path)
{
    char *target = strdup(path);
    for (int i = 0; target && i < MAX_LINKS; i++) {
        char link[LINK_SIZE] = "";
        if (readlink(target, link, sizeof link - 1) < 0)
            break;
        char *next = beside(target, link);
        free(target);
        target = next;
    }
    return target;
}

static mode_t new_file_mode(void)
{
    mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

static FILE *open_draft(struct whole_file *file, mode_t mode)
{
    file->target = follow_links(file->name);
    file->draft = file->target ? beside(file->target, ".cupcut-XXXXXX") : NULL;
    clean_up_on_signals();
    int descriptor = file->draft ? mkostemp(file->draft, O_CLOEXEC) : -1;
    if (descriptor < 0)
        return NULL;
    newest_draft = file->draft;
    (void)fchmod(descriptor, mode); // a memory stick has no permissions, and that is no failure
    FILE *stream = fdopen(descriptor, "w");
    if (!stream) {
        close(descriptor);
        unlink(file->draft);
    }
    return stream;
}

static FILE *open_stream(struct whole_file *file)
{
    const char *path = file->name;
    struct stat old;
    if (stat(path, &old) != 0)
        return errno == ENOENT && *path ? open_draft(file, new_file_mode()) : NULL;
    if (is_open_as(STDOUT_FILENO, &old))
        return stdout;
    if (!S_ISREG(old.st_mode) || is_open_as(STDERR_FILENO, &old) ||
        strstr(path, "/dev/fd/") == path || strstr(path, "/proc/") == path)
        return fopen(path, "ae");
    return access(path, W_OK) == 0 ? open_draft(file, old.st_mode & 0777) : NULL;
}

static void complain(const struct whole_file *file)
{
    fprintf(stderr, "%s: cannot write: %s\n", file->name, strerror(errno ? errno : EIO));
}

static void release(struct whole_file *file)
{
    if (newest_draft == file->draft)
        newest_draft = NULL;
    free(file->draft);
    free(file->target);
    *file = (struct whole_file){0};
}

bool whole_file_open(struct whole_file *file, const char *path)
{
    bool standard = !path || strcmp(path, "-") == 0;
    *file = (struct whole_file){.name = standard ? "standard output" : path};
    file->stream = standard ? stdout : open_stream(file);
    if (file->stream)
        return true;
    complain(file);
    release(file);
    return false;
}

bool whole_file_close(struct whole_file *file, bool keep)
{
    bool written = fflush(file->stream) == 0 && !ferror(file->stream);
    // On the disk before it is renamed, or a power cut could leave an empty file.
    if (written && keep && file->draft)
        written = fsync(fileno(file->stream)) == 0 || errno == EINVAL;
    if (file->stream != stdout)
        written &= fclose(file->stream) == 0;
    if (written && keep && file->draft)
        written = rename(file->draft, file->target) == 0;
    if (keep && !written)
        complain(file);
    if (file->draft && !(keep && written))
        unlink(file->draft);
    release(file);
    return keep && written;
}
