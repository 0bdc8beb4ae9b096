// SPDX-License-Identifier: GPL-2.0-or-later
// From a file's bytes to UTF-8 with \n line ends. All text input passes through here.
#ifndef CUPCUT_TEXT_DECODE_H
#define CUPCUT_TEXT_DECODE_H

#include <stddef.h>

enum { TEXT_MAX_BYTES = 64 << 20 };

// Each returns text for the caller to free, or NULL with `*why` saying what is wrong and how to
// mend it. A path of "-" is standard input.
char *text_load(const char *path, const char **why);
char *text_decode(const char *bytes, size_t length, const char **why);

// The name of a file in messages.
const char *text_name(const char *path);

#endif
