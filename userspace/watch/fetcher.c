// SPDX-License-Identifier: GPL-2.0-or-later
#include "watch/fetcher.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "text/problems.h"

enum {
    SILENCE_SECONDS = 5, // far longer than Python takes to start, even on a busy computer
    EXIT_NAPS = 100,     // it gets so many to end by itself
    NAP_MICROSECONDS = 5000,
};

// The script is built in, so that nothing has to be found at run time.
extern const char fetch_script[];
__asm__(".pushsection .rodata\n"
        ".global fetch_script\n"
        ".hidden fetch_script\n"
        "fetch_script:\n"
        ".incbin \"userspace/watch/fetch.py\"\n"
        ".byte 0\n"
        ".popsection");

// The system's first: the one on the PATH is often a private one, without LinuxCNC's module.
static const char *const pythons[] = {"/usr/bin/python3", "python3"};

static void become_python(int socket, const char *python, const char *nml_file)
{
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        dup2(socket, stream);
    prctl(PR_SET_PDEATHSIG, SIGCONT); // if it is stopped then, it must still see its input end
    execlp(python, python, "-B", "-c", fetch_script, nml_file, (char *)NULL);
    dprintf(STDERR_FILENO, "cannot run %s: %s\n", python, strerror(errno));
    _exit(EXIT_FAILURE);
}

bool fetcher_start(struct fetcher *fetcher, unsigned attempt, const char *nml_file)
{
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return false;
    *fetcher = (struct fetcher){.process = fork()};
    if (fetcher->process == 0)
        become_python(ends[1], pythons[attempt % (sizeof pythons / sizeof *pythons)], nml_file);
    close(ends[1]);
    if (fetcher->process < 0) {
        close(ends[0]);
        return false;
    }
    struct timeval silence = {.tv_sec = SILENCE_SECONDS};
    setsockopt(ends[0], SOL_SOCKET, SO_RCVTIMEO, &silence, sizeof silence);
    fetcher->answers = allocated(fdopen(ends[0], "r"));
    return true;
}

// It is killed only as a last resort: if it held the tool table's lock just then, the rest of
// LinuxCNC would wait ten seconds for it.
void fetcher_stop(struct fetcher *fetcher)
{
    fclose(fetcher->answers);
    free(fetcher->line);
    kill(fetcher->process, SIGCONT);
    for (int naps = 0; naps < EXIT_NAPS; naps++) {
        if (waitpid(fetcher->process, NULL, WNOHANG) != 0)
            return;
        usleep(NAP_MICROSECONDS);
    }
    kill(fetcher->process, SIGKILL);
    waitpid(fetcher->process, NULL, 0);
}

// A failure shows in fetcher_line(), after whatever the process said last.
static void send_request(struct fetcher *fetcher, const char *request)
{
    send(fileno(fetcher->answers), request, strlen(request), MSG_NOSIGNAL);
}

void fetcher_ask(struct fetcher *fetcher, bool for_tools)
{
    send_request(fetcher, for_tools ? "tools\n" : "status\n");
}

void fetcher_abort_program(struct fetcher *fetcher)
{
    send_request(fetcher, "abort\n");
}

char *fetcher_line(struct fetcher *fetcher)
{
    ssize_t length = getline(&fetcher->line, &fetcher->line_size, fetcher->answers);
    if (length <= 0 || fetcher->line[length - 1] != '\n')
        return NULL;
    fetcher->line[length - 1] = '\0';
    return fetcher->line;
}
