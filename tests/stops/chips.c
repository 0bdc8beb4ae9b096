// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdio.h>
#include <stdlib.h>

#include "model/base/units.h"
#include "rig/watch.h"
#include "stops/stops.h"

#define PARTED 1e-4        // mm; the plant's chip is as good as none
#define LONGEST_JOB 900000 // periods
enum { FEWEST_TURNS = 4, MOST_TURNS = 30, SEIZED_EVERY = 2 };

const char chips_heading[] =
    "seed,length,turns,plain-fault,plain-peak,plain-seconds,plain-ratio,plain-warned,"
    "fault,peak,seconds,ratio,warned,stops,unparted,longest,"
    "plain-seized-fault,plain-seized-turns,seized-fault,seized-turns";

struct outcome {
    struct result result;
    double ratio;        // the meter's, when the edge was last in the cut
    bool warned;         // of slip, the meter, a thin chip or the override
    int stops, unparted; // of the feed; and those in which the plant's chip did not reach nothing
    double longest;      // mm of the work that passed the tip in one unbroken chip
    double seized_turns; // of the spindle with the seized cup under a chip
};

struct chip_watch {
    double length;
    bool stopped, parted;
    int since_stop; // periods
};

// The plant's chip is that of one slice of the work at a time, and the axes answer late.
static void watch_chip(struct chip_watch *chip, const struct lathe *lathe, struct outcome *outcome)
{
    const struct plant_outputs *plant = &lathe->plant_out;
    bool none = plant->chip_thickness < PARTED;
    double passed = TURN * fabs(lathe->motion.place.x * plant->spindle_rps) * PERIOD;
    chip->length = none ? 0 : chip->length + passed;
    outcome->longest = greater(outcome->longest, chip->length);
    bool stopped = lathe->out.limit == LIMIT_CHIP_BREAK;
    if (stopped && !chip->stopped) {
        outcome->stops++;
        chip->parted = false;
    }
    chip->parted |= none;
    chip->stopped = stopped;
    if (stopped)
        chip->since_stop = 1;
    else if (chip->since_stop > 0 && ++chip->since_stop == 2 * ADAPTIVE_DELAY)
        outcome->unparted += !chip->parted;
}

// The cup seizes once the feed moves have covered `seizure` mm and it is rolling in the cut.
static struct outcome run(const struct rig_job *job, double seizure)
{
    static struct watch watch;
    struct outcome outcome = {0};
    struct chip_watch chip = {0};
    struct lathe *lathe = lathe_new();
    const struct outputs *out = &lathe->out;
    watch_begin(&watch, job);
    lathe_begin(lathe, job);
    while (!motion_done(&lathe->motion) && !out->fault && lathe->periods < LONGEST_JOB) {
        lathe->plant_in.seize |=
            lathe->motion.travel > seizure && lathe->state.stall_monitor.rolled;
        lathe_step(lathe);
        watch_period(&watch, lathe);
        watch_chip(&chip, lathe, &outcome);
        outcome.warned |=
            out->slipping || out->meter_suspect || out->chip_thin || out->override_ignored;
        if (lathe->plant_out.chip_thickness < PARTED)
            continue;
        outcome.ratio = out->load_ratio;
        outcome.seized_turns += lathe->plant_in.seize * fabs(lathe->plant_out.spindle_rps) * PERIOD;
    }
    watch_end(&watch, lathe);
    outcome.result = watch.result;
    outcome.result.fault = out->fault_code;
    free(lathe);
    return outcome;
}

static void print_outcome(const struct outcome *outcome)
{
    const struct result *result = &outcome->result;
    printf(",%d,%.4f,%.3f,%.4f,%d", result->fault, result->peak, result->seconds, outcome->ratio,
           outcome->warned || result->doubted);
}

static void try_job(int seed, void (*draw)(int seed, struct rig_job *job))
{
    static struct rig_job plain, broken;
    draw(seed, &plain);
    broken = plain;
    bool sphere = plain.truth.scheme == SCHEME_SPHERE;
    double diameter = sphere ? plain.truth.band_outer_diameter : 0;
    for (int i = 0; i < plain.blank.count && !sphere; i++)
        diameter = greater(diameter, plain.blank.sections[i].diameter);
    int turns = FEWEST_TURNS + seed * 7 % (MOST_TURNS - FEWEST_TURNS + 1);
    broken.stated.chip_break = turns * M_PI * diameter;

    struct outcome without = run(&plain, INFINITY), with = run(&broken, INFINITY);
    printf("%d,%.1f,%d", seed, broken.stated.chip_break, turns);
    print_outcome(&without);
    print_outcome(&with);
    printf(",%d,%d,%.1f", with.stops, with.unparted, sphere ? NAN : with.longest);
    double seizure = job_feed_travel(&plain) * (0.3 + 0.004 * (seed * 37 % 100));
    bool watched = plain.stated.cutter_counts > 0 && seed % SEIZED_EVERY == 0;
    without = watched ? run(&plain, seizure) : (struct outcome){0};
    with = watched ? run(&broken, seizure) : (struct outcome){0};
    printf(",%d,%.2f,%d,%.2f\n", without.result.fault, without.seized_turns, with.result.fault,
           with.seized_turns);
}

void chips_trial(int seed)
{
    try_job(seed, random_job);
}

void rough_chips_trial(int seed)
{
    try_job(seed, rough_job);
}
