// SPDX-License-Identifier: GPL-2.0-or-later
// Paths that turn into the stock, or raise F in it. A cup cuts them with no sensor, so that only
// the look-ahead holds the limit.
#include "model/base/units.h"
#include "rig/draw.h"

#define RADIUS 28.0  // mm, of the bar
#define APPROACH 9.0 // mm before its face

// What a seed may vary.
struct contour {
    double depth;  // mm, at most
    double length; // mm of one feature along Z
    double feed;   // mm a turn
};

// X = 54 + 1.6 sin(2 pi Z / 18) in steps of 0.25 mm, with the usual figures.
static void wave(struct rig_job *job, struct contour size)
{
    double mean = RADIUS - size.depth / 1.8, height = size.depth * 0.8 / 1.8;
    job->start = (struct place){mean + height * sin(TURN * APPROACH / size.length), APPROACH};
    for (int i = 1; i < 200; i++) {
        double z = APPROACH - 0.25 * i;
        job_feed(job, mean + height * sin(TURN * z / size.length), z, size.feed);
    }
}

// Along the bar in a light cut, straight down into it, and on.
static void step_down(struct rig_job *job, struct contour size)
{
    job->start = (struct place){RADIUS - 0.2, APPROACH};
    job_feed(job, RADIUS - 0.2, -size.length, size.feed);
    job_feed(job, RADIUS - size.depth, -size.length, size.feed);
    job_feed(job, RADIUS - size.depth, -1.5 * size.length, size.feed);
}

// Up a taper, where the chip is thin, and down the next.
static void ridge(struct rig_job *job, struct contour size)
{
    job->start = (struct place){RADIUS - size.depth, APPROACH};
    job_feed(job, RADIUS - size.depth, -3, size.feed);
    job_feed(job, RADIUS - size.depth / 2, -3 - size.length / 6, size.feed);
    job_feed(job, RADIUS - size.depth, -3 - size.length / 3, size.feed);
    job_feed(job, RADIUS - size.depth, -size.length, size.feed);
}

// Through the air just over the bar, and then into it at a slant.
static void dive(struct rig_job *job, struct contour size)
{
    job->start = (struct place){RADIUS + 0.05, APPROACH};
    job_feed(job, RADIUS + 0.05, -size.length / 2, size.feed);
    job_feed(job, RADIUS - size.depth, -size.length / 2 - size.depth, size.feed);
    job_feed(job, RADIUS - size.depth, -size.length, size.feed);
}

static void arcs(struct rig_job *job, struct contour size)
{
    double rise = size.depth / 3, run = size.length / 4;
    double radius = (square(rise) + square(run)) / (2 * rise), low = RADIUS - size.depth;
    job->start = (struct place){low, APPROACH};
    job_feed(job, low, -3, size.feed);
    job_arc(job, low + rise, -3 - run, -radius, size.feed);
    job_arc(job, low + rise, -3 - 3 * run, radius, size.feed);
    job_arc(job, low, -3 - 4 * run, -radius, size.feed);
}

static void raised_feed(struct rig_job *job, struct contour size)
{
    static const double shares[] = {0.15, 1, 0.4, 1.5};
    job->start = (struct place){RADIUS - size.depth, 7};
    for (int i = 0; i < 4; i++)
        job_feed(job, RADIUS - size.depth, -(i + 1) * size.length / 5, shares[i] * size.feed);
}

static const struct {
    const char *name;
    void (*program)(struct rig_job *job, struct contour size);
} kinds[] = {{"wave", wave}, {"step-down", step_down}, {"ridge", ridge},
             {"dive", dive}, {"arcs", arcs},           {"raised-feed", raised_feed}};
enum { KINDS = sizeof kinds / sizeof *kinds };

static void set_up(struct rig_job *job)
{
    struct tool_settings *truth = &job->truth;
    truth->cutter_diameter = 27;
    truth->inclination = 25;
    truth->kc = 1700;
    truth->mc = 0.25;
    truth->max_power = 2000;
    truth->min_override = 0.005;
    truth->spindle_counts = 4096;
    truth->acceleration = 400;
    outline_add(&job->blank, 70, 2 * RADIUS, 2 * RADIUS);
    job->rpm = 900;
    job->blended = job->watched = true;
}

bool named_contour_at(int index, struct rig_job *job)
{
    if (index >= KINDS)
        return false;
    job_begin(job, kinds[index].name);
    set_up(job);
    job_state_truly(job);
    kinds[index].program(job, (struct contour){1.8, 18, 1});
    return true;
}

void random_contour(int seed, struct rig_job *job)
{
    struct plan plan = draw_begin(job, "contour", seed);
    set_up(job);
    job->rpm = between(&plan, 300, 2500);
    job->truth.max_power *= job->rpm / 900 * between(&plan, 1, 2);
    job->truth.acceleration = between(&plan, 200, 1500);
    job->lathe.mm_per_unit = ONE_OF(&plan, 1, INCH);
    job->lathe.x_center = between(&plan, -100, 100) / job->lathe.mm_per_unit;
    job->rear_post = chance(&plan, 0.3);
    job->blended = chance(&plan, 0.8);
    job->per_minute = chance(&plan, 0.3);
    job_state_truly(job);
    kinds[seed % KINDS].program(
        job,
        (struct contour){between(&plan, 0.8, 2), between(&plan, 14, 30), between(&plan, 0.5, 1)});
}
