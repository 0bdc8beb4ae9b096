// SPDX-License-Identifier: GPL-2.0-or-later
#include "status/hal_view.h"

#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/options.h"

// A row of `show pin` is: component, type, direction, value, name, and perhaps an arrow and a
// signal.
enum { PIN_TYPE = 1, PIN_DIRECTION, PIN_VALUE, PIN_NAME, PIN_SIGNAL = 6, PIN_WORDS };

static char *read_all(int descriptor)
{
    char *text = NULL;
    size_t size = 0;
    FILE *in = fdopen(descriptor, "r");
    if (!in) {
        close(descriptor);
        return NULL;
    }
    ssize_t length = getdelim(&text, &size, '\0', in);
    fclose(in);
    if (length >= 0)
        return text;
    free(text);
    return NULL;
}

// Returns an errno. halcmd gets a process group of its own: killed with ours while it holds HAL's
// lock, it would hang every other user of HAL.
static int start_halcmd(pid_t *child, char *kind, int output)
{
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    char *words[] = {"halcmd", "-s", "show", kind, NULL};
    int error = posix_spawnp(child, words[0], &actions, &attributes, words, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

static char *show(char *kind)
{
    int ends[2], status = -1;
    pid_t child;
    if (pipe2(ends, O_CLOEXEC) != 0)
        return NULL;
    int error = start_halcmd(&child, kind, ends[1]);
    close(ends[1]);
    char *text = read_all(ends[0]);
    if (!error && waitpid(child, &status, 0) == child && status == 0)
        return text;
    free(text);
    return NULL;
}

// Fills at most `room` words, and returns their count.
static int split(char *text, const char *blanks, char **words, size_t room)
{
    size_t count = 0;
    for (char *rest, *word = strtok_r(text, blanks, &rest); word && count < room;
         word = strtok_r(NULL, blanks, &rest))
        words[count++] = word;
    return (int)count;
}

static void add_pin(struct hal_view *view, char *line)
{
    char *words[PIN_WORDS] = {0};
    if (split(line, " ", words, PIN_WORDS) <= PIN_NAME)
        return;
    view->pins[view->pin_count++] = (struct hal_pin){
        .type = words[PIN_TYPE],
        .name = words[PIN_NAME],
        .signal = words[PIN_SIGNAL],
        .reads = strcmp(words[PIN_DIRECTION], "OUT") != 0,
        .writes = strcmp(words[PIN_DIRECTION], "IN") != 0,
        .value = strcmp(words[PIN_VALUE], "TRUE") == 0 ? 1 : strtod(words[PIN_VALUE], NULL),
    };
}

static bool parse(struct hal_view *view)
{
    size_t lines = 1, words = strlen(view->thread_text) / 2 + 1;
    for (const char *letter = view->pin_text; *letter; letter++)
        lines += *letter == '\n';
    view->pins = calloc(lines, sizeof *view->pins);
    view->thread_words = calloc(words + 1, sizeof *view->thread_words);
    if (!view->pins || !view->thread_words)
        return false;
    for (char *rest = view->pin_text; rest;)
        add_pin(view, strsep(&rest, "\n"));
    split(view->thread_text, " \n", view->thread_words, words);
    return true;
}

bool hal_view_read(struct hal_view *view)
{
    *view = (struct hal_view){.pin_text = show("pin")};
    view->thread_text = view->pin_text ? show("thread") : NULL;
    if (view->thread_text && parse(view))
        return true;
    cli_error("cannot read HAL through 'halcmd show'; put LinuxCNC's halcmd on the PATH");
    return false;
}

void hal_view_free(struct hal_view *view)
{
    free(view->pin_text);
    free(view->thread_text);
    free(view->pins);
    free(view->thread_words);
    *view = (struct hal_view){0};
}

const struct hal_pin *hal_view_pin(const struct hal_view *view, const char *owner, const char *name)
{
    char whole[HAL_VIEW_NAME_SIZE];
    snprintf(whole, sizeof whole, "%s.%s", owner, name);
    for (int i = 0; i < view->pin_count; i++)
        if (strcmp(view->pins[i].name, whole) == 0)
            return &view->pins[i];
    return NULL;
}

// Each thread is: period, YES or NO, name, two times, and its functions. 2.10 breaks the line after
// each function, so only the words count.
struct hal_thread hal_view_thread(const struct hal_view *view, const char *function)
{
    struct hal_thread thread = {0};
    for (char **word = view->thread_words; *word; word++) {
        if (word[1] && word[2] && (strcmp(word[1], "YES") == 0 || strcmp(word[1], "NO") == 0)) {
            thread = (struct hal_thread){word[2], strtod(*word, NULL) / 1e9};
            word += 2;
        } else if (strcmp(*word, function) == 0) {
            return thread;
        }
    }
    return (struct hal_thread){0};
}
