// SPDX-License-Identifier: GPL-2.0-or-later
#include "trace/writer.h"

#include <errno.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "settings/read.h"
#include "text/problems.h"
#include "trace/chunk.h"
#include "trace/path_chunk.h"
#include "trace/start.h"

// So a recorder that is killed loses a quarter of a second at 1 kHz.
enum { BLOCK_PERIODS = 250 };

static void write_out(struct trace_writer *writer, const struct bytes *bytes)
{
    for (size_t done = 0; done < bytes->size && !writer->error;) {
        ssize_t written = write(writer->descriptor, bytes->data + done, bytes->size - done);
        if (written < 0 && errno == EINTR)
            continue;
        if (written <= 0) {
            writer->error = written < 0 ? errno : ENOSPC;
            return;
        }
        done += written;
        writer->size += written;
    }
}

static void write_chunk(struct trace_writer *writer, const char *tag, const struct bytes *content)
{
    struct bytes chunk = {0};
    chunk_pack(&chunk, tag, content);
    write_out(writer, &chunk);
    free(chunk.data);
}

void writer_flush(struct trace_writer *writer)
{
    if (writer->block_periods > 0)
        write_chunk(writer, TAG_DATA, &writer->block);
    if (!writer->error)
        writer->periods += writer->block_periods;
    writer->block_periods = 0;
    writer->block.size = 0;
}

// After the periods that came before it. Frees `content`.
static void write_event(struct trace_writer *writer, const char *tag, struct bytes content)
{
    writer_flush(writer);
    write_chunk(writer, tag, &content);
    free(content.data);
}

struct text {
    FILE *stream;
    char *data;
    size_t size;
};

static FILE *text_open(struct text *text)
{
    return text->stream = allocated(open_memstream(&text->data, &text->size));
}

static void text_close(struct text *text, struct bytes *out)
{
    fclose(text->stream);
    put_bytes(out, allocated(text->data), text->size);
    free(text->data);
}

static void print_field(FILE *out, const char *key, const char *value)
{
    fprintf(out, "%s\t", key);
    for (; *value; value++)
        fputc(*value == '\n' ? ' ' : *value, out);
    fputc('\n', out);
}

static void write_head(struct trace_writer *writer, const char *instance, const char *note)
{
    char started[40];
    struct tm now;
    strftime(started, sizeof started, "%F %T %z", localtime_r(&(time_t){time(NULL)}, &now));
    struct text text;
    FILE *out = text_open(&text);
    print_field(out, "release", CUPCUT_VERSION);
    print_field(out, "instance", instance);
    print_field(out, "started", started);
    if (note)
        print_field(out, "note", note);
    columns_describe(&writer->columns, out);
    struct bytes head = {0};
    text_close(&text, &head);
    write_event(writer, TAG_HEAD, head);
}

void writer_begin(struct trace_writer *writer, int descriptor, const char *instance,
                  const char *note)
{
    memset(writer, 0, sizeof *writer);
    writer->descriptor = descriptor;
    columns_of_pins(&writer->columns);
    struct bytes opening = {0};
    put_bytes(&opening, TRACE_SIGNATURE, SIGNATURE_SIZE);
    put_whole(&opening, TRACE_VERSION, 4);
    write_out(writer, &opening);
    free(opening.data);
    write_head(writer, instance, note);
}

void writer_config(struct trace_writer *writer, const struct setup *setup,
                   const struct blank *blank)
{
    if (setup->serial != writer->setup_serial) {
        struct bytes content = {0};
        struct text text;
        put_whole(&content, writer->setup_serial = setup->serial, 4);
        setup_write(text_open(&text), setup);
        text_close(&text, &content);
        write_event(writer, TAG_SETUP, content);
    }
    if (blank->serial != writer->blank_serial) {
        struct bytes content = {0};
        writer->blank_serial = blank->serial;
        blank_encode(blank, &content);
        write_event(writer, TAG_BLANK, content);
    }
}

void writer_path(struct trace_writer *writer, const struct path_window *path)
{
    if (path->serial == writer->path_serial)
        return;
    struct bytes content = {0};
    writer->path_serial = path->serial;
    path_encode(path, &content);
    write_event(writer, TAG_PATH, content);
}

void writer_start(struct trace_writer *writer, const struct state *state)
{
    struct bytes content = {0};
    start_encode(state, &content);
    write_event(writer, TAG_START, content);
}

void writer_period(struct trace_writer *writer, const struct frame *frame)
{
    if (frame->period != writer->period)
        writer_flush(writer);
    if (writer->block_periods == 0) {
        put_double(&writer->block, writer->period = frame->period);
        columns_restart(&writer->columns);
    }
    columns_encode(&writer->columns, frame, &writer->block);
    if (++writer->block_periods == BLOCK_PERIODS)
        writer_flush(writer);
}

void writer_lost(struct trace_writer *writer, uint64_t periods)
{
    struct bytes content = {0};
    put_whole(&content, periods, 8);
    write_event(writer, TAG_LOST, content);
}

void writer_end(struct trace_writer *writer)
{
    write_event(writer, TAG_END, (struct bytes){0});
    free(writer->block.data);
    writer->block = (struct bytes){0};
}
