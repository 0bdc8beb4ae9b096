// SPDX-License-Identifier: GPL-2.0-or-later
// Whether the look-ahead follows the program's path, and if not, why not.
#ifndef CUPCUT_STATUS_PROGRAM_STORY_H
#define CUPCUT_STATUS_PROGRAM_STORY_H

#include "status/snapshot.h"

struct path_story {
    const char *state; // a word for programs; cupcut(1) lists them
    const char *text;  // a sentence
};

struct path_story path_story(const struct snapshot *now);

#endif
