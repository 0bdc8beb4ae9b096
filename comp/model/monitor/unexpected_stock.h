// SPDX-License-Identifier: GPL-2.0-or-later
// Notices cutting where the blank says there is air: the blank or an offset is wrong.
#ifndef CUPCUT_MODEL_MONITOR_UNEXPECTED_STOCK_H
#define CUPCUT_MODEL_MONITOR_UNEXPECTED_STOCK_H

#include "model/control/load_meter.h"

struct unexpected_stock {
    bool doubt; // the feed must be slow

    double least_speed;    // turns/s: the cup's lowest since it left the stock
    double least_rolling;  // likewise, in turns per spindle turn
    double least_load;     // likewise, the meter's
    double settled;        // s since the cup was last driven, or the spindle at rest
    double settled_counts; // that a rolling cup would have given in that time
    double lasted;         // s for which there has been evidence
    double quiet;          // s since there last was
    bool warned;           // there was, not long ago
};

enum fault unexpected_stock_step(struct unexpected_stock *unexpected,
                                 const struct cycle_data *cycle, const struct meter *meter,
                                 const struct lookahead_summary *ahead);

#endif
