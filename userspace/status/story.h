// SPDX-License-Identifier: GPL-2.0-or-later
// Why the feed is what it is, in words for the operator. The panel shows these too.
#ifndef CUPCUT_STATUS_STORY_H
#define CUPCUT_STATUS_STORY_H

#include "status/snapshot.h"

enum { STORY_SIZE = 320 };

struct story {
    const char *state; // a word for programs; cupcut(1) lists them
    char headline[STORY_SIZE];
    char detail[STORY_SIZE];
    char load[STORY_SIZE]; // the load that is nearest to its limit; "" if there is no limit
    bool may_reset;        // there is a fault, and a reset would count now
};

void story_tell(struct story *story, const struct snapshot *now);

#endif
