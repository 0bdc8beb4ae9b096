// SPDX-License-Identifier: GPL-2.0-or-later
// Shows the changes to a machine's files, and puts them on the disk.
#ifndef CUPCUT_ADOPT_SAVE_H
#define CUPCUT_ADOPT_SAVE_H

#include "adopt/record.h"

// Prints each change as `file:line:`, then the old lines after - and the new ones after +.
void save_show(const struct config *config);

// Each writes nothing unless it can write everything, and then it has printed why.
// After adopting, each changed file has a backup, and the record has the changes.
bool save_adopted(struct config *config, const struct record *record);
// After undoing, there is no record. A file that is again what its backup holds loses that; any
// other gets a second one.
bool save_undone(struct config *config, const struct record *record);

#endif
