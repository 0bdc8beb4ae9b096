// SPDX-License-Identifier: GPL-2.0-or-later
// Makes a job's mishap happen, and measures the response.
#ifndef CUPCUT_RIG_MISHAP_H
#define CUPCUT_RIG_MISHAP_H

#include "rig/lathe.h"
#include "rig/result.h"
#include "rig/theory.h"

enum { TRACK_LENGTH = 4096 }; // periods; several turns of the slowest spindle

struct mishap_watch {
    bool struck;
    double since;      // s for which it has been there to see
    double load_ratio; // when it struck
    double turns_over; // of the spindle, with the feed above what the model allows
    uint32_t serial;   // of the last load that ran to its end

    int block;                 // the stock is as it was when this block began
    struct theory_stock stock; // as stated
    struct {
        double turns, travel;
    } track[TRACK_LENGTH];
};

void mishap_begin(struct mishap_watch *watch, const struct rig_job *job);
// Before each period.
void mishap_period(struct mishap_watch *watch, struct lathe *lathe, struct result *result);

#endif
