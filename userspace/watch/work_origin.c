// SPDX-License-Identifier: GPL-2.0-or-later
#include "watch/work_origin.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "text/ini_file.h"

// LinuxCNC's numbered parameters. X comes 1 after G92_ON or a system's start, and Z comes 3 after.
enum { G92_ON = 5210, SYSTEM = 5220, SYSTEM_STRIDE = 20, X_PLACE = 1, Z_PLACE = 3 };

struct search {
    bool in_section;
    char name[PATH_MAX];
};

static void look_for_name(void *user, const struct ini_line *line)
{
    struct search *search = user;
    if (line->kind == INI_SECTION)
        search->in_section = strcmp(line->name, "RS274NGC") == 0;
    else if (line->kind == INI_KEY && search->in_section && !*search->name &&
             strcmp(line->name, "PARAMETER_FILE") == 0)
        snprintf(search->name, sizeof search->name, "%s", line->value);
}

void work_origin_find_file(struct work_origin *origin, const char *ini_path)
{
    struct search search = {0};
    struct ini_reader reader = {
        .visit = look_for_name, .user = &search, .problems = &(struct problems){0}};
    ini_read(&reader, ini_path);
    ini_close(&reader);
    const char *name = *search.name ? search.name : "rs274ngc.var";
    const char *slash = strrchr(ini_path, '/'); // LinuxCNC runs in the INI's folder
    int folder = *name != '/' && slash ? (int)(slash + 1 - ini_path) : 0;
    if (snprintf(origin->path, sizeof origin->path, "%.*s%s", folder, ini_path, name) >= PATH_MAX)
        *origin->path = '\0';
}

static void take_axis(struct offset *offset, int place, double value)
{
    if (place == X_PLACE)
        offset->x = value;
    else if (place == Z_PLACE)
        offset->z = value;
}

static void take_parameter(struct saved_offsets *saved, int number, double value)
{
    if (number == G92_ON)
        saved->g92_on = value != 0;
    else if (number == SYSTEM)
        saved->system = value >= 1 && value <= WORK_SYSTEMS ? (int32_t)value : 0;
    else if (number > G92_ON && number < SYSTEM)
        take_axis(&saved->g92, number - G92_ON, value);
    else if (number > SYSTEM && number < SYSTEM + WORK_SYSTEMS * SYSTEM_STRIDE)
        take_axis(&saved->systems[(number - SYSTEM) / SYSTEM_STRIDE],
                  (number - SYSTEM) % SYSTEM_STRIDE, value);
}

static bool is_same_file(const struct stat *a, const struct stat *b)
{
    return a->st_ino == b->st_ino && a->st_size == b->st_size &&
           a->st_mtim.tv_sec == b->st_mtim.tv_sec && a->st_mtim.tv_nsec == b->st_mtim.tv_nsec;
}

void work_origin_read_file(struct work_origin *origin)
{
    const char *path = origin->path;
    struct stat now;
    if (stat(path, &now) != 0 || !S_ISREG(now.st_mode) || is_same_file(&now, &origin->file))
        return;
    FILE *file = fopen(path, "re");
    if (!file)
        return;
    origin->file = now;
    struct saved_offsets saved = {0};
    int number = 0;
    double value = 0;
    while (fscanf(file, "%9d %lf", &number, &value) == 2 && isfinite(value))
        take_parameter(&saved, number, value);
    if (feof(file) && saved.system != 0)
        work_origin_take_saved(origin, &saved);
    fclose(file);
}

void work_origin_take_saved(struct work_origin *origin, const struct saved_offsets *saved)
{
    origin->saved = *saved;
    origin->in_force.system = saved->system;
    origin->in_force.g5x = saved->systems[saved->system - 1];
    origin->in_force.g92 = saved->g92_on ? saved->g92 : origin->reported.g92;
}

static bool differ(struct offset a, struct offset b)
{
    return a.x != b.x || a.z != b.z;
}

// Whichever of the two has changed last is right.
void work_origin_correct(struct work_origin *origin, struct watch_status *status,
                         int32_t moving_system)
{
    struct origin now = {
        status->g5x_index, {status->g5x_x, status->g5x_z}, {status->g92_x, status->g92_z}};
    struct origin *in_force = &origin->in_force;
    if (now.system != origin->reported.system || differ(now.g5x, origin->reported.g5x)) {
        in_force->system = now.system;
        in_force->g5x = now.g5x;
    }
    if (differ(now.g92, origin->reported.g92))
        in_force->g92 = now.g92;
    origin->reported = now;
    // A return to the system that the status never left changes neither, but the next move shows
    // it.
    if (moving_system != 0 && moving_system != in_force->system && origin->saved.system != 0) {
        in_force->system = moving_system;
        in_force->g5x =
            moving_system == now.system ? now.g5x : origin->saved.systems[moving_system - 1];
    }
    status->g5x_index = in_force->system;
    status->g5x_x = in_force->g5x.x;
    status->g5x_z = in_force->g5x.z;
    status->g92_x = in_force->g92.x;
    status->g92_z = in_force->g92.z;
}
