// SPDX-License-Identifier: GPL-2.0-or-later
// cupcut record: writes every period of the running module to a trace.
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/options.h"
#include "cli/results.h"
#include "trace/export.h"
#include "trace/session.h"
#include "verbs.h"

enum { NAP_MICROSECONDS = 20000, EXIT_DROPPED = 3 };
#define LOG_INTERVAL 60.0 // s between lines of progress, where that is not a terminal
#define TERMINAL_INTERVAL 0.25

struct request {
    const char *path, *instance, *note;
    double seconds;
    bool force, quiet;
};

static volatile sig_atomic_t stops;

// A write that hangs would otherwise outlast every signal. timeout(1) sends two.
static void stop(int signal_number)
{
    if (++stops > 2)
        _exit(128 + signal_number);
}

static void catch_signals(void)
{
    struct sigaction action = {.sa_handler = stop};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    if (signal(SIGHUP, SIG_IGN) != SIG_IGN) // or it runs under nohup
        sigaction(SIGHUP, &action, NULL);
    // These come back as errors of write().
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

// Returns a descriptor, or -1 after saying why not.
static int create(const struct request *request)
{
    bool piped = strcmp(request->path, "-") == 0;
    struct stat old;
    if (piped && isatty(STDOUT_FILENO)) {
        cli_error("a trace is not text; name a file, or send it down a pipe");
        return -1;
    }
    if (piped)
        return dup(STDOUT_FILENO);
    if (!request->force && stat(request->path, &old) == 0 && S_ISREG(old.st_mode) && old.st_size) {
        cli_error("%s exists; choose another name, or give --force to replace it", request->path);
        return -1;
    }
    int descriptor = open(request->path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    if (descriptor < 0)
        cli_error("cannot write %s: %s", request->path, strerror(errno));
    return descriptor;
}

static void show_progress(const struct drain *drain, double *shown_at)
{
    bool terminal = isatty(STDERR_FILENO);
    if (drain->seconds < *shown_at + (terminal ? TERMINAL_INTERVAL : LOG_INTERVAL))
        return;
    *shown_at = drain->seconds;
    fprintf(stderr, "%s%.0f s, %.1f MB, %" PRIu64 " dropped%s", terminal ? "\r" : "",
            drain->seconds, (double)drain->writer->size / 1e6, drain->lost, terminal ? " " : "\n");
}

static void run(struct session *session, bool quiet)
{
    struct drain *drain = &session->drain;
    double shown_at = 0;
    while (!stops && !drain_is_done(drain) && session_is_alive(session)) {
        if (!drain_take(drain))
            writer_flush(drain->writer); // the thread is stopped, perhaps for good
        if (!quiet)
            show_progress(drain, &shown_at);
        usleep(NAP_MICROSECONDS);
    }
    if (shown_at > 0 && isatty(STDERR_FILENO))
        fputc('\n', stderr);
}

static int sum_up(const struct request *request, const struct drain *drain)
{
    const struct trace_writer *writer = drain->writer;
    FILE *out = strcmp(request->path, "-") == 0 ? stderr : stdout;
    fprintf(out, "periods %" PRIu64 "\ndropped %" PRIu64 "\n", writer->periods, drain->lost);
    double unwritten = (double)(drain->periods - writer->periods) * drain->frame.period;
    const struct result results[] = {{"time", greater(drain->seconds - unwritten, 0), "s"},
                                     {"size", (double)writer->size / 1e6, "MB"}};
    results_print(out, results, sizeof results / sizeof *results, false);
    fflush(out);
    if (writer->error)
        return cli_error("cannot write %s: %s; it holds the first %" PRIu64
                         " periods, and the rest is lost",
                         request->path, strerror(writer->error), writer->periods);
    if (drain->garbled)
        return cli_error("'%s' was restarted or disturbed, so the trace ends here",
                         request->instance);
    if (drain->lost == 0)
        return EXIT_SUCCESS;
    cli_error("%" PRIu64 " periods were dropped while the recorder was held up; the trace marks "
              "where",
              drain->lost);
    return EXIT_DROPPED;
}

static void close_file(struct trace_writer *writer)
{
    writer_end(writer);
    // A pipe or a device cannot be synchronised, and says so with EINVAL.
    if (fsync(writer->descriptor) != 0 && errno != EINVAL && !writer->error)
        writer->error = errno;
    if (close(writer->descriptor) != 0 && !writer->error)
        writer->error = errno;
}

static int record(const struct request *request)
{
    static struct session session;
    static struct trace_writer writer;
    if (!session_open(&session, request->instance))
        return EXIT_FAILURE;
    int descriptor = create(request);
    if (descriptor >= 0) {
        catch_signals();
        session_start(&session, &writer, request->seconds);
        writer_begin(&writer, descriptor, request->instance, request->note);
        if (!request->quiet && !writer.error)
            fprintf(stderr, "Recording %s; Ctrl-C ends it.\n", request->instance);
        run(&session, request->quiet);
        session_stop(&session);
        close_file(&writer);
    }
    session_close(&session);
    return descriptor < 0 ? EXIT_FAILURE : sum_up(request, &session.drain);
}

static int export(const char *path)
{
    if (strcmp(path, "-") != 0 && access(path, F_OK) != 0)
        return cli_error("cannot find %s; --csv exports a trace, so record it first", path);
    struct trace *trace = trace_open(path);
    if (trace)
        trace_export(trace, NULL, stdout);
    return trace && trace_close(trace) ? EXIT_SUCCESS : EXIT_FAILURE;
}

int verb_record(int argc, char **argv)
{
    struct request request = {.instance = LINK_DEFAULT_NAME, .seconds = INFINITY};
    bool csv = false;
    const struct cli_option options[] = {
        LINK_NAME_OPTION(request.instance),
        {"seconds", 's', "S", "end after this much servo time", .number = &request.seconds},
        {"note", 0, "TEXT", "words about the job, for its report", .text = &request.note},
        {"force", 'f', NULL, "replace TRACE if it exists", .flag = &request.force},
        {"quiet", 'q', NULL, "show no progress", .flag = &request.quiet},
        {"csv", 0, NULL, "record nothing, but print an existing TRACE as CSV", .flag = &csv},
        {0}};
    const struct cli_verb verb = {
        "record",
        "TRACE",
        "Writes every period's inputs and outputs to TRACE, with the setup and the blank, until\n"
        "Ctrl-C or until LinuxCNC exits. It may begin in mid-cut, and never holds up the servo\n"
        "thread. If it falls behind, it marks what it dropped and exits with status 3.",
        options,
        1,
        1};
    cli_parse(&verb, argc, argv, &request.path);
    if (request.seconds <= 0)
        return cli_error("--seconds must be more than 0");
    return csv ? export(request.path) : record(&request);
}
