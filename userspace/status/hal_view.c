// SPDX-License-Identifier: GPL-2.0-or-later
#include "status/hal_view.h"

#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/options.h"

// A row of `show pin` is: component, type, direction, value, name, and perhaps an arrow and a
// signal.
enum { PIN_TYPE = 1, PIN_DIRECTION, PIN_VALUE, PIN_NAME, PIN_SIGNAL = 6, PIN_WORDS };

static char *read_all(int file)
{
    off_t size = lseek(file, 0, SEEK_END);
    char *text = size >= 0 ? calloc((size_t)size + 1, 1) : NULL;
    if (text && pread(file, text, (size_t)size, 0) == size)
        return text;
    free(text);
    return NULL;
}

// Returns an errno. halcmd gets a process group of its own: killed with ours while it holds HAL's
// lock, it would hang every other user of HAL.
static int start_halcmd(pid_t *child, int input, int output)
{
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    char *words[] = {"halcmd", "-s", "-f", NULL};
    int error = posix_spawnp(child, words[0], &actions, &attributes, words, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

// halcmd writes to a file, not a pipe: it holds HAL's lock while it prints, and must neither wait
// nor die of SIGPIPE because this command has been stopped or killed.
static char *run_halcmd(const char *commands)
{
    int input = memfd_create("commands", MFD_CLOEXEC), output = memfd_create("hal", MFD_CLOEXEC);
    int status = -1;
    pid_t child;
    bool ran = pwrite(input, commands, strlen(commands), 0) > 0 && output >= 0 &&
               start_halcmd(&child, input, output) == 0 && waitpid(child, &status, 0) == child;
    char *text = ran && status == 0 ? read_all(output) : NULL;
    close(input);
    close(output);
    return text;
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

// An empty line ends the pins, and the threads follow.
static bool parse(struct hal_view *view)
{
    char *threads = strstr(view->text, "\n\n");
    if (!threads)
        return false;
    *threads++ = '\0';
    size_t lines = 1, words = strlen(threads) / 2 + 1;
    for (const char *letter = view->text; *letter; letter++)
        lines += *letter == '\n';
    view->pins = calloc(lines, sizeof *view->pins);
    view->thread_words = calloc(words + 1, sizeof *view->thread_words);
    if (!view->pins || !view->thread_words)
        return false;
    for (char *rest = view->text; rest;)
        add_pin(view, strsep(&rest, "\n"));
    split(threads, " \n", view->thread_words, words);
    return true;
}

bool hal_view_read(struct hal_view *view)
{
    *view = (struct hal_view){.text = run_halcmd("show pin\nshow thread\n")};
    if (view->text && parse(view))
        return true;
    cli_error("cannot read HAL through 'halcmd show'; put LinuxCNC's halcmd on the PATH");
    return false;
}

void hal_view_free(struct hal_view *view)
{
    free(view->text);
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
