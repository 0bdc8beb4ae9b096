// SPDX-License-Identifier: GPL-2.0-or-later
// Usage: synthesize JOB [WORD]... >TRACE
//
// Records one of the rig's named jobs, and prints the plant's own figures on stderr. The words:
//     true.KEY=V  told.KEY=V  both.KEY=V    a setting of the lathe, of cupcut, or of both
//     plant.PIN=V                           a pin of the plant
//     rpm=N  enable=0  early=MM             the blank begins earlier than stated
//     bar=LENGTH,DIAMETER                   a plain blank
//     start=X,Z  rapid=X,Z  feed=X,Z,F  dwell=S    a program of its own; X is a radius
//     bound=1                               also works out the time at the safe constant feed
//     parts=N                               runs the job N times, on a new blank each
//     from=N  stall=N,M  seize=N            periods at which the recorder starts, stops reading
//                                           and goes on, and at which the bearing seizes
#include <stdlib.h>
#include <unistd.h>

#include "rig/bound.h"
#include "rig/lathe.h"
#include "settings/keys.h"
#include "trace/drain.h"

enum { SESSION = 1, DRAIN_EVERY = 20, HELD_PERIODS = 500 };

static struct rig_job job;
static double parts = 1, from, stall[2], seize = INFINITY, enable = 1, with_bound;

static struct tap tap;
static struct trace_writer writer;
static struct drain drain;

static bool set_key(struct tool_settings *settings, const char *name, double value)
{
    if (key_named(name) != KEY_COUNT)
        key_set(settings, key_named(name), value);
    return key_named(name) != KEY_COUNT;
}

static bool set_pin(const char *name, double value)
{
    for (int i = 0; i < plant_input_pins.count; i++)
        if (strcmp(plant_input_pins.rows[i].name, name) == 0) {
            pin_set(&plant_input_pins.rows[i], &job.lathe, value);
            return true;
        }
    return false;
}

static bool set_named(const char *whose, const char *name, double value)
{
    if (strcmp(whose, "plant") == 0)
        return set_pin(name, value);
    return (strcmp(whose, "told") == 0 || set_key(&job.truth, name, value)) &&
           (strcmp(whose, "true") == 0 || set_key(&job.stated, name, value));
}

static bool set_program(const char *name, const double *values)
{
    if (strcmp(name, "start") == 0) {
        job.block_count = 0;
        job.start = (struct place){values[0], values[1]};
    } else if (strcmp(name, "rapid") == 0) {
        job_rapid(&job, values[0], values[1]);
    } else if (strcmp(name, "feed") == 0) {
        job_feed(&job, values[0], values[1], values[2]);
    } else if (strcmp(name, "dwell") == 0) {
        job_dwell(&job, values[0]);
    } else if (strcmp(name, "bar") == 0) {
        job.blank.count = 0;
        outline_add(&job.blank, values[0], values[1], values[1]);
        job.stated_blank = job.blank;
    } else {
        return false;
    }
    return true;
}

static bool take_word(char *word)
{
    const struct {
        const char *name;
        double *number;
    } numbers[] = {{"rpm", &job.rpm},     {"enable", &enable}, {"early", &job.blank.face},
                   {"parts", &parts},     {"from", &from},     {"seize", &seize},
                   {"bound", &with_bound}};
    char *name = strsep(&word, "=");
    double values[3] = {0};
    for (int i = 0; i < 3 && word; i++)
        values[i] = strtod(strsep(&word, ","), NULL);
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++)
        if (strcmp(name, numbers[i].name) == 0) {
            *numbers[i].number = values[0];
            return true;
        }
    if (strcmp(name, "stall") == 0)
        return memcpy(stall, values, sizeof stall);
    const char *whose = strsep(&name, ".");
    return name ? set_named(whose, name, values[0]) : set_program(whose, values);
}

static void step(struct lathe *lathe)
{
    static struct config config = {.period = PERIOD};
    static long count;
    double now = (double)count++;
    if (now >= from)
        tap_before(&tap, SESSION, &lathe->state, &config);
    struct inputs pulses = lathe->in; // the rig takes them back after the step
    lathe->plant_in.seize = now >= seize;
    lathe_step(lathe);
    struct inputs in = lathe->in;
    in.stock_new = pulses.stock_new;
    in.reset = pulses.reset;
    config = (struct config){lathe_setup(lathe), &lathe->blank, PERIOD, &lathe->path};
    if (now >= from)
        tap_after(&tap, &config, &in, &lathe->out);
    if (count % DRAIN_EVERY == 0 && !(now >= stall[0] && now < stall[1]))
        drain_take(&drain);
}

static void run_part(struct lathe *lathe)
{
    static struct bound bound;
    double at_feed = 0;
    lathe_begin(lathe, &job);
    for (int held = 0; !motion_done(&lathe->motion) && held < HELD_PERIODS;) {
        step(lathe);
        held += lathe->out.hold;
        at_feed += lathe->in.motion_type == MOTION_FEED ? PERIOD : 0;
    }
    step(lathe);
    if (parts > 1)
        return;
    fprintf(stderr, "time %g\npeak-power %g\nwork %g\nz %g\n", at_feed, lathe->plant_out.peak_power,
            lathe->plant_out.work, lathe->motion.place.z);
    if (with_bound == 0)
        return;
    bound_reckon(&bound, &job);
    fprintf(stderr, "constant-time %g\n", bound.constant_seconds);
}

int main(int argc, char **argv)
{
    bool understood = argc > 1 && named_job(argv[1], &job);
    for (int i = 2; understood && i < argc; i++)
        understood = take_word(argv[i]);
    if (!understood) {
        fputs("synthesize: an unknown job or word; see the top of its source\n", stderr);
        return EXIT_FAILURE;
    }
    struct lathe *lathe = lathe_new();
    lathe->in.enable = enable != 0;
    drain.tap = &tap;
    drain.session = SESSION;
    drain.writer = &writer;
    drain.most_seconds = INFINITY;
    writer_begin(&writer, STDOUT_FILENO, "rig", NULL);
    for (int part = 0; part < parts; part++)
        run_part(lathe);
    drain_finish(&drain);
    writer_end(&writer);
    free(lathe);
    return writer.error || drain.garbled ? EXIT_FAILURE : EXIT_SUCCESS;
}
