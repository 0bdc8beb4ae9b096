// SPDX-License-Identifier: GPL-2.0-or-later
#include "trace/chunk.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "text/problems.h"

enum { CHECKED_SIZE = CHUNK_HEADER_SIZE - 4, UNPACK_STEP = 1 << 14 };

void chunk_pack(struct bytes *file, const char *tag, const struct bytes *content)
{
    uLongf size = compressBound(content->size);
    unsigned char *packed = allocated(malloc(size));
    if (compress2(packed, &size, content->data, content->size, Z_BEST_SPEED) != Z_OK)
        allocated(NULL); // with this much room, only memory can be short
    put_bytes(file, tag, TAG_SIZE);
    put_whole(file, size, 4);
    put_whole(file, crc32(0, file->data + file->size - CHECKED_SIZE, CHECKED_SIZE), 4);
    put_bytes(file, packed, size);
    free(packed);
}

// Returns zlib's last status.
static int unpack(struct chunk *chunk)
{
    z_stream stream = {.next_in = chunk->packed.data, .avail_in = (uInt)chunk->packed.size};
    int status = inflateInit(&stream);
    while (status == Z_OK && chunk->content.size < CHUNK_MAX_SIZE) {
        stream.next_out = bytes_extend(&chunk->content, UNPACK_STEP);
        stream.avail_out = UNPACK_STEP;
        status = inflate(&stream, Z_NO_FLUSH);
        chunk->content.size -= stream.avail_out;
    }
    inflateEnd(&stream);
    return status;
}

enum chunk_status chunk_read(struct chunk *chunk, FILE *file)
{
    unsigned char header[CHUNK_HEADER_SIZE];
    chunk->packed.size = chunk->content.size = 0;
    chunk->tag[0] = '\0';
    if (fread(header, 1, sizeof header, file) < sizeof header)
        return CHUNK_CUT_OFF;
    struct cursor cursor = {header + TAG_SIZE, sizeof header - TAG_SIZE, false};
    size_t size = take_whole(&cursor, 4);
    if (take_whole(&cursor, 4) != crc32(0, header, CHECKED_SIZE) || size > CHUNK_MAX_SIZE)
        return CHUNK_DAMAGED;
    memcpy(chunk->tag, header, TAG_SIZE);
    chunk->packed.size = fread(bytes_extend(&chunk->packed, size), 1, size, file);
    int status = unpack(chunk);
    if (chunk->packed.size < size)
        return status == Z_BUF_ERROR ? CHUNK_CUT_OFF : CHUNK_DAMAGED;
    return status == Z_STREAM_END ? CHUNK_WHOLE : CHUNK_DAMAGED;
}

void chunk_free(struct chunk *chunk)
{
    free(chunk->packed.data);
    free(chunk->content.data);
}
