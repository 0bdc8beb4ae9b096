// SPDX-License-Identifier: GPL-2.0-or-later
// Questions to the user.
#ifndef CUPCUT_ADOPT_TERMINAL_H
#define CUPCUT_ADOPT_TERMINAL_H

#include "adopt/config.h"

// Whether someone is there to read a question and to answer it.
bool terminal_is_there(void);

// The answer without blanks around it, or `usual` for an empty one. If the input has ended, it
// counts an error in `config` and returns NULL.
const char *terminal_ask(struct config *config, const char *question, const char *usual);

bool terminal_agrees(struct config *config, const char *question);

#endif
