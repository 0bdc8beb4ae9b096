// SPDX-License-Identifier: GPL-2.0-or-later
#include "trace/reader.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>

#include "settings/read.h"
#include "text/problems.h"
#include "trace/path_chunk.h"

#define SHORTEST_PERIOD 1e-7 // s
#define LONGEST_PERIOD 10.0
#define MOST_PERIODS (1ULL << 50)

#define COMPLAIN(name, ...) complain(&(struct problems){0}, (struct place){name, 0}, __VA_ARGS__)
#define CAUTION(name, ...) caution(&(struct problems){0}, (struct place){name, 0}, __VA_ARGS__)

static bool is_tag(const struct trace *trace, const char *tag)
{
    return strcmp(trace->chunk.tag, tag) == 0;
}

static bool take_head_line(struct trace *trace, char *line)
{
    const struct {
        const char *key;
        char *text;
        size_t size;
    } fields[] = {
        {"release", trace->release, sizeof trace->release},
        {"instance", trace->instance, sizeof trace->instance},
        {"started", trace->started, sizeof trace->started},
        {"note", trace->note, sizeof trace->note},
    };
    const char *key = strsep(&line, "\t");
    for (size_t i = 0; line && i < sizeof fields / sizeof *fields; i++)
        if (strcmp(key, fields[i].key) == 0)
            snprintf(fields[i].text, fields[i].size, "%s", line);
    return strcmp(key, "column") != 0 || columns_add(&trace->columns, line);
}

static bool read_head(struct trace *trace)
{
    if (chunk_read(&trace->chunk, trace->file) != CHUNK_WHOLE || !is_tag(trace, TAG_HEAD))
        return false;
    put_whole(&trace->chunk.content, '\0', 1);
    for (char *text = (char *)trace->chunk.content.data; text;)
        if (!take_head_line(trace, strsep(&text, "\n")))
            return false;
    return trace->columns.count > 0;
}

static bool read_opening(struct trace *trace)
{
    unsigned char opening[SIGNATURE_SIZE + 4];
    struct cursor cursor = {opening, fread(opening, 1, sizeof opening, trace->file), false};
    const unsigned char *signature = take_bytes(&cursor, SIGNATURE_SIZE);
    uint64_t version = take_whole(&cursor, 4);
    trace->version = (int)lesser((double)version, TRACE_VERSION);
    if (ferror(trace->file))
        COMPLAIN(trace->name, "cannot read it: %s", strerror(errno));
    else if (!signature || memcmp(signature, TRACE_SIGNATURE, SIGNATURE_SIZE) != 0)
        COMPLAIN(trace->name, "this is not a trace; give a file that 'cupcut record' wrote");
    else if (version > TRACE_VERSION)
        COMPLAIN(trace->name,
                 "this trace has format %" PRIu64 ", and this release reads up to %d; install a "
                 "later one",
                 version, TRACE_VERSION);
    else if (!read_head(trace))
        COMPLAIN(trace->name, "the trace is damaged or cut off before its first period");
    else
        return true;
    return false;
}

static void trace_free(struct trace *trace)
{
    if (trace->file != stdin)
        fclose(trace->file);
    chunk_free(&trace->chunk);
    free(trace->setup_text.data);
    free(trace);
}

struct trace *trace_open_stream(FILE *file, const char *name)
{
    struct trace *trace = allocated(calloc(1, sizeof *trace));
    trace->file = file;
    trace->name = name;
    pin_table_initialise(&input_pins, &trace->frame.in);
    pin_table_initialise(&watched_inputs, &trace->frame.in);
    pin_table_initialise(&output_pins, &trace->frame.out);
    if (read_opening(trace))
        return trace;
    trace_free(trace);
    return NULL;
}

struct trace *trace_open(const char *path)
{
    if (strcmp(path, "-") == 0)
        return trace_open_stream(stdin, "standard input");
    FILE *file = fopen(path, "rbe");
    if (!file)
        COMPLAIN(path, "cannot open it: %s", strerror(errno));
    return file ? trace_open_stream(file, path) : NULL;
}

// A setup that this release refuses spoils a replay, but the periods can still be read.
static bool take_setup(struct trace *trace, struct cursor *cursor)
{
    uint32_t serial = (uint32_t)take_whole(cursor, 4);
    if (serial == 0)
        return false;
    trace->setup_text.size = 0;
    put_bytes(&trace->setup_text, cursor->at, cursor->left);
    trace->setup_refused = !setup_read_text("the trace's setup", (const char *)cursor->at,
                                            cursor->left, &trace->setup);
    trace->setup.serial = trace->setup_refused ? 0 : serial;
    trace->new_setup = true;
    return true;
}

