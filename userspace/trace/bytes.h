// SPDX-License-Identifier: GPL-2.0-or-later
// Little-endian numbers into a growing buffer, and out of a bounded one.
#ifndef CUPCUT_TRACE_BYTES_H
#define CUPCUT_TRACE_BYTES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Starts as all zeros. Free `data` at the end.
struct bytes {
    unsigned char *data;
    size_t size, room;
};

// Makes the buffer `size` bytes longer, and returns where they begin.
unsigned char *bytes_extend(struct bytes *bytes, size_t size);
void put_bytes(struct bytes *bytes, const void *data, size_t size);
void put_whole(struct bytes *bytes, uint64_t value, int size);
void put_double(struct bytes *bytes, double value);
void put_float(struct bytes *bytes, float value);

// Reading past the end gives zeros, or NULL, and sets `overrun`.
struct cursor {
    const unsigned char *at;
    size_t left;
    bool overrun;
};

const unsigned char *take_bytes(struct cursor *cursor, size_t size);
uint64_t take_whole(struct cursor *cursor, int size);
double take_double(struct cursor *cursor);
float take_float(struct cursor *cursor);

#endif
