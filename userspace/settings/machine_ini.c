// SPDX-License-Identifier: GPL-2.0-or-later
#include "settings/machine_ini.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "text/ini_file.h"
#include "text/strict_ini.h"
#include "text/words.h"

enum { MOST_HEADINGS = 256 }; // a machine has a few dozen

struct heading {
    char name[64];
    struct place place;
};

struct survey {
    struct problems problems;
    struct ini_reader reader;
    struct heading headings[MOST_HEADINGS];
    int heading_count;

    struct heading current;
    const struct heading *first; // of the same name, if the current one repeats it
    bool has_keys, adds_cupcut;  // below the current one
    bool two_pass;               // then the HALFILE lines of every [HAL] are run
};

static void close_section(struct survey *survey)
{
    const struct heading *first = survey->first;
    if (first && survey->has_keys)
        (survey->adds_cupcut ? complain : caution)(
            &survey->problems, survey->current.place,
            "this is a second [%s], and LinuxCNC 2.9 reads only the first; move its lines to that "
            "one, at %s:%d",
            first->name, first->place.file, first->place.line);
    survey->first = NULL;
    survey->has_keys = survey->adds_cupcut = false;
}

static void open_section(struct survey *survey, const struct ini_line *line)
{
    close_section(survey);
    const char *name = line->name + (line->kind == INI_BAD_SECTION);
    struct heading *current = &survey->current;
    snprintf(current->name, sizeof current->name, "%.*s", (int)strcspn(name, "]"), name);
    current->place = line->place;
    if (strcasestr(current->name, "CUPCUT"))
        return; // its own sections may be split
    for (int i = 0; i < survey->heading_count; i++)
        if (strcmp(survey->headings[i].name, current->name) == 0)
            survey->first = &survey->headings[i];
    if (!survey->first && survey->heading_count < MOST_HEADINGS)
        survey->headings[survey->heading_count++] = *current;
}

static void take_key(struct survey *survey, const struct ini_line *line)
{
    if (strcmp(survey->current.name, "HAL") == 0) {
        survey->two_pass |= !survey->first && strcmp(line->name, "TWOPASS") == 0 && *line->value;
        if (survey->two_pass && strcmp(line->name, "HALFILE") == 0)
            return;
    }
    survey->has_keys = true;
    survey->adds_cupcut |= strstr(line->value, "cupcut") != NULL;
    if (strcmp(survey->current.name, "RS274NGC") == 0 && strcmp(line->name, "HAL_PIN_VARS") == 0 &&
        is_one_of(line->value, "0|no|false|off"))
        caution(&survey->problems, line->place,
                "o<cupcut_blank> cannot work while HAL_PIN_VARS is off; set it to 1, or state the "
                "blank with 'cupcut stock'");
}

static void visit(void *user, const struct ini_line *line)
{
    if (line->kind == INI_SECTION || line->kind == INI_BAD_SECTION)
        open_section(user, line);
    else if (line->kind == INI_KEY)
        take_key(user, line);
}

bool machine_ini_check(const char *path)
{
    struct stat status;
    if (strcmp(path, "-") == 0 || stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return true; // it cannot be read a second time, and LinuxCNC does not run from it
    struct survey *survey = allocated(calloc(1, sizeof *survey));
    survey->reader =
        (struct ini_reader){.visit = visit, .user = survey, .problems = &survey->problems};
    ini_read(&survey->reader, path);
    close_section(survey);
    strict_ini_warn(&survey->problems, path);
    for (int i = 0; i < survey->reader.file_count; i++)
        strict_ini_warn(&survey->problems, survey->reader.paths[i]);
    bool good = survey->problems.errors == 0;
    ini_close(&survey->reader);
    free(survey);
    return good;
}
