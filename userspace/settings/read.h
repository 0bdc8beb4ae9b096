// SPDX-License-Identifier: GPL-2.0-or-later
// A setup from INI text, and back.
#ifndef CUPCUT_SETTINGS_READ_H
#define CUPCUT_SETTINGS_READ_H

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

#include "model/base/settings.h"

// $INI_FILE_NAME, or NULL.
const char *running_ini(void);

// Reads and validates `path` (NULL: $INI_FILE_NAME). The result has serial 1 and zero padding.
// On failure it has printed every problem on stderr as `file:line: what, and how to mend it`, and
// `setup` is as it was.
bool setup_read(const char *path, struct setup *setup);

// The same, with warnings on stderr of what is allowed but seldom meant.
bool setup_read_and_warn(const char *path, struct setup *setup);

// As the last, for lines that have been read already, [CUPCUT] among them; and for TOOLS alone.
struct sections;
bool setup_check_sections(struct sections *sections);
bool setup_check_tools(struct sections *sections);

// Only [TRAJ]LINEAR_UNITS, from an INI that need not hold a setup.
bool setup_read_unit(const char *path, double *mm_per_unit);

// What `cupcut watch` must know of the machine, from an INI that need not hold a setup.
struct status_source {
    char nml_file[PATH_MAX]; // empty: LinuxCNC's default
    bool random_changer;
    double x_program_share, z_program_share; // of the acceleration: what external offsets leave
};
bool setup_read_status_source(const char *path, struct status_source *source);

// Prints the wiring keys as wiring_write() does, from an INI that need not hold a whole setup.
bool setup_print_wiring(const char *path, FILE *out);

// A setup from memory; `name` stands for the file in messages. #INCLUDE is refused, so that text
// out of a trace cannot make the command open other files.
bool setup_read_text(const char *name, const char *text, size_t length, struct setup *setup);

// INI text that reads back to the same bits, the serial apart, for any setup that was read.
void setup_write(FILE *out, const struct setup *setup);

// Every default; required settings and absent limits are 0.
void tool_settings_defaults(struct tool_settings *settings);

#endif
