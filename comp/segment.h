// SPDX-License-Identifier: GPL-2.0-or-later
// How an instance's shared memory is found by its name.
#ifndef CUPCUT_SEGMENT_H
#define CUPCUT_SEGMENT_H

#include <stdint.h>

// The System V key: an FNV-1a hash, since HAL gives userspace no portable way to ask for one.
static inline int segment_key(const char *instance_name)
{
    uint32_t hash = 0x43555043; // "CUPC"
    for (; *instance_name; instance_name++)
        hash = (hash ^ (unsigned char)*instance_name) * 16777619U;
    return (int)((hash >> 2) | 0x40000000U);
}

#endif
