// SPDX-License-Identifier: GPL-2.0-or-later
// Shows what a simulated run came to, as text and as a page.
#ifndef CUPCUT_SIMULATE_SUMMARY_H
#define CUPCUT_SIMULATE_SUMMARY_H

#include "simulate/job.h"
#include "simulate/sketch.h"
#include "simulate/tally.h"

void summary_print(const struct simulated_job *job, const struct tally *tally, bool all_passes);

// `messages` are the lines that went to stderr. On failure it has printed why.
bool summary_write_page(const struct simulated_job *job, const struct tally *tally,
                        struct sketch *sketch, const char *messages, FILE *out);

#endif
