// SPDX-License-Identifier: GPL-2.0-or-later
// For `cupcut check`: where LinuxCNC will not read an INI as its author expects.
#ifndef CUPCUT_SETTINGS_MACHINE_INI_H
#define CUPCUT_SETTINGS_MACHINE_INI_H

#include <stdbool.h>

// Names each finding on stderr. False if LinuxCNC would pass over a line that adds cupcut.
bool machine_ini_check(const char *path);

#endif
