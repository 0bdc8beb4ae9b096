// SPDX-License-Identifier: GPL-2.0-or-later
// The keys that `cupcut adopt` is to put in [CUPCUT]: given, found in the HAL files, or asked for.
// They are judged together with those in the file, by the code that `cupcut load` uses.
#ifndef CUPCUT_ADOPT_SETUP_KEYS_H
#define CUPCUT_ADOPT_SETUP_KEYS_H

#include "adopt/hal_files.h"
#include "settings/sections.h"

struct setup_keys {
    struct config *config;
    struct sections *sections;      // of the file, with the new values laid over its own
    const char *values[KEY_COUNT];  // to be written; NULL: as the file has it
    struct place places[KEY_COUNT]; // of the file's own lines; no file: it has none
};

// Each of these that fails has printed why. Close it either way.
bool setup_keys_open(struct setup_keys *setup, struct config *config);
void setup_keys_close(struct setup_keys *setup);

// Takes one KEY=VALUE from the command line.
bool setup_keys_give(struct setup_keys *setup, const char *argument);

// Finds, asks for or names what is missing, and then checks the whole.
bool setup_keys_complete(struct setup_keys *setup, const struct hal_files *hal, bool ask);

#endif
