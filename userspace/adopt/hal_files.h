// SPDX-License-Identifier: GPL-2.0-or-later
// What a machine's HAL files say, as far as that can be read without running them.
#ifndef CUPCUT_ADOPT_HAL_FILES_H
#define CUPCUT_ADOPT_HAL_FILES_H

#include "adopt/config.h"

struct hal_files {
    struct hal_command *commands;
    bool incomplete; // a file is missing, or is a script: what is not found may yet be there
};

// The result lasts as long as `config`. `library` is the folder that LIB: stands for.
struct hal_files hal_files_read(struct config *config, const char *library);

// Where `loadrt` or `loadusr` loads this; no file if nothing does.
struct place hal_files_loading(const struct hal_files *files, const char *name);

// Whether a command names a pin that starts like this.
bool hal_files_use(const struct hal_files *files, const char *prefix);

// The counts in a turn of the encoder behind a pin or signal, and where they are set; or 0.
long hal_files_encoder_counts(const struct hal_files *files, const char *name, struct place *place);

#endif
