// SPDX-License-Identifier: GPL-2.0-or-later
// The record of what `cupcut adopt` has changed, which --undo takes back. It lies beside the INI.
//
//     cupcut-undo 1
//     KIND OFFSET BYTES_BEFORE BYTES_AFTER FILE     once for each change, oldest first
//     the lines before, then the lines after, then a line end
//
// FILE is "." for the INI itself, so that the INI and its record can be moved and renamed.
#ifndef CUPCUT_ADOPT_RECORD_H
#define CUPCUT_ADOPT_RECORD_H

#include "adopt/config.h"

struct record {
    const char *path;
    const char *text;       // NULL if there is none
    struct change *changes; // one has no file if the INI no longer includes that
    int count;
};

// False, with a message, if there is a record and it cannot be read. It lasts as long as `config`.
bool record_read(struct record *record, struct config *config);

// The record's text, with the changes of `config` after those that it has.
const char *record_extended(const struct record *record, struct config *config);

#endif
