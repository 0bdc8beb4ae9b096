// SPDX-License-Identifier: GPL-2.0-or-later
#include "cli/gnuplot.h"

#include <errno.h>
#include <locale.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>
#include <wchar.h>
#include <wctype.h>

#include "cli/options.h"

// Files in memory rather than pipes: neither side can block the other, or die of SIGPIPE.
static FILE *scratch_file(void)
{
    int descriptor = memfd_create("gnuplot", MFD_CLOEXEC);
    FILE *file = descriptor < 0 ? NULL : fdopen(descriptor, "w+");
    if (!file)
        cli_error("no room for a drawing: %s", strerror(errno));
    return file;
}

bool gnuplot_begin(struct gnuplot *plot, int width, int height)
{
    plot->script = scratch_file();
    if (plot->script)
        fprintf(plot->script,
                "set encoding utf8\n"
                "set terminal svg size %d,%d noenhanced font 'sans-serif,12' background 'white'\n",
                width, height);
    return plot->script != NULL;
}

// Writes the first character of `text`, and returns its length in bytes.
static size_t quote_character(FILE *script, const char *text)
{
    wchar_t character;
    size_t length = mbrtowc(&character, text, strnlen(text, MB_CUR_MAX), &(mbstate_t){0});
    if (length > MB_CUR_MAX || !iswprint((wint_t)character)) {
        fputc('?', script);
        return 1;
    }
    // Doubling an apostrophe fails at the start of a string and beside another, so none goes in.
    if (*text == '\'')
        fputs("\u2019", script);
    else
        fwrite(text, 1, length, script);
    // gnuplot would pass "&#x" into the SVG as markup, and take "\U+" for a character's number.
    if (strncmp(text, "&#", 2) == 0 || strncmp(text, "\\U+", 3) == 0)
        fputs("\u200b", script);
    return length;
}

// Between single quotes gnuplot expands no backquotes, macros or backslashes.
void gnuplot_quote(FILE *script, const char *text)
{
    locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    locale_t before = uselocale(utf8);
    fputc('\'', script);
    while (*text)
        text += quote_character(script, text);
    fputc('\'', script);
    uselocale(before);
    if (utf8)
        freelocale(utf8);
}

// Returns 0 or an errno.
static int spawn(pid_t *child, FILE *script, FILE *svg, FILE *messages)
{
    char *arguments[] = {"gnuplot", "--default-settings", NULL};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, fileno(script), STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, fileno(svg), STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, fileno(messages), STDERR_FILENO);
    int error = posix_spawnp(child, arguments[0], &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

static bool run(FILE *script, FILE *svg, FILE *messages, bool *succeeded)
{
    pid_t child;
    int status = -1;
    bool whole = fflush(script) == 0 && !ferror(script) && fseek(script, 0, SEEK_SET) == 0;
    int error = whole ? spawn(&child, script, svg, messages) : ENOMEM;
    if (error) {
        cli_error("cannot run gnuplot, which draws the SVG: %s%s", strerror(error),
                  error == ENOENT ? "; install the package gnuplot-nox" : "");
        return false;
    }
    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
        ;
    *succeeded = status == 0;
    return true;
}

// All of a text file, to be freed; or NULL if it is empty.
static char *contents(FILE *file)
{
    char *text = NULL;
    size_t size = 0;
    if (fseek(file, 0, SEEK_SET) == 0 && getdelim(&text, &size, '\0', file) > 0)
        return text;
    free(text);
    return NULL;
}

static bool copy_drawing(FILE *svg, FILE *out, enum svg_form form)
{
    char *drawing = contents(svg);
    const char *element = drawing ? strstr(drawing, "<svg") : NULL;
    bool whole = element && strstr(element, "</svg>");
    if (whole)
        fputs(form == SVG_FILE ? drawing : element, out);
    free(drawing);
    return whole;
}

bool gnuplot_finish(struct gnuplot *plot, FILE *out, enum svg_form form)
{
    FILE *svg = scratch_file();
    FILE *messages = svg ? scratch_file() : NULL;
    bool drawn = false;
    if (messages && run(plot->script, svg, messages, &drawn)) {
        drawn = drawn && copy_drawing(svg, out, form);
        char *said = drawn ? NULL : contents(messages);
        if (!drawn)
            cli_error("gnuplot failed to draw%s%s", said ? ":\n" : "", said ? said : "");
        free(said);
    }
    if (messages)
        fclose(messages);
    if (svg)
        fclose(svg);
    fclose(plot->script);
    plot->script = NULL;
    return drawn;
}
