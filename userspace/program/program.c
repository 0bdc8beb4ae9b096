// SPDX-License-Identifier: GPL-2.0-or-later
#include "program/program.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/options.h"
#include "program/canon.h"
#include "program/marked_copy.h"
#include "text/words.h"

#define INTERPRETER "rs274"
enum {
    CALLS_DESCRIPTOR = 3,
    NOT_STARTED = 127,
    // Some loops print nothing, so the interpreter's CPU time is limited too, far above its need.
    LEAST_SECONDS = 5,
    LINES_A_SECOND = 20000,
    // A cycle such as G76 or G71 makes many steps in one line, and with a tiny depth has no end.
    STEPS_A_LINE = 2,
    IDLE_PART = 5, // a loop that makes no move is refused so many times sooner
};

struct reading {
    const struct program_request *request;
    struct workspace workspace;
    struct canon canon;
    long most_lines, most_idle_lines;
    FILE *messages;
};

// In the child. Its own output is unbuffered, so the calls go to a descriptor of their own.
static void become_interpreter(const struct reading *reading, int calls)
{
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    rlim_t seconds = LEAST_SECONDS + reading->most_lines / LINES_A_SECOND;
    setrlimit(RLIMIT_CPU, &(struct rlimit){seconds, seconds + 1});
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    int nothing = open("/dev/null", O_RDWR | O_CLOEXEC);
    bool ready = fchdir(reading->workspace.folder) == 0 && dup2(nothing, STDIN_FILENO) >= 0 &&
                 dup2(nothing, STDOUT_FILENO) >= 0 &&
                 dup2(fileno(reading->messages), STDERR_FILENO) >= 0 &&
                 dup2(calls, CALLS_DESCRIPTOR) >= 0 && fcntl(CALLS_DESCRIPTOR, F_SETFD, 0) == 0 &&
                 setenv("HOME", reading->workspace.path, 1) == 0 &&
                 setenv("PYTHONDONTWRITEBYTECODE", "1", 1) == 0 && setenv("LC_ALL", "C", 1) == 0;
    if (ready)
        execlp(INTERPRETER, INTERPRETER, "-g", "-i", WORKSPACE_INI, "-t", WORKSPACE_TOOLS, "-v",
               WORKSPACE_PARAMETERS, WORKSPACE_PROGRAM, "/dev/fd/3", (char *)NULL);
    _exit(NOT_STARTED);
}

// False if the program has run for too long.
static bool take_calls(struct reading *reading, FILE *calls)
{
    struct canon *canon = &reading->canon;
    char *text = NULL;
    size_t size = 0;
    bool within = true;
    while (within && getline(&text, &size, calls) > 0) {
        canon_take(canon, text);
        within = canon->lines_run <= reading->most_lines &&
                 canon->lines_run - canon->lines_at_step <= reading->most_idle_lines &&
                 canon->program->step_count <= STEPS_A_LINE * reading->most_lines;
    }
    free(text);
    return within;
}

// It ends with what is wrong, and then the text of the line.
static void pass_on_error(struct reading *reading, struct place place)
{
    char lines[3][512] = {"", "", ""};
    int count = 0;
    rewind(reading->messages);
    while (fgets(lines[count % 3], sizeof *lines, reading->messages))
        count++;
    char *what = lines[(count + 1) % 3];
    what[strcspn(what, "\n")] = '\0';
    bool is_missing = strstr(what, "EOF in file") || strstr(what, "Unable to open file");
    if (is_missing)
        complain(reading->canon.problems, place,
                 "LinuxCNC does not find the subroutine or the closing o-word that this line "
                 "needs; check its name, and [RS274NGC]SUBROUTINE_PATH");
    else
        complain(reading->canon.problems, place,
                 "LinuxCNC stops here with '%s'; mend that, since nothing after it could be read",
                 what + strspn(what, " "));
}

// Before the first line, the cause may be anywhere in what it said, as in a Python traceback.
static void pass_on_start(struct reading *reading, struct place place)
{
    complain(reading->canon.problems, place,
             "LinuxCNC's interpreter stops before the first line; check that there is one, and the "
             "INI's startup code, remaps and [PYTHON] section. It said:");
    char line[512];
    for (rewind(reading->messages); fgets(line, sizeof line, reading->messages);) {
        line[strcspn(line, "\n")] = '\0';
        make_printable(line);
        if (*line && strcmp(line, "executing") != 0)
            fprintf(stderr, "    %s\n", line);
    }
}

