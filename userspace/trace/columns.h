// SPDX-License-Identifier: GPL-2.0-or-later
// The columns of a trace, and how a period's values are coded.
//
// A trace names its columns, so it opens whatever pins have been added since it was written.
#ifndef CUPCUT_TRACE_COLUMNS_H
#define CUPCUT_TRACE_COLUMNS_H

#include <stdio.h>

#include "tap.h"
#include "trace/bytes.h"

enum { MAX_COLUMNS = 1024, COLUMN_NAME_SIZE = 128 };

struct column {
    char name[COLUMN_NAME_SIZE];
    bool is_output;
    enum pin_type type;
    const struct pin_row *pin; // NULL if this release has no such pin
};

struct columns {
    int count;
    struct column list[MAX_COLUMNS];
    uint64_t bits[MAX_COLUMNS]; // of each value, in the latest period
};

// Every pin of this release, and what `cupcut watch` brings; inputs first.
void columns_of_pins(struct columns *columns);

// The `column` lines of a trace's head, and one of them back, from after its first tab.
void columns_describe(const struct columns *columns, FILE *out);
bool columns_add(struct columns *columns, char *description);

// Between a frame and `bits`. A pin with no column is left as it is.
void columns_from_frame(struct columns *columns, const struct frame *frame);
void columns_to_frame(const struct columns *columns, struct frame *frame);
double column_value(const struct columns *columns, int index);

// Each period is coded as its difference from the one before, and a chunk's first from zeros.
void columns_restart(struct columns *columns);
void columns_encode(struct columns *columns, const struct frame *frame, struct bytes *out);
// False if the bytes do not hold a whole period.
bool columns_decode(struct columns *columns, struct cursor *cursor);

#endif
