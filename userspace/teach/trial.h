// SPDX-License-Identifier: GPL-2.0-or-later
// A trial cut as a list of samples: what the meter and the cup did, beside what the model expects
// of the same motion for any KC and MC.
#ifndef CUPCUT_TEACH_TRIAL_H
#define CUPCUT_TEACH_TRIAL_H

#include "trace/reader.h"

enum { MAX_SAMPLES = 120000 };
#define SAMPLE_TIME 0.01 // s, or the nearest whole number of periods
#define MIDDLE_MC 0.25

// Loads are in the meter's unit, W or N m.
struct sample {
    double chip_load;   // for a KC of 1, at MIDDLE_MC
    double slope, bend; // the first and second derivative of its logarithm by MC
    double face_slope;  // its gain for each mm by which the blank begins early
    double feed;        // mm a turn
    double widening;    // logarithm of the true chip's width over the model's
    double flank_load;
    double free_chip, free_flank; // what both loads would gain if the cup rolled at its balance
    double idle_load;             // for each N m of drag

    double reading; // the mean of the meter's fresh readings; with none, its last
    double when;    // of those, in samples from this one's middle; NAN: none

    double rolled;                 // rev/min of the cup
    double ideal, ideal_slope;     // the same if ROLLING_FACTOR were 1, and its derivative by MC
    bool cutting, steady, resumes; // `resumes`: the samples before it are not continuous with it
};

// Starts as all zeros but for the first two fields.
struct trial {
    const struct setup *other; // in place of the recorded setup, or NULL
    double tool;               // NAN: the first cup that cuts

    struct cup_settings cup; // that tool's
    bool has_cup;
    double sample_time; // s
    double faulted;     // s of cutting left out because of a fault
    bool full;          // later samples were left out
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
