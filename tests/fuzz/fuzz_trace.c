// SPDX-License-Identifier: GPL-2.0-or-later
// Any bytes as a trace, read to the end and replayed. The mutator changes what is inside a chunk
// and seals it again, or the checksums would keep the fuzzer at the door.
//
// No stored seed can hold a snapshot that this build accepts, so the harness makes one itself, of
// the state that the replay has reached. A last chunk, which the reader skips, says when, and what
// to write into it before it is checksummed and handed to the reader:
//     POKE    u8 period; then any number of: u16 word, u8 count of bytes less 1, those bytes
#include <assert.h>
#include <stdlib.h>
#include <zlib.h>

#include "trace/player.h"
#include "trace/snapshot.h"

#define TAG_POKE "POKE"

enum { OPENING_SIZE = SIGNATURE_SIZE + 4, MOST_CHUNKS = 64, MOST_PERIODS = 100, GROWTH = 256 };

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
        // Every other time, the pokes.
        struct piece piece = pieces[seed % 2 ? count - 1 : seed / 2 % count];
        fseek(file, (long)piece.start, SEEK_SET);
        chunk_read(&chunk, file);
        // A long chunk's counts and sizes are at its start.
        size_t whole = chunk.content.size,
               part = seed / 2 / MOST_CHUNKS % 2 && whole > 64 ? 64 : whole;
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

// The content of the last chunk if that is a POKE, and else nothing.
static struct cursor find_pokes(const uint8_t *data, size_t size)
{
    static struct chunk chunk;
    struct piece pieces[MOST_CHUNKS];
    size_t count = size > OPENING_SIZE ? find_chunks(data, size, pieces) : 0;
    if (count == 0)
        return (struct cursor){0};
    size_t start = pieces[count - 1].start;
    FILE *file = fmemopen((void *)(data + start), size - start, "rb");
    bool found = chunk_read(&chunk, file) == CHUNK_WHOLE && strcmp(chunk.tag, TAG_POKE) == 0;
    fclose(file);
    return (struct cursor){chunk.content.data, found ? chunk.content.size : 0, false};
}

static void poke(unsigned char *snapshot, struct cursor pokes)
{
    while (pokes.left > 0) {
        size_t offset = take_whole(&pokes, 2) * 4 % (SNAPSHOT_SIZE - 4);
        size_t size = take_whole(&pokes, 1) % 8 + 1;
        const unsigned char *bytes = take_bytes(&pokes, size);
        if (!bytes)
            return;
        memcpy(snapshot + offset, bytes, size);
    }
}

// Passes the player's state through a start chunk, with the pokes in its snapshot.
static void restart_poked(struct player *player, struct trace *trace, struct cursor pokes)
{
    static struct bytes start, check;
    start.size = check.size = 0;
    start_encode(&player->state, &start);
    unsigned char *snapshot = start.data + start.size - SNAPSHOT_SIZE;
    poke(snapshot, pokes);
    put_whole(&check, crc32(0, snapshot, SNAPSHOT_SIZE), 4);
    memcpy(snapshot - check.size, check.data, check.size);
    struct cursor cursor = {start.data, start.size, false};
    enum start_kind kind = start_decode(&trace->start, &trace->blank, TRACE_VERSION, &cursor);
    // What the model itself has made must not be refused.
    assert(kind == START_EXACT || pokes.left > 0);
    if (kind != START_UNREADABLE)
        start_copy(&player->state, &trace->start);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct player player;
    struct trace *trace = trace_open_stream(fmemopen((void *)data, size, "rb"), "fuzz");
    if (!trace)
        return 0;
    struct cursor pokes = find_pokes(data, size);
    uint64_t poked_period = take_whole(&pokes, 1);
    memset(&player.frame, 0, sizeof player.frame); // the rest is set at the trace's start
    for (double before = -1; trace->periods < MOST_PERIODS && trace_next(trace);) {
        assert(isfinite(trace->time) && trace->time >= before);
        before = trace->time;
        player_step(&player, trace);
        assert(player.frame.out.feed_override >= 0 && player.frame.out.feed_override <= 1);
        if (trace->periods == poked_period)
            restart_poked(&player, trace, pokes);
    }
    trace_close(trace);
    return 0;
}
