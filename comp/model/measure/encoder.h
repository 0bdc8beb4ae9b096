// SPDX-License-Identifier: GPL-2.0-or-later
// Speed and counted angle from an encoder's position, whether it gives thousands of counts a turn
// or one, counts up or down, and reports every period or in bursts.
#ifndef CUPCUT_MODEL_MEASURE_ENCODER_H
#define CUPCUT_MODEL_MEASURE_ENCODER_H

#include <stdbool.h>
#include <stdint.h>

// s. A networked encoder may say nothing for this long while it turns.
#define ENCODER_SILENCE 0.025

enum { ENCODER_MARKS = 64, ENCODER_JUMPS = 3 };

struct encoder {
    double turns;  // counted so far; only ever grows
    double speed;  // turns/s; never negative
    double idle;   // s since `turns` last grew
    double burst;  // s between reports of late; 0 if it reports every period
    double window; // s over which `speed` was timed, and so the time that it takes to change
    double gained; // turns in this period
    bool jumpy;    // it jumped in this period, and for the third time within a second

    bool started;
    int64_t now;       // periods
    int64_t changed;   // when the reading last changed
    double reading;    // turns, as on the pin
    double last_rate;  // turns/s of that change, signed, even if it was a jump
    double direction;  // 1, -1, or 0 if that is not known
    double backlash;   // turns that it has gone backwards
    double mean_speed; // over the marks from `oldest` to `next`
    uint32_t oldest, next;
    int64_t jumps[ENCODER_JUMPS - 1];
    struct encoder_mark {
        int64_t when;
        double turns;
    } marks[ENCODER_MARKS];
};

// `reading` must be usable(); `counts` is per turn.
void encoder_step(struct encoder *encoder, double reading, int counts, double period);

// turns/s by which `speed` may be off, since counts and periods are whole.
double encoder_speed_error(const struct encoder *encoder, int counts, double period);

#endif
