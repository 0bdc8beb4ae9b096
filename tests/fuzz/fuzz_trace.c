// SPDX-License-Identifier: GPL-2.0-or-later
// Any bytes as a trace, read to the end and replayed. The mutator changes what is inside a chunk
// and seals it again, or the checksums would keep the fuzzer at the door.
#include <assert.h>
#include <stdlib.h>

#include "trace/player.h"

enum { OPENING_SIZE = SIGNATURE_SIZE + 4, MOST_CHUNKS = 64, MOST_PERIODS = 200, GROWTH = 256 };

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t most);

struct piece {
    size_t start, end;
};

static size_t find_chunks(const uint8_t *data, size_t size, struct piece *pieces)
{
    struct cursor cursor = {data + OPENING_SIZE, size - OPENING_SIZE, false};
    size_t count = 0;
    for (; count < MOST_CHUNKS; count++) {
        pieces[count].start = size - cursor.left;
        take_bytes(&cursor, TAG_SIZE);
        if (!take_bytes(&cursor, take_whole(&cursor, 4) + 4))
            break;
        pieces[count].end = size - cursor.left;
    }
    return count;
}

// Appends the file with one chunk's content changed, or nothing if it has no chunk.
static void mutate_chunk(uint8_t *data, size_t size, unsigned seed, struct bytes *out)
{
    struct chunk chunk = {0};
    struct piece pieces[MOST_CHUNKS];
    FILE *file = fmemopen(data, size, "rb");
    size_t count = find_chunks(data, size, pieces);
    if (count > 0) {
        struct piece piece = pieces[seed % count];
        fseek(file, (long)piece.start, SEEK_SET);
        chunk_read(&chunk, file);
        // A long chunk's counts and sizes are at its start.
        size_t whole = chunk.content.size, part = seed / MOST_CHUNKS % 2 && whole > 64 ? 64 : whole;
        bytes_extend(&chunk.content, GROWTH);
        size_t mutated =
            LLVMFuzzerMutate(chunk.content.data, part, part < whole ? part : whole + GROWTH);
        chunk.content.size = part < whole ? whole : mutated;
        put_bytes(out, data, piece.start);
        chunk_pack(out, chunk.tag, &chunk.content);
        put_bytes(out, data + piece.end, size - piece.end);
    }
    fclose(file);
    chunk_free(&chunk);
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t most, unsigned seed)
{
    struct bytes out = {0};
    if (seed % 8 != 0 && size > OPENING_SIZE)
        mutate_chunk(data, size, seed / 8, &out);
    bool fits = out.size > 0 && out.size <= most;
    if (fits)
        memcpy(data, out.data, out.size);
    free(out.data);
    return fits ? out.size : LLVMFuzzerMutate(data, size, most);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct player player;
    struct trace *trace = trace_open_stream(fmemopen((void *)data, size, "rb"), "fuzz");
    if (!trace)
        return 0;
    memset(&player.frame, 0, sizeof player.frame); // the rest is set at the trace's start
    for (double before = -1; trace->periods < MOST_PERIODS && trace_next(trace);) {
        assert(isfinite(trace->time) && trace->time >= before);
        before = trace->time;
        player_step(&player, trace);
        assert(player.frame.out.feed_override >= 0 && player.frame.out.feed_override <= 1);
    }
    trace_close(trace);
    return 0;
}
