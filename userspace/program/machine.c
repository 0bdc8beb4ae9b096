// SPDX-License-Identifier: GPL-2.0-or-later
#include "program/machine.h"

#include <ctype.h>
#include <errno.h>
#include <libgen.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "text/ini_file.h"
#include "text/words.h"

struct key_collector {
    struct lathe_files *lathe;
    char section[128];
};

static void collect_key(void *user, const struct ini_line *line)
{
    struct key_collector *collector = user;
    struct lathe_files *lathe = collector->lathe;
    if (line->kind == INI_SECTION)
        snprintf(collector->section, sizeof collector->section, "%s", line->name);
    if (line->kind != INI_KEY)
        return;
    lathe->keys = allocated(reallocarray(lathe->keys, lathe->key_count + 1, sizeof *lathe->keys));
    lathe->keys[lathe->key_count++] =
        (struct ini_key){allocated(strdup(collector->section)), allocated(strdup(line->name)),
                         allocated(strdup(line->value))};
}

const char *lathe_text(const struct lathe_files *lathe, const char *section, const char *name)
{
    for (size_t i = 0; i < lathe->key_count; i++) {
        const struct ini_key *key = &lathe->keys[i];
        if (strcmp(key->section, section) == 0 && strcmp(key->name, name) == 0)
            return key->value;
    }
    return NULL;
}

double lathe_number(const struct lathe_files *lathe, const char *section, const char *name,
                    double fallback)
{
    const char *text = lathe_text(lathe, section, name);
    char *end = NULL;
    double value = text ? strtod(text, &end) : 0;
    return text && end != text && isfinite(value) ? value : fallback;
}

char *lathe_path(const struct lathe_files *lathe, const char *name)
{
    const char *home = getenv("HOME");
    bool at_home = home && name[0] == '~' && (name[1] == '/' || !name[1]);
    const char *start = at_home ? home : *name == '/' ? "" : lathe->folder;
    char *path = NULL;
    int length = asprintf(&path, "%s%s%s", start, *start && !at_home ? "/" : "", name + at_home);
    return allocated(length < 0 ? NULL : path);
}

bool lathe_change_place(const struct lathe_files *lathe, struct xz *place)
{
    const char *text = lathe_text(lathe, "EMCIO", "TOOL_CHANGE_POSITION");
    double xyz[3];
    for (int i = 0; i < 3; i++) {
        char *end = NULL;
        xyz[i] = text ? strtod(text, &end) : 0;
        if (end == text)
            return false;
        text = end;
    }
    *place = (struct xz){xyz[0] * lathe->mm_per_unit, xyz[2] * lathe->mm_per_unit};
    return true;
}

struct watch_tool *table_row(struct watch_table *table, int32_t number)
{
    for (int i = 0; i < table->count; i++)
        if (table->tools[i].number == number)
            return &table->tools[i];
    return NULL;
}

static bool take_tool_word(struct watch_tool *tool, const char *word, double mm)
{
    char *end;
    double value = strtod(word + 1, &end);
    if (end == word + 1 || !(fabs(value) < INT32_MAX))
        return false;
    int letter = toupper((unsigned char)*word);
    tool->number = letter == 'T' ? (int32_t)value : tool->number;
    tool->orientation = letter == 'Q' ? (int32_t)value : tool->orientation;
    tool->x_offset = letter == 'X' ? value * mm : tool->x_offset;
    tool->z_offset = letter == 'Z' ? value * mm : tool->z_offset;
    tool->diameter = letter == 'D' ? value * mm : tool->diameter;
    tool->front_angle = letter == 'I' ? value : tool->front_angle;
    tool->back_angle = letter == 'J' ? value : tool->back_angle;
    return true;
}

static void take_tool_line(struct lathe_files *lathe, char *line, struct place place)
{
    struct watch_tool tool = {.number = -1};
    line[strcspn(line, ";\r")] = '\0';
    for (char *rest, *word = strtok_r(line, BLANKS, &rest); word;
         word = strtok_r(NULL, BLANKS, &rest))
        if (!take_tool_word(&tool, word, lathe->mm_per_unit)) {
            caution(&(struct problems){0}, place,
                    "'%.20s' is no letter with a number, so LinuxCNC skips this row; mend it",
                    word);
            return;
        }
    if (tool.number > 0 && lathe->tools.count < WATCH_MAX_TOOLS - 1 &&
        !table_row(&lathe->tools, tool.number))
        lathe->tools.tools[lathe->tools.count++] = tool;
}

static void read_tools(struct lathe_files *lathe, const char *ini_path)
{
    const char *name = lathe_text(lathe, "EMCIO", "TOOL_TABLE");
    char *path = lathe_path(lathe, name ? name : "tool.tbl"), *line = NULL;
    FILE *file = fopen(path, "re");
    if (!file)
        caution(&(struct problems){0}, (struct place){ini_path, 0},
                "assumed an empty tool table, since %s cannot be read (%s); check "
                "[EMCIO]TOOL_TABLE",
                path, strerror(errno));
    size_t size = 0;
    for (int number = 1; file && getline(&line, &size, file) > 0; number++)
        take_tool_line(lathe, line, (struct place){path, number});
    if (file)
        fclose(file);
    free(line);
    free(path);
}

// Joints are numbered in the order of the kinematics' letters.
static double home_of(const struct lathe_files *lathe, char axis)
{
    const char *kinematics = lathe_text(lathe, "KINS", "KINEMATICS");
    const char *letters = kinematics ? strstr(kinematics, "coordinates=") : NULL;
    letters = letters ? strchr(letters, '=') + 1 : lathe_text(lathe, "TRAJ", "COORDINATES");
    int joint = 0;
    for (; letters && *letters && toupper((unsigned char)*letters) != axis; letters++)
        joint += isalpha((unsigned char)*letters) != 0;
    char section[32];
    snprintf(section, sizeof section, "JOINT_%d", joint);
    return letters && *letters ? lathe_number(lathe, section, "HOME", 0) * lathe->mm_per_unit : 0;
}

bool lathe_files_read(struct lathe_files *lathe, const char *ini_path, double mm_per_unit)
{
    memset(lathe, 0, sizeof *lathe);
    lathe->mm_per_unit = mm_per_unit;
    char *copy = allocated(strdup(ini_path));
    lathe->folder = allocated(strdup(dirname(copy)));
    free(copy);
    struct key_collector collector = {.lathe = lathe};
    struct problems problems = {0};
    struct ini_reader reader = {.visit = collect_key, .user = &collector, .problems = &problems};
    bool good = ini_read(&reader, ini_path);
    ini_close(&reader);
    if (!good)
        return false;
    read_tools(lathe, ini_path);
    lathe->home = (struct xz){home_of(lathe, 'X'), home_of(lathe, 'Z')};
    return true;
}

void lathe_files_free(struct lathe_files *lathe)
{
    for (size_t i = 0; i < lathe->key_count; i++) {
        free(lathe->keys[i].section);
        free(lathe->keys[i].name);
        free(lathe->keys[i].value);
    }
    free(lathe->keys);
    free(lathe->folder);
}
