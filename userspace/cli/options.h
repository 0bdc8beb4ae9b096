// SPDX-License-Identifier: GPL-2.0-or-later
// A verb's command line, described by one table that drives both parsing and --help.
#ifndef CUPCUT_CLI_OPTIONS_H
#define CUPCUT_CLI_OPTIONS_H

#include <stdbool.h>

enum { EXIT_USAGE = 2 };

// Exactly one of `number`, `text` and `flag` is set. What it points to is left alone unless the
// option is given, so start a number at NAN or at its default.
struct cli_option {
    const char *name;  // without the dashes
    char letter;       // its short form, or 0
    const char *value; // what stands for its value in --help, such as "MM"
    const char *help;
    double *number; // always finite
    const char **text;
    bool *flag;
};

struct cli_verb {
    const char *name;
    const char *operands;             // as in the usage line, such as "[INI]"
    const char *about;                // a paragraph for --help
    const struct cli_option *options; // ends with a row of zeros; may be NULL
    int min_operands, max_operands;
};

// Parses argv, where argv[0] is the verb. Fills `operands` (room for max_operands) and returns
// their count. Exits after --help, and with EXIT_USAGE after naming every bad option.
int cli_parse(const struct cli_verb *verb, int argc, char **argv, const char **operands);

// Prints "cupcut VERB: message" on stderr, and returns EXIT_FAILURE.
int cli_error(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
