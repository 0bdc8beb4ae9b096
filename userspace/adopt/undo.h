// SPDX-License-Identifier: GPL-2.0-or-later
// Takes back the changes of `cupcut adopt`, and leaves what anyone has written since.
#ifndef CUPCUT_ADOPT_UNDO_H
#define CUPCUT_ADOPT_UNDO_H

#include "adopt/hal_files.h"
#include "adopt/record.h"

// Changes `config` in memory, and warns of each change that has to stay. A refusal counts as an
// error in it.
void undo_changes(struct config *config, const struct record *record, const struct hal_files *hal);

#endif
