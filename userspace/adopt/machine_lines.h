// SPDX-License-Identifier: GPL-2.0-or-later
// The lines that cupcut needs in LinuxCNC's own sections. Each is added only if it is missing.
#ifndef CUPCUT_ADOPT_MACHINE_LINES_H
#define CUPCUT_ADOPT_MACHINE_LINES_H

#include "adopt/folders.h"
#include "adopt/hal_files.h"

// Complains of an INI that is not a lathe's, or whose HAL files load cupcut themselves.
void machine_check(struct config *config, const struct hal_files *hal);

// The HALFILE line that loads cupcut, if LinuxCNC will run it; or NULL.
const struct config_line *machine_wiring_line(const struct config *config);

void machine_add_wiring(struct config *config);
void machine_add_halui(struct config *config, const struct hal_files *hal);
void machine_add_subroutines(struct config *config, const struct folders *folders);

bool machine_has_panel(const struct config *config);
void machine_add_panel(struct config *config, const struct folders *folders);

#endif
