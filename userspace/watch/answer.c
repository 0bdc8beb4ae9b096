// SPDX-License-Identifier: GPL-2.0-or-later
#include "watch/answer.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "text/words.h"
#include "watch/work_origin.h"

// The words of a line, taken in turn.
struct words {
    char *rest;
    bool bad;
};

static double take_real(struct words *words)
{
    char *start = words->rest;
    double value = strtod(start, &words->rest);
    words->bad |= words->rest == start;
    return value;
}

static double take_finite(struct words *words)
{
    double value = take_real(words);
    words->bad |= !isfinite(value);
    return value;
}

static int32_t take_whole(struct words *words, int32_t low, int32_t high)
{
    double value = take_real(words);
    words->bad |= !(value >= low && value <= high);
    return words->bad ? 0 : (int32_t)value;
}

// In hexadecimal, since a path may hold any byte. One that is too long is left empty.
static void take_path(struct words *words, char path[WATCH_PATH_SIZE])
{
    const char *digits = words->rest + strspn(words->rest, BLANKS);
    size_t length = strlen(digits) / 2;
    for (size_t i = 0; i < length && length < WATCH_PATH_SIZE; i++)
        path[i] = (char)strtol((char[]){digits[2 * i], digits[2 * i + 1], '\0'}, NULL, 16);
}

static bool read_status(struct words words, struct answer *answer)
{
    struct watch_status *status = &answer->status;
    memset(status, 0, sizeof *status);
    status->g5x_index = take_whole(&words, 0, WORK_SYSTEMS);
    status->g5x_x = take_finite(&words);
    status->g5x_z = take_finite(&words);
    status->g92_x = take_finite(&words);
    status->g92_z = take_finite(&words);
    status->adaptive_feed_enabled = take_finite(&words) != 0;
    status->feed_hold_enabled = take_finite(&words) != 0;
    status->feed_override_enabled = take_finite(&words) != 0;
    bool busy = take_finite(&words) != 0, automatic = take_finite(&words) != 0;
    status->program_running = busy && automatic;
    status->mdi_running = busy && !automatic;
    answer->gives_other_file = take_finite(&words) != 0;
    status->feed_inhibit_enabled = take_finite(&words) != 0;
    status->program_paused = take_finite(&words) != 0;
    answer->loaded_tool = (int32_t)fmax(take_whole(&words, INT32_MIN, INT32_MAX), 0);
    answer->moving_system = take_whole(&words, 0, WORK_SYSTEMS);
    answer->limits.x_acceleration = take_real(&words);
    answer->limits.z_acceleration = take_real(&words);
    answer->limits.x_jerk = take_real(&words);
    answer->limits.z_jerk = take_real(&words);
    answer->limits.path_jerk = take_real(&words);
    take_path(&words, status->program);
    return !words.bad;
}

static bool read_tool(struct words words, struct watch_table *table)
{
    if (table->count == WATCH_MAX_TOOLS)
        return true; // the rest count as unlisted
    struct watch_tool *tool = &table->tools[table->count++];
    tool->number = take_whole(&words, INT32_MIN, INT32_MAX);
    tool->orientation = take_whole(&words, INT32_MIN, INT32_MAX);
    tool->diameter = take_real(&words);
    tool->front_angle = take_real(&words);
    tool->back_angle = take_real(&words);
    tool->x_offset = take_real(&words);
    tool->z_offset = take_real(&words);
    return !words.bad;
}

static bool starts_with(char *line, const char *word, struct words *rest)
{
    if (strncmp(line, word, strlen(word)) != 0)
        return false;
    *rest = (struct words){line + strlen(word), false};
    return true;
}

static void keep_remark(struct answer *answer, const char *line)
{
    snprintf(answer->remark, sizeof answer->remark, "%s", line);
    make_printable(answer->remark);
}

enum answer_kind answer_read(struct answer *answer, struct fetcher *fetcher)
{
    answer->table_changed = false;
    struct words words;
    for (char *line; (line = fetcher_line(fetcher));) {
        if (strcmp(line, "waiting") == 0)
            return ANSWER_WAITING;
        if (strcmp(line, "table") == 0) {
            answer->table_changed = true;
            answer->table.count = 0;
        } else if (starts_with(line, "tool ", &words)) {
            if (read_tool(words, &answer->table))
                continue;
            keep_remark(answer, line);
            return ANSWER_NONE;
        } else if (starts_with(line, "status ", &words) && read_status(words, answer)) {
            return ANSWER_STATUS;
        } else if (*line) {
            keep_remark(answer, line);
        }
    }
    return ANSWER_NONE;
}
