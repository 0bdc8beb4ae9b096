// SPDX-License-Identifier: GPL-2.0-or-later
// A trial cut as a list of samples: what the meter and the cup did, beside the cut that the model
// found in the same motion.
#ifndef CUPCUT_TEACH_TRIAL_H
#define CUPCUT_TEACH_TRIAL_H

#include "trace/reader.h"

enum { MAX_SAMPLES = 120000 };
#define SAMPLE_TIME 0.01 // s, or the nearest whole number of periods
#define MIDDLE_MC 0.25

// What a sample's cut comes to with some constants; see teach/expect.h.
struct expectation {
    double chip_load;  // for a KC of 1
    double slope;      // the derivative of its logarithm by MC
    double flank_load; // for a FLANK_LOAD of 1
    double free;       // rev/min of a cup with no drag, under the true chip
    double balance;    // rev/min of the same under the model's
    double ideal;      // rev/min by ROLLING, if ROLLING_FACTOR were 1
    double give;       // share of `balance` that the cup loses for each N m of drag
};

// Loads are in the meter's unit, W or N m.
struct sample {
    struct engagement engagement; // of its last period of cutting
    double share;                 // of its periods that cut
    double feed;                  // mm a turn, in those
    double spindle;               // radians/s
    double widening;              // logarithm of the true chip's width over the model's
    double rough_force;           // the chip's load over its lever, for a KC of 1 and MIDDLE_MC
    double face_slope;            // that load's gain for each mm by which the blank begins early
    double per_torque;            // the load for each N m at the spindle

    double reading; // the mean of the meter's fresh readings; with none, its last
    double when;    // of those, in samples from this one's middle; NAN: none
    double rolled;  // rev/min of the cup

    bool cutting, steady, resumes; // `resumes`: the samples before it are not continuous with it
    struct expectation expected;
};

// Starts as all zeros but for the first two fields.
struct trial {
    const struct setup *other; // in place of the recorded setup, or NULL
    double tool;               // NAN: the first of TOOLS that cuts

    struct tool_settings cup; // that tool's
    bool has_cup;
    struct tool_description shape; // an insert's, as it cut
    bool shape_guessed;            // that does not tell its edge
    double unsure;                 // s of cutting left out because the stock was in doubt
    double sample_time;            // s
    double faulted;                // s of cutting left out because of a fault
    bool full;                     // later samples were left out
    size_t count;
    struct sample samples[MAX_SAMPLES];
};

void trial_gather(struct trial *trial, struct trace *trace);

// s of the samples that cut, or that do not.
double trial_seconds(const struct trial *trial, bool cutting);

// A value with its standard uncertainty, or why there is none.
struct finding {
    double value, uncertainty; // NAN if undetermined
    const char *obstacle;
};

static inline struct finding undetermined(const char *obstacle)
{
    return (struct finding){NAN, NAN, obstacle};
}

#endif
