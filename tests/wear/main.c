// SPDX-License-Identifier: GPL-2.0-or-later
// Turns seeded batches, and prints a row for each part. See docs/wear.md.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "model/base/units.h"
#include "rig/lathe.h"
#include "wear/batch.h"

#define LAST_FLANK 150.0 // N/mm at which a batch under MAX_FORCE ends; any other at twice that
#define LONGEST 600.0    // s for a part

// What is summed over a part. The body is where the edge is fully in the bar.
struct tally {
    double seconds, body, trial; // s: in the cut, in its body, and with the feed on trial
    double peak, body_use;       // of the true force over MAX_FORCE
    double body_feed, most_wear;
    double volume, work, turns;
    double struck, delay; // s: when the mishap came, and from then to a fault
};

static bool is_in_body(const struct batch *batch, const struct lathe *lathe)
{
    double along = batch->job.blank.face - lathe->motion.place.z;
    double reach = sqrt(batch->plan.depth * batch->job.truth.cutter_diameter);
    return lathe->plant_out.engaged && along > 0 && along < batch->length - reach - 1;
}

static void strike(const struct batch *batch, struct lathe *lathe, int part, struct tally *tally)
{
    bool halfway = batch->job.blank.face - lathe->motion.place.z > 0.35 * batch->length;
    bool between_passes = tally->seconds > 0 && lathe->motion.type == MOTION_RAPID;
    if (part < batch->parts || batch->family < FAMILY_BROKEN || batch->family > FAMILY_DEAD ||
        !(batch->family == FAMILY_MISSING ? between_passes : halfway) || tally->struck > 0)
        return;
    lathe->plant_in.load_dead = batch->family == FAMILY_DEAD;
    lathe->plant_in.edge_broken = batch->family != FAMILY_DEAD;
    tally->struck = (double)lathe->periods * PERIOD;
}

static void add_period(struct tally *tally, const struct batch *batch, const struct lathe *lathe)
{
    const struct plant_outputs *truth = &lathe->plant_out;
    double limit = batch->job.truth.max_force, use = limit > 0 ? truth->force / limit : 0;
    bool trial = lathe->out.limit == LIMIT_WEAR_TRIAL;
    tally->seconds += truth->engaged ? PERIOD : 0;
    tally->turns += truth->engaged ? fabs(truth->cutter_rpm) * RPM * PERIOD : 0;
    tally->trial += trial ? PERIOD : 0;
    tally->peak = greater(use, tally->peak);
    tally->most_wear = greater(lathe->out.wear, tally->most_wear);
    tally->delay += tally->struck > 0 && lathe->out.engaged ? PERIOD : 0;
    if (!is_in_body(batch, lathe))
        return;
    tally->body += PERIOD;
    tally->body_use += use * PERIOD;
    tally->body_feed += trial ? 0 : lathe->out.feed_per_rev * PERIOD;
}

static void dump_period(const struct lathe *lathe, int part)
{
    const struct outputs *out = &lathe->out;
    printf("%d,%.3f,%.3f,%d,%.1f,%.1f,%.1f,%.1f,%.4f,%.3f\n", part, (double)lathe->periods * PERIOD,
           out->feed_per_rev, out->limit, lathe->plant_out.force, out->force,
           lathe->plant_in.flank_load + lathe->plant_out.flank_wear, out->flank_load, out->wear,
           out->load_ratio);
}

static bool is_over(const struct batch *batch, const struct lathe *lathe)
{
    return lathe->out.fault ||
           lathe->plant_out.flank_wear > (batch->family == FAMILY_FORCE ? 1 : 2) * LAST_FLANK;
}

static struct tally turn_part(struct batch *batch, struct lathe *lathe, int part, bool dump)
{
    struct tally tally = {0};
    batch_next_bar(batch, part);
    lathe_begin(lathe, &batch->job);
    while (!motion_done(&lathe->motion) && !is_over(batch, lathe) &&
           (double)lathe->periods * PERIOD < LONGEST) {
        strike(batch, lathe, part, &tally);
        lathe->in.edge_new = part == 1 && batch->family != FAMILY_CONTOUR;
        lathe_step(lathe);
        add_period(&tally, batch, lathe);
        if (dump && lathe->periods % 100 == 0)
            dump_period(lathe, part);
    }
    return tally;
}

static void print_part(const struct batch *batch, const struct lathe *lathe,
                       const struct tally *tally, double first_feed)
{
    const struct outputs *out = &lathe->out;
    const struct rig_job *job = &batch->job;
    double flank = lathe->plant_out.flank_wear;
    printf("%d,%g,%g,%g,%g,", out->fault_code, tally->seconds, tally->trial, tally->peak,
           tally->body_use / (tally->body + 1e-9));
    printf("%g,%g,%g,%g,%g,%d,", flank, batch_true_wear(batch, first_feed, flank), out->wear,
           tally->most_wear, job->truth.max_wear, out->worn);
    printf("%g,%g,%d,%g,%d,%d,%g,%g\n", job->lathe.bearing_drag / batch->first_drag,
           out->bearing_drag, out->bearing_worn, tally->delay, job->stated.cutter_counts,
           job->stated.load_scale != 0, job->truth.load_lag, job->truth.load_interval);
}

static void turn_batch(enum family family, int seed, bool dump)
{
    static struct batch batch;
    batch_draw(&batch, family, seed);
    struct lathe *lathe = lathe_new();
    double first_feed = 0;
    for (int part = 1; part <= batch.parts && !is_over(&batch, lathe); part++) {
        struct tally tally = turn_part(&batch, lathe, part, dump);
        if (part == 1)
            first_feed = tally.body_feed / greater(tally.body - tally.trial, PERIOD);
        if (dump)
            continue;
        printf("%d,%d,", seed, part);
        print_part(&batch, lathe, &tally, first_feed);
    }
    free(lathe);
}

int main(int argc, char **argv)
{
    for (enum family family = 0; argc == 4 && family < FAMILY_COUNT; family++) {
        if (strcmp(argv[1], family_names[family]) != 0)
            continue;
        bool dump = strcmp(argv[3], "dump") == 0;
        puts(dump ? "part,time,feed,limit,true-force,force,true-flank,flank,wear,load-ratio"
                  : "seed,part,fault,seconds,trial,peak,held,flank,true-wear,wear,most-wear,"
                    "max-wear,worn,true-drag,drag,bearing-worn,delay,counts,metered,lag,interval");
        for (int seed = atoi(argv[2]); seed <= atoi(argv[dump ? 2 : 3]); seed++)
            turn_batch(family, seed, dump);
        return EXIT_SUCCESS;
    }
    fputs("Usage: wear_rig FAMILY FIRST LAST  a row for each part of these seeds\n"
          "       wear_rig FAMILY SEED dump   ten rows a second\nFamilies:",
          stderr);
    for (int family = 0; family < FAMILY_COUNT; family++)
        fprintf(stderr, " %s", family_names[family]);
    fputc('\n', stderr);
    return EXIT_FAILURE;
}
