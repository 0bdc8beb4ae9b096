// SPDX-License-Identifier: GPL-2.0-or-later
// What is wired or set wrong about an instance, and how to mend it.
#ifndef CUPCUT_STATUS_FINDINGS_H
#define CUPCUT_STATUS_FINDINGS_H

#include "status/snapshot.h"

enum { MAX_FINDINGS = 32, FINDING_SIZE = 512 };

struct findings {
    int count;
    struct finding {
        const char *kind; // a word for programs; cupcut(1) lists them
        char text[FINDING_SIZE];
    } list[MAX_FINDINGS];
};

// The gravest come first.
void findings_gather(struct findings *findings, const struct snapshot *now);

#endif