static bool judge_ending(struct reading *reading, bool within, int status)
{
    const struct canon *canon = &reading->canon;
    struct place place = program_place(canon->program, canon->next.line);
    if (!within || (WIFSIGNALED(status) && WTERMSIG(status) == SIGXCPU)) {
        if (reading->request->may_be_endless)
            return true;
        bool in_loop = canon->loop_line && canon->lines_run > reading->most_idle_lines;
        complain(canon->problems, in_loop ? program_place(canon->program, canon->loop_line) : place,
                 "this loop seems to have no end, as it is still running after %ld lines; give it "
                 "one, or raise --max-repeats",
                 canon->lines_run);
        return false;
    }
    if (WIFSIGNALED(status)) {
        complain(canon->problems, place,
                 "LinuxCNC's interpreter ended near here (%s); check the program and the remaps",
                 strsignal(WTERMSIG(status)));
        return false;
    }
    if (WEXITSTATUS(status) == NOT_STARTED) {
        cli_error("cannot run " INTERPRETER ", LinuxCNC's interpreter; install linuxcnc-uspace");
        return false;
    }
    if (WEXITSTATUS(status) != 0 && canon->lines_run == 0)
        pass_on_start(reading, place);
    else if (WEXITSTATUS(status) != 0)
        pass_on_error(reading, place);
    return WEXITSTATUS(status) == 0 || canon->lines_run > 0;
}

static bool interpret(struct reading *reading)
{
    int ends[2] = {-1, -1}, status = 0;
    pid_t child = pipe2(ends, O_CLOEXEC) == 0 ? fork() : -1;
    if (child == 0)
        become_interpreter(reading, ends[1]);
    if (child < 0) {
        cli_error("cannot start " INTERPRETER ": %s", strerror(errno));
        close(ends[0]);
        close(ends[1]);
        return false;
    }
    close(ends[1]);
    FILE *calls = allocated(fdopen(ends[0], "r"));
    bool within = take_calls(reading, calls);
    if (!within)
        kill(child, SIGKILL);
    fclose(calls);
    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
        ;
    return judge_ending(reading, within, status);
}

static bool read_in_workspace(struct reading *reading, struct program *program,
                              struct problems *problems)
{
    struct workspace *workspace = &reading->workspace;
    struct copier copier = {program, reading->request, workspace, problems, 0, NULL};
    program->steps = workspace_create(workspace, "steps");
    if (!program->steps || !marked_copy_write(&copier))
        return false;
    reading->messages = workspace_create(workspace, "messages");
    if (!reading->messages)
        return false;
    reading->most_lines = copier.line + reading->request->most_repeats;
    reading->most_idle_lines = copier.line + reading->request->most_repeats / IDLE_PART;
    canon_begin(&reading->canon, program, reading->request->lathe, problems);
    bool good = interpret(reading);
    fclose(reading->messages);
    if (fflush(program->steps) != 0 || ferror(program->steps))
        good = !cli_error("no room for the program's moves in %s; set TMPDIR", workspace->path);
    rewind(program->steps);
    return good;
}

bool program_read(struct program *program, const struct program_request *request,
                  struct problems *problems)
{
    memset(program, 0, sizeof *program);
    struct reading *reading = allocated(calloc(1, sizeof *reading));
    reading->request = request;
    // An interrupt ends the interpreter at once, and this process when the workspace is gone.
    sigset_t endings, before;
    sigemptyset(&endings);
    sigaddset(&endings, SIGINT);
    sigaddset(&endings, SIGTERM);
    sigaddset(&endings, SIGHUP);
    sigprocmask(SIG_BLOCK, &endings, &before);
    bool good = workspace_make(&reading->workspace, request->lathe);
    if (good) {
        good = read_in_workspace(reading, program, problems);
        workspace_remove(&reading->workspace);
    }
    sigprocmask(SIG_SETMASK, &before, NULL);
    free(reading);
    return good;
}

void program_free(struct program *program)
{
    if (program->steps)
        fclose(program->steps);
    for (int i = 0; i < program->file_count; i++)
        free(program->files[i].path);
}

bool program_next(struct program *program, struct program_step *step)
{
    return fread(step, sizeof *step, 1, program->steps) == 1;
}

struct place program_place(const struct program *program, int32_t line)
{
    int index = program->file_count - 1;
    while (index > 0 && program->files[index].lines_before >= line)
        index--;
    return (struct place){program->files[index].path, line - program->files[index].lines_before};
}
