// SPDX-License-Identifier: GPL-2.0-or-later
#include "watch/program_reader.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/options.h"
#include "program/live.h"
#include "program/workspace.h"
#include "simulate/run.h"

#define ASSUMPTION "warning: assumed"
enum {
    READING_NICENESS = 5,
    CHECKING_NICENESS = 10,
    CHECKING_SECONDS = 120, // of CPU time: several hours of cutting
    // Lines that loops may run. One that makes part after part is followed this far.
    MOST_REPEATS = 100000,
    PIECES_DESCRIPTOR = 3,
};

// It must hold neither the fetcher's socket nor the module's memory, or they would outlast the
// watcher. Its own group lets the interpreter be ended with it.
static FILE *leave_watcher(const struct program_reader *reader, struct link *link)
{
    setpgid(0, 0);
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    setpriority(PRIO_PROCESS, 0, READING_NICENESS);
    link_close(link);
    dup2(fileno(reader->messages), STDERR_FILENO);
    dup2(fileno(reader->pieces), PIECES_DESCRIPTOR);
    closefrom(PIECES_DESCRIPTOR + 1);
    return allocated(fdopen(PIECES_DESCRIPTOR, "w"));
}

static void tell_path(struct reader_news *news, const struct simulated_job *job)
{
    news->piece_count = job->pieces.count;
    news->blank = job->pieces.blank;
    news->subroutine_count = job->program.file_count - 1;
    for (int i = 0; i < news->subroutine_count; i++)
        snprintf(news->subroutines[i], WATCH_PATH_SIZE, "%s", job->program.files[i + 1].path);
    news->has_path = true;
}

static bool read_and_check(const struct program_reader *reader, const struct reader_request *given)
{
    static struct simulated_job job = {.on_machine = true};
    static struct tally tally;
    job.setup = *link_newest_setup(given->link);
    FILE *pieces = leave_watcher(reader, given->link);
    if (!job_read_lathe(&job, given->ini_path))
        return false;
    lathe_take_status(&job.lathe, &given->block->status, &given->block->table);
    struct program_request request = {.path = given->block->status.program,
                                      .lathe = &job.lathe,
                                      .tool = table_row(&job.lathe.tools, given->tool) ? given->tool
                                                                                       : 0,
                                      .most_repeats = MOST_REPEATS,
                                      .m52_on = given->block->status.adaptive_feed_enabled,
                                      .may_be_endless = true};
    if (!job_read_program(&job, &request, pieces))
        return false;
    tell_path(reader->news, &job);
    setpriority(PRIO_PROCESS, 0, CHECKING_NICENESS);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    setrlimit(RLIMIT_CPU, &(struct rlimit){CHECKING_SECONDS, CHECKING_SECONDS});
    if (job.program.states_blank)
        job_check_blank_call(&job, given->ini_path);
    if (!tally_begin(&tally))
        return false;
    run_program(&job, &tally, NULL);
    return true;
}

static bool renew_files(struct program_reader *reader)
{
    if (reader->pieces)
        fclose(reader->pieces);
    if (reader->messages)
        fclose(reader->messages);
    reader->pieces = workspace_scratch_file();
    reader->messages = reader->pieces ? workspace_scratch_file() : NULL;
    reader->messages_taken = 0;
    return reader->messages != NULL;
}

bool program_reader_start(struct program_reader *reader, const struct reader_request *request)
{
    if (!reader->news) {
        void *news = mmap(NULL, sizeof *reader->news, PROT_READ | PROT_WRITE,
                          MAP_SHARED | MAP_ANONYMOUS, -1, 0);
        reader->news = allocated(news == MAP_FAILED ? NULL : news);
    }
    reader->news->has_path = false;
    if (!renew_files(reader))
        return false;
    pid_t process = fork();
    if (process == 0)
        _exit(read_and_check(reader, request) ? EXIT_SUCCESS : EXIT_FAILURE);
    if (process < 0)
        return !cli_error("cannot start to read the program: %s", strerror(errno));
    setpgid(process, process);
    reader->process = process;
    return true;
}

// A file is named without its folder, to fit a panel.
static void add_problem(struct program_report *report, const char *line)
{
    const char *name = line;
    for (const char *at = line; *line == '/' && *at && *at != ':'; at++)
        name = *at == '/' ? at + 1 : name;
    if (report->problem_count < REPORT_PROBLEMS)
        snprintf(report->problems[report->problem_count], REPORT_PROBLEM_SIZE, "%.*s",
                 REPORT_PROBLEM_SIZE - 1, name);
    report->problem_count++;
}

// What was assumed is no problem, but it may be the cause of one.
static bool take_messages(struct program_reader *reader, struct program_report *report)
{
    char text[4 * PATH_MAX];
    ssize_t size = pread(fileno(reader->messages), text, sizeof text, reader->messages_taken);
    char *line = text;
    for (char *end; size > 0 && (end = memchr(line, '\n', size - (line - text))); line = end + 1) {
        *end = '\0';
        if (strstr(line, ASSUMPTION))
            report->has_assumed = true;
        else if (*line != ' ')
            add_problem(report, line);
    }
    reader->messages_taken += line - text;
    return line != text;
}

bool program_reader_poll(struct program_reader *reader, struct program_report *report)
{
    if (!reader->process)
        return false;
    int status = 0, before = report->stage;
    bool ended = waitpid(reader->process, &status, WNOHANG) != 0, said = false;
    while (take_messages(reader, report))
        said = true;
    if (ended)
        reader->process = 0;
    if (!reader->news->has_path)
        report->stage = ended ? PROGRAM_UNREADABLE : PROGRAM_READING;
    else if (ended)
        report->stage = status == 0 ? PROGRAM_CHECKED : PROGRAM_PARTLY_CHECKED;
    else
        report->stage = PROGRAM_CHECKING;
    return said || report->stage != before;
}

bool program_reader_stop(struct program_reader *reader)
{
    if (reader->process && kill(-reader->process, SIGTERM) == 0)
        kill(-reader->process, SIGCONT);
    if (reader->process && waitpid(reader->process, NULL, WNOHANG) != 0)
        reader->process = 0;
    return !reader->process;
}
