// SPDX-License-Identifier: GPL-2.0-or-later
// The container of a trace: a signature, then checked and compressed chunks. docs/traces.md
// describes the format. Every later release must read every version that was ever written.
#ifndef CUPCUT_TRACE_CHUNK_H
#define CUPCUT_TRACE_CHUNK_H

#include <stdio.h>

#include "trace/bytes.h"

#define TRACE_SIGNATURE "\211CUPCUT\n"
enum {
    TRACE_VERSION = 2,
    SIGNATURE_SIZE = 8,
    TAG_SIZE = 4,
    CHUNK_HEADER_SIZE = 12,
    CHUNK_MAX_SIZE = 1 << 23, // packed or unpacked
};

#define TAG_HEAD "HEAD"
#define TAG_SETUP "SETP"
#define TAG_BLANK "BLNK"
#define TAG_PATH "PATH"
#define TAG_START "STRT"
#define TAG_DATA "DATA"
#define TAG_LOST "LOST"
#define TAG_END "END."

// Appends a whole chunk to `file`.
void chunk_pack(struct bytes *file, const char *tag, const struct bytes *content);

// Starts as all zeros, and may be read into again and again.
struct chunk {
    char tag[TAG_SIZE + 1];
    struct bytes packed, content;
};

enum chunk_status {
    CHUNK_WHOLE,
    CHUNK_CUT_OFF, // the file ends here; `content` holds as much as there was
    CHUNK_DAMAGED,
};

enum chunk_status chunk_read(struct chunk *chunk, FILE *file);
void chunk_free(struct chunk *chunk);

#endif
