// SPDX-License-Identifier: GPL-2.0-or-later
#include "trace/bytes.h"

#include <stdlib.h>
#include <string.h>

#include "text/problems.h"

unsigned char *bytes_extend(struct bytes *bytes, size_t size)
{
    if (!bytes->data || size > bytes->room - bytes->size) {
        bytes->room = 2 * (bytes->size + size) + 64;
        bytes->data = allocated(realloc(bytes->data, bytes->room));
    }
    bytes->size += size;
    return bytes->data + bytes->size - size;
}

void put_bytes(struct bytes *bytes, const void *data, size_t size)
{
    memcpy(bytes_extend(bytes, size), data, size);
}

void put_whole(struct bytes *bytes, uint64_t value, int size)
{
    unsigned char *at = bytes_extend(bytes, size);
    for (int i = 0; i < size; i++)
        at[i] = (unsigned char)(value >> 8 * i);
}

void put_double(struct bytes *bytes, double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    put_whole(bytes, bits, sizeof bits);
}

void put_float(struct bytes *bytes, float value)
{
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    put_whole(bytes, bits, sizeof bits);
}

const unsigned char *take_bytes(struct cursor *cursor, size_t size)
{
    if (size > cursor->left) {
        cursor->overrun = true;
        cursor->left = 0;
        return NULL;
    }
    cursor->at += size;
    cursor->left -= size;
    return cursor->at - size;
}

uint64_t take_whole(struct cursor *cursor, int size)
{
    const unsigned char *at = take_bytes(cursor, size);
    uint64_t value = 0;
    for (int i = 0; at && i < size; i++)
        value |= (uint64_t)at[i] << 8 * i;
    return value;
}

double take_double(struct cursor *cursor)
{
    double value;
    uint64_t bits = take_whole(cursor, sizeof bits);
    memcpy(&value, &bits, sizeof value);
    return value;
}

float take_float(struct cursor *cursor)
{
    float value;
    uint32_t bits = (uint32_t)take_whole(cursor, sizeof bits);
    memcpy(&value, &bits, sizeof value);
    return value;
}
