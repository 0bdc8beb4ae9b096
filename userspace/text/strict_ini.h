// SPDX-License-Identifier: GPL-2.0-or-later
// What cupcut and LinuxCNC 2.9 read or pass over in an INI, but LinuxCNC 2.10 refuses it for.
#ifndef CUPCUT_TEXT_STRICT_INI_H
#define CUPCUT_TEXT_STRICT_INI_H

#include "text/problems.h"

// Warns of the first few such lines in this one file. It judges the bytes, before any decoding.
void strict_ini_warn(struct problems *problems, const char *path);

#endif
