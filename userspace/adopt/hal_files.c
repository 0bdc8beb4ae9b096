// SPDX-License-Identifier: GPL-2.0-or-later
#include "adopt/hal_files.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/whole_file.h"

#define SPACE " \t\r"
enum {
    MOST_WORDS = 32,
    MOST_FILES = 200
}; // halcmd's own limit; an end to files that source each other

struct hal_command {
    struct place place;
    const char *words[MOST_WORDS + 1]; // without the arrows; ends with NULL
    struct hal_command *earlier;
};

struct scan {
    struct config *config;
    const char *library;
    struct hal_files files;
    int file_count;
};

static void read_file(struct scan *scan, const char *name);

// The INI's value for a word that is [SECTION]KEY or [SECTION](KEY).
static const char *with_ini_value(struct config *config, const char *word)
{
    char section[64], key[64];
    if (sscanf(word, "[%63[^]]](%63[^)])", section, key) == 2 ||
        sscanf(word, "[%63[^]]]%63s", section, key) == 2)
        return config_value(config, section, key);
    return word;
}

static void read_command(struct scan *scan, struct place place, char *text)
{
    struct hal_command command = {.place = place, .earlier = scan->files.commands};
    int count = 0;
    text[strcspn(text, "#")] = '\0';
    for (const char *word; count < MOST_WORDS && (word = strsep(&text, SPACE));)
        if (word[strspn(word, "<=>")])
            command.words[count++] = with_ini_value(scan->config, word);
    if (count < 2)
        return;
    scan->files.commands = config_own(scan->config, malloc(sizeof command));
    *scan->files.commands = command;
    if (strcmp(command.words[0], "source") == 0)
        read_file(scan, command.words[1]);
}

static void read_file(struct scan *scan, const char *name)
{
    struct config *config = scan->config;
    bool in_library = strncmp(name, "LIB:", strlen("LIB:")) == 0;
    const char *path = config_path(config, name), *why, *text = NULL;
    if (in_library || access(path, F_OK) != 0)
        path = config_format(config, "%s/%s", scan->library, name + in_library * strlen("LIB:"));
    if (has_extension(path, ".hal") && ++scan->file_count <= MOST_FILES)
        text = config_read_file(config, path, &why);
    if (!text) {
        scan->files.incomplete |= !strstr(name, "/cupcut.tcl") && !strstr(name, ":cupcut.tcl");
        return;
    }
    char *rest = config_format(config, "%s", text);
    for (char *at = strstr(rest, "\\\n"); at; at = strstr(at, "\\\n"))
        at[0] = at[1] = ' ';
    for (struct place place = {path, 1}; rest; place.line++)
        read_command(scan, place, strsep(&rest, "\n"));
}

struct hal_files hal_files_read(struct config *config, const char *library)
{
    struct scan scan = {.config = config, .library = library};
    for (int i = 0; i < config->line_count; i++) {
        const struct config_line *line = &config->lines[i];
        if (line_is_key(line, "HAL", "HALFILE") || line_is_key(line, "HAL", "POSTGUI_HALFILE"))
            read_file(&scan, config_own(config, strndup(line->value, strcspn(line->value, SPACE))));
        if (line_is_key(line, "HAL", "HALCMD") || line_is_key(line, "HAL", "POSTGUI_HALCMD"))
            read_command(&scan, config_place(line->file, line->start),
                         config_format(config, "%s", line->value));
    }
    return scan.files;
}

static bool is_command(const struct hal_command *command, const char *verb)
{
    return strcmp(command->words[0], verb) == 0;
}

static bool names(const struct hal_command *command, const char *word)
{
    for (const char *const *each = command->words + 1; *each; each++)
        if (strcmp(*each, word) == 0)
            return true;
    return false;
}

struct place hal_files_loading(const struct hal_files *files, const char *name)
{
    for (const struct hal_command *command = files->commands; command; command = command->earlier)
        if ((is_command(command, "loadrt") && strcmp(command->words[1], name) == 0) ||
            (is_command(command, "loadusr") && names(command, name)))
            return command->place;
    return (struct place){0};
}

bool hal_files_use(const struct hal_files *files, const char *prefix)
{
    for (const struct hal_command *command = files->commands; command; command = command->earlier)
        for (const char *const *word = command->words + 1; *word; word++)
            if (strncmp(*word, prefix, strlen(prefix)) == 0)
                return true;
    return false;
}

// The last `setp` of the scale that goes with an encoder's position pin; or NULL.
static const struct hal_command *scale_setting(const struct hal_files *files, const char *pin)
{
    const char *last = strrchr(pin, '.');
    if (!last || (strcmp(last, ".position") != 0 && strcmp(last, ".position-interpolated") != 0))
        return NULL;
    size_t stem = (size_t)(last - pin);
    for (const struct hal_command *command = files->commands; command; command = command->earlier) {
        const char *name = command->words[1];
        if (is_command(command, "setp") && command->words[2] && strncmp(name, pin, stem) == 0 &&
            (strcmp(name + stem, ".scale") == 0 || strcmp(name + stem, ".position-scale") == 0))
            return command;
    }
    return NULL;
}

static const struct hal_command *scale_behind(const struct hal_files *files, const char *name)
{
    const struct hal_command *command, *setting = scale_setting(files, name);
    const char *signal = name;
    for (command = files->commands; command; command = command->earlier)
        if (is_command(command, "net") && names(command, name))
            signal = command->words[1];
    for (command = files->commands; command && !setting; command = command->earlier)
        if (is_command(command, "net") && strcmp(command->words[1], signal) == 0)
            for (const char *const *pin = command->words + 2; *pin && !setting; pin++)
                setting = scale_setting(files, *pin);
    return setting;
}

long hal_files_encoder_counts(const struct hal_files *files, const char *name, struct place *place)
{
    const struct hal_command *setting = scale_behind(files, name);
    if (!setting)
        return 0;
    char *end;
    double counts = fabs(strtod(setting->words[2], &end));
    *place = setting->place;
    // An encoder on a belt has a scale that is not whole.
    return !*end && counts >= 1 && counts < INT32_MAX ? lround(counts) : 0;
}
