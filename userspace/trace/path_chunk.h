// SPDX-License-Identifier: GPL-2.0-or-later
// A window on the program's path in a trace. docs/traces.md describes it.
#ifndef CUPCUT_TRACE_PATH_CHUNK_H
#define CUPCUT_TRACE_PATH_CHUNK_H

#include "model/base/path_window.h"
#include "trace/bytes.h"

void path_encode(const struct path_window *window, struct bytes *out);
// False if the bytes are no window. One of a later version is taken for an empty one.
bool path_decode(struct path_window *window, struct cursor *cursor);

#endif
