// SPDX-License-Identifier: GPL-2.0-or-later
#include "cli/options.h"

#include <getopt.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum { MAX_OPTIONS = 40, FIRST_LONG = 256, HELP_COLUMN = 28 };

static const char *verb_name = "";

int cli_error(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fprintf(stderr, "cupcut %s: ", verb_name);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    return EXIT_FAILURE;
}

static int count_options(const struct cli_verb *verb)
{
    int count = 0;
    while (verb->options && verb->options[count].name && count < MAX_OPTIONS)
        count++;
    return count;
}

static void print_option(const struct cli_option *option)
{
    int width = option->letter ? printf("  -%c, ", option->letter) : printf("      ");
    width += printf("--%s %s", option->name, option->value ? option->value : "");
    printf("%*s%s\n", width < HELP_COLUMN ? HELP_COLUMN - width : 1, "", option->help);
}

static void print_help(const struct cli_verb *verb)
{
    printf("Usage: cupcut %s [OPTION]... %s\n%s\n\n", verb->name, verb->operands, verb->about);
    for (int i = 0; i < count_options(verb); i++)
        print_option(&verb->options[i]);
    print_option(&(struct cli_option){.name = "help", .letter = 'h', .help = "show this help"});
}

static bool take_value(const struct cli_option *option, const char *text)
{
    if (option->flag)
        *option->flag = true;
    if (option->text)
        *option->text = text;
    if (!option->number)
        return true;
    char *end;
    *option->number = strtod(text, &end);
    if (end != text && !*end && isfinite(*option->number))
        return true;
    cli_error("--%s needs a finite number such as 2.5, not '%s'", option->name, text);
    return false;
}

static int option_key(const struct cli_verb *verb, int index)
{
    return verb->options[index].letter ? verb->options[index].letter : FIRST_LONG + index;
}

static void describe_to_getopt(const struct cli_verb *verb, struct option *longs, char *letters)
{
    int count = count_options(verb);
    *letters++ = ':';
    *letters++ = 'h';
    for (int i = 0; i < count; i++) {
        const struct cli_option *option = &verb->options[i];
        longs[i] = (struct option){option->name, !option->flag, NULL, option_key(verb, i)};
        if (option->letter)
            *letters++ = option->letter;
        if (option->letter && !option->flag)
            *letters++ = ':';
    }
    longs[count] = (struct option){"help", no_argument, NULL, 'h'};
}

static bool take_option(const struct cli_verb *verb, int key, const char *word)
{
    if (key == 'h') {
        print_help(verb);
        exit(EXIT_SUCCESS);
    }
    for (int i = 0; i < count_options(verb); i++)
        if (key == option_key(verb, i))
            return take_value(&verb->options[i], optarg);
    if (key == ':')
        cli_error("%s needs a value", word);
    else
        cli_error("unknown or ambiguous option '%s'", word);
    return false;
}

int cli_parse(const struct cli_verb *verb, int argc, char **argv, const char **operands)
{
    struct option longs[MAX_OPTIONS + 2] = {0};
    char letters[2 * MAX_OPTIONS + 3] = "";
    verb_name = verb->name;
    describe_to_getopt(verb, longs, letters);

    bool good = true;
    for (int key; (key = getopt_long(argc, argv, letters, longs, NULL)) != -1;)
        good &= take_option(verb, key, argv[optind - 1]);
    int count = argc - optind;
    if (count < verb->min_operands)
        cli_error("missing %s", verb->operands);
    else if (count > verb->max_operands)
        cli_error("unexpected '%s'", argv[optind + verb->max_operands]);
    if (!good || count < verb->min_operands || count > verb->max_operands) {
        fprintf(stderr, "Try 'cupcut %s --help'.\n", verb->name);
        exit(EXIT_USAGE);
    }
    for (int i = 0; i < count; i++)
        operands[i] = argv[optind + i];
    return count;
}
