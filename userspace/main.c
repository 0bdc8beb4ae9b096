// SPDX-License-Identifier: GPL-2.0-or-later
// The `cupcut` command: finds the verb and runs it.
//
// The locale is left at "C" on purpose, so that numbers read and print alike everywhere.
#include <gsl/gsl_errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/options.h"
#include "verbs.h"

#define VERB_ROW(name, summary) {#name, summary, verb_##name},
static const struct {
    const char *name;
    const char *summary;
    int (*run)(int argc, char **argv);
} verbs[] = {CUPCUT_VERBS(VERB_ROW){NULL, NULL, NULL}};

static void print_usage(FILE *out)
{
    fputs("Usage: cupcut VERB [OPTION]... [FILE]...\n"
          "Sets up, calibrates and reports on rotary cup cutters in LinuxCNC.\n\n",
          out);
    for (int i = 0; verbs[i].name; i++)
        fprintf(out, "  %-9s %s\n", verbs[i].name, verbs[i].summary);
    fputs("\n'cupcut VERB --help' explains a verb; 'cupcut --version' gives the release.\n", out);
}

static int run(int argc, char **argv)
{
    if (strcmp(argv[0], "--version") == 0) {
        puts("cupcut " CUPCUT_VERSION);
        return EXIT_SUCCESS;
    }
    if (strcmp(argv[0], "--help") == 0 || strcmp(argv[0], "-h") == 0) {
        print_usage(stdout);
        return EXIT_SUCCESS;
    }
    for (int i = 0; verbs[i].name; i++)
        if (strcmp(argv[0], verbs[i].name) == 0)
            return verbs[i].run(argc, argv);
    fprintf(stderr, "cupcut: unknown verb '%s'\nTry 'cupcut --help'.\n", argv[0]);
    return EXIT_USAGE;
}

int main(int argc, char **argv)
{
    if (argc < 2) {
        print_usage(stderr);
        return EXIT_USAGE;
    }
    gsl_set_error_handler_off(); // it would abort; every status is checked instead
    int status = run(argc - 1, argv + 1);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        perror("cupcut: cannot write the output");
        return EXIT_FAILURE;
    }
    return status;
}
