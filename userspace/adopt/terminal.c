// SPDX-License-Identifier: GPL-2.0-or-later
#include "adopt/terminal.h"

#include <stdlib.h>
#include <unistd.h>

#include "text/words.h"

bool terminal_is_there(void)
{
    return isatty(STDIN_FILENO) && isatty(STDERR_FILENO);
}

const char *terminal_ask(struct config *config, const char *question, const char *usual)
{
    fflush(stdout);
    if (usual)
        fprintf(stderr, "%s [%s]: ", question, usual);
    else
        fprintf(stderr, "%s: ", question);
    char *line = NULL;
    size_t room = 0;
    if (getline(&line, &room, stdin) < 0) {
        free(line);
        fputc('\n', stderr);
        config->problems.errors++;
        return NULL;
    }
    const char *answer = make_plain(config_own(config, line));
    return *answer || !usual ? answer : usual;
}

bool terminal_agrees(struct config *config, const char *question)
{
    for (;;) {
        const char *answer = terminal_ask(config, question, "yes");
        if (!answer || is_one_of(answer, "n|no"))
            return false;
        if (is_one_of(answer, "y|yes"))
            return true;
    }
}
