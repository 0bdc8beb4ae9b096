// SPDX-License-Identifier: GPL-2.0-or-later
#include "watch/loaded_program.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include "cli/whole_file.h"

#define BLANK_FILE "cupcut_blank.ngc" // a reading has its own, and does not list it
enum { POLLS_A_LOOK = 25, NAP_MICROSECONDS = 5000 };

static uint32_t add_bytes(uint32_t sum, const void *bytes, size_t size)
{
    return (uint32_t)crc32(sum, bytes, (uInt)size);
}

static uint32_t add_file(uint32_t sum, const char *path)
{
    struct stat file = {0};
    stat(path, &file);
    int64_t marks[] = {(int64_t)file.st_ino, file.st_size, file.st_mtim.tv_sec,
                       file.st_mtim.tv_nsec};
    return add_bytes(sum, marks, sizeof marks);
}

static uint32_t circumstances(const struct reader_request *now)
{
    const struct watch_status *status = &now->block->status;
    const struct watch_table *table = &now->block->table;
    double marks[] = {status->g5x_index,
                      status->g5x_x,
                      status->g5x_z,
                      status->g92_x,
                      status->g92_z,
                      now->tool,
                      status->adaptive_feed_enabled,
                      link_newest_setup(now->link)->serial};
    uint32_t sum = add_bytes(add_file(0, status->program), marks, sizeof marks);
    return add_bytes(sum, table->tools, table->count * sizeof *table->tools);
}

static uint32_t subroutine_files(const struct reader_news *news)
{
    uint32_t sum = 0;
    for (int i = 0; i < news->subroutine_count; i++)
        sum = add_file(sum, news->subroutines[i]);
    return sum;
}

// A program that is running keeps its reading: it changes offsets and tools itself, and LinuxCNC
// may not see an edit. Otherwise a change counts once it has lasted from one look to the next.
static bool is_outdated(struct loaded_program *program, const struct reader_request *now)
{
    if (now->block->status.program_running || ++program->polls % POLLS_A_LOOK != 0)
        return false;
    uint32_t before = program->last_seen;
    program->last_seen = circumstances(now);
    if (program->last_seen != program->read_on)
        return program->last_seen == before;
    return program->has_path &&
           subroutine_files(program->reader.news) != program->subroutines_read_on;
}

// `pieces` may be NULL. The path before stays in force until now, since the module checks it
// anyway.
static void hand_over(struct loaded_program *program, struct link *link, FILE *pieces)
{
    const struct reader_news *news = program->reader.news;
    if (pieces)
        path_feeder_begin(&program->feeder, link, fileno(pieces), news->piece_count, news->blank);
    else
        path_feeder_begin(&program->feeder, link, -1, 0, (struct program_blank){0});
    if (program->pieces)
        fclose(program->pieces);
    program->pieces = pieces;
}

static void start_reading(struct loaded_program *program, const struct reader_request *now,
                          struct program_report *report)
{
    program->due = program->has_path = false;
    program->read_on = circumstances(now);
    bool readable = *program->path && link_newest_setup(now->link)->serial != 0;
    if (!readable)
        report->stage = PROGRAM_NONE;
    else if (!program_reader_start(&program->reader, now))
        report->stage = PROGRAM_UNREADABLE;
}

static bool follow_reading(struct loaded_program *program, struct link *link,
                           struct program_report *report)
{
    struct program_reader *reader = &program->reader;
    bool changed = program_reader_poll(reader, report);
    if (report->stage >= PROGRAM_CHECKING && !program->has_path) {
        program->has_path = true;
        program->subroutines_read_on = subroutine_files(reader->news);
        hand_over(program, link, reader->pieces);
        reader->pieces = NULL;
    } else if (report->stage == PROGRAM_UNREADABLE && program->pieces) {
        hand_over(program, link, NULL);
    }
    return changed;
}

bool loaded_program_poll(struct loaded_program *program, const struct reader_request *now,
                         struct program_report *report)
{
    const struct watch_status *status = &now->block->status;
    bool is_other = strcmp(status->program, program->path) != 0;
    bool changed = is_other || (*program->path && !program->due && is_outdated(program, now));
    if (is_other) {
        memcpy(program->path, status->program, sizeof program->path);
        hand_over(program, now->link, NULL);
    }
    if (changed) {
        program->due = true;
        *report = (struct program_report){.stage = PROGRAM_READING};
    }
    if (!program->due) {
        changed |= follow_reading(program, now->link, report);
    } else if (program_reader_stop(&program->reader)) {
        start_reading(program, now, report);
        changed = true;
    }
    if (status->program_running)
        path_feeder_poll(&program->feeder, now->link);
    else if (program->was_running && program->pieces)
        path_feeder_rewind(&program->feeder, now->link);
    program->was_running = status->program_running;
    return changed;
}

bool loaded_program_may_call(const struct loaded_program *program,
                             const struct program_report *report, const char *path)
{
    if (strcmp(path, program->path) == 0)
        return false;
    if (report->stage == PROGRAM_READING || strcmp(basename(path), BLANK_FILE) == 0)
        return true;
    for (int i = 0; program->has_path && i < program->reader.news->subroutine_count; i++)
        if (same_file(path, program->reader.news->subroutines[i]))
            return true;
    return false;
}

void loaded_program_end(struct loaded_program *program)
{
    while (!program_reader_stop(&program->reader))
        usleep(NAP_MICROSECONDS);
}