static bool take_start(struct trace *trace, struct cursor *cursor)
{
    trace->start_kind = start_decode(&trace->start, &trace->blank, trace->version, cursor);
    trace->restarted = trace->has_start = trace->start_kind != START_UNREADABLE;
    return trace->restarted;
}

static double time_of(const struct trace *trace, uint64_t number)
{
    return trace->epoch + (double)(number - trace->epoch_number) * trace->frame.period;
}

static bool take_loss(struct trace *trace, struct cursor *cursor)
{
    uint64_t lost = take_whole(cursor, 8);
    if (lost == 0 || lost > MOST_PERIODS - trace->lost)
        return false;
    trace->just_lost += lost;
    trace->lost += lost;
    trace->drops++;
    trace->seconds = time_of(trace, trace->periods + trace->lost);
    return true;
}

static bool take_rows(struct trace *trace, struct cursor *cursor)
{
    double period = take_double(cursor);
    if (!trace->has_start || !(period >= SHORTEST_PERIOD && period <= LONGEST_PERIOD))
        return false;
    if (period != trace->frame.period) {
        trace->epoch = trace->seconds;
        trace->epoch_number = trace->periods + trace->lost;
        trace->frame.period = period;
    }
    columns_restart(&trace->columns);
    trace->rows = *cursor;
    return true;
}

static bool take_chunk(struct trace *trace)
{
    struct cursor cursor = {trace->chunk.content.data, trace->chunk.content.size, false};
    if (is_tag(trace, TAG_DATA))
        return take_rows(trace, &cursor);
    if (is_tag(trace, TAG_SETUP))
        return take_setup(trace, &cursor);
    if (is_tag(trace, TAG_BLANK))
        return blank_decode(&trace->blank, trace->version, &cursor);
    if (is_tag(trace, TAG_PATH))
        return path_decode(&trace->path, &cursor);
    if (is_tag(trace, TAG_START))
        return take_start(trace, &cursor);
    if (is_tag(trace, TAG_LOST))
        return take_loss(trace, &cursor);
    if (is_tag(trace, TAG_END))
        trace->ending = fgetc(trace->file) == EOF ? TRACE_WHOLE : TRACE_DAMAGED;
    return true; // or it is a later release's extra
}

static void read_chunk(struct trace *trace)
{
    enum chunk_status status = chunk_read(&trace->chunk, trace->file);
    trace->last_chunk = status == CHUNK_CUT_OFF && !ferror(trace->file);
    if (trace->last_chunk && is_tag(trace, TAG_DATA))
        take_chunk(trace); // for the periods that it still holds
    else if (!trace->last_chunk && (status != CHUNK_WHOLE || !take_chunk(trace)))
        trace->ending = TRACE_DAMAGED;
}

bool trace_next(struct trace *trace)
{
    trace->just_lost = 0;
    trace->new_setup = trace->restarted = false;
    while (trace->ending == TRACE_OPEN && trace->rows.left == 0 && !trace->last_chunk)
        read_chunk(trace);
    if (trace->ending != TRACE_OPEN)
        return false;
    if (!columns_decode(&trace->columns, &trace->rows)) {
        trace->ending = trace->last_chunk ? TRACE_CUT_OFF : TRACE_DAMAGED;
        return false;
    }
    columns_to_frame(&trace->columns, &trace->frame);
    trace->frame.number = trace->periods++ + trace->lost;
    trace->time = time_of(trace, trace->frame.number);
    trace->seconds = time_of(trace, trace->frame.number + 1);
    return true;
}

const struct tool_settings *trace_cup(const struct trace *trace)
{
    return trace->setup.serial ? setup_find_tool(&trace->setup, trace->frame.in.tool_number) : NULL;
}

bool trace_close(struct trace *trace)
{
    fflush(stdout); // so that these come after the results in a log
    if (trace->lost > 0)
        CAUTION(trace->name, "the recorder dropped %" PRIu64 " periods, in %" PRIu64 " gap%s",
                trace->lost, trace->drops, trace->drops == 1 ? "" : "s");
    if (trace->ending == TRACE_CUT_OFF)
        CAUTION(trace->name,
                "cut off after %.3f s, and the rest is lost: the recorder was killed or ran out of "
                "room, or is still running",
                trace->seconds);
    if (trace->ending == TRACE_DAMAGED)
        COMPLAIN(trace->name, "damaged after %.3f s, and read only that far; copy it again",
                 trace->seconds);
    bool good = trace->ending != TRACE_DAMAGED;
    trace_free(trace);
    return good;
}
