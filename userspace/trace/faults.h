// SPDX-License-Identifier: GPL-2.0-or-later
// The faults of a run, each with its place.
#ifndef CUPCUT_TRACE_FAULTS_H
#define CUPCUT_TRACE_FAULTS_H

#include <stdio.h>

#include "tap.h"

enum { FAULTS_KEPT = 100 };

struct fault_event {
    int32_t code, tool;
    double time;        // s
    double z, diameter; // mm, of the tip
};

// Starts as all zeros.
struct fault_log {
    long count; // the first FAULTS_KEPT are kept
    int32_t latched;
    struct fault_event events[FAULTS_KEPT];
};

// True if a fault begins in this period.
bool fault_log_note(struct fault_log *log, const struct frame *frame, double time);
// A line for each, which begins with `label`.
void fault_log_print(const struct fault_log *log, const char *label, FILE *out);

#endif
