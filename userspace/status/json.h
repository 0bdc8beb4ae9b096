// SPDX-License-Identifier: GPL-2.0-or-later
// A status as one line of JSON, for the panel and other programs. cupcut(1) lists its members.
#ifndef CUPCUT_STATUS_JSON_H
#define CUPCUT_STATUS_JSON_H

#include "status/findings.h"
#include "status/story.h"

void json_print_status(const struct snapshot *now, const struct story *story,
                       const struct findings *findings);

#endif
