// SPDX-License-Identifier: GPL-2.0-or-later
// Adds and replaces lines of a machine's INI. Text is given with \n, and takes the file's line end.
#ifndef CUPCUT_ADOPT_EDIT_H
#define CUPCUT_ADOPT_EDIT_H

#include "adopt/config.h"

// The last line of the section that `line` is in.
const struct config_line *section_end(const struct config *config, const struct config_line *line);

// Adds to the section that `line` is in, below that line. An include may serve other machines too,
// so it goes further down if that gets it into the INI itself.
void edit_add_below(struct config *config, const struct config_line *line, const char *text,
                    enum change_kind kind);

// Adds to the end of the first section of that name, which is made if there is none.
void edit_add_to(struct config *config, const char *section, const char *text);

// Adds whole sections to the end of the INI.
void edit_append(struct config *config, const char *text, enum change_kind kind);

// Replaces the bytes from `start` to `end` of a file, which must be whole lines.
void edit_replace(struct config *config, struct config_file *file, size_t start, size_t end,
                  const char *text, enum change_kind kind);

// Gives a key another value, and keeps its indent and alignment.
void edit_set_value(struct config *config, const struct config_line *line, const char *value);

// `text` with the line ends that the file has at `offset`.
const char *edit_line_ends(struct config *config, const struct config_file *file, size_t offset,
                           const char *text);

#endif
