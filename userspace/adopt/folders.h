// SPDX-License-Identifier: GPL-2.0-or-later
// Where LinuxCNC and cupcut are installed.
#ifndef CUPCUT_ADOPT_FOLDERS_H
#define CUPCUT_ADOPT_FOLDERS_H

#include "adopt/config.h"

struct folders {
    const char *library;     // of HAL files, which LIB: stands for
    const char *subroutines; // with cupcut_blank.ngc
    const char *panel;       // NULL if it is not installed
};

// The names last as long as `config`.
struct folders folders_find(struct config *config);

#endif
