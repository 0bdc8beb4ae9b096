// SPDX-License-Identifier: GPL-2.0-or-later
// Each word of a trace's snapshot is spoilt in turn. Either the reader refuses the snapshot, or the
// model runs on from it without offence to the sanitizers. If a new field of the state fails here,
// give it a line in userspace/trace/snapshot.c.
#include <stdlib.h>
#include <string.h>

#include "model/cycle/servo_cycle.h"
#include "trace/snapshot.h"
#include "unit/random_cup.h"
#include "unit/suite.h"

// Words this far apart are spoilt together, which is much faster than one at a time.
enum { STRIDE = 61, WARM_PERIODS = 300, PERIODS = 20, SCHEMES = 3 };
enum { WORDS = SNAPSHOT_SIZE / sizeof(uint32_t) };

// As a count, far too high and far too low. As the top of a double: NaN, zero, huge, infinite.
static const uint32_t spoilers[] = {0x7FFFFFFF, 0x80000000, 0xFE020202, 0x7FF00000};
enum { SPOILERS = sizeof spoilers / sizeof *spoilers };

static struct setup setup = {.serial = 1, .mm_per_unit = 1, .all_tools = 1};
static struct steady_job job;
static struct state warm, spoilt;

static void draw_cut(enum scheme scheme)
{
    struct cutter cup;
    random_seed(1);
    random_cut(scheme == SCHEME_SPHERE ? SCHEME_SPHERE : SCHEME_TURNING, &cup, &job);
    setup.others = cup.settings;
    setup.others.scheme = scheme;
    setup.others.pitch_radius = 30;
    setup.others.max_power = 3000;
    setup.others.load_scale = 10;
    setup.others.cutter_counts = 256;
}

// A slight taper, which ends in a rapid.
static void step(struct state *state, int period)
{
    struct inputs in = {0};
    struct outputs out;
    pin_table_initialise(&input_pins, &in);
    in.spindle_revs = floor(job.spindle_rpm / 60000 * period * 4096) / 4096;
    in.cutter_revs = floor(in.spindle_revs * 256) / 256;
    in.z_pos = -in.spindle_revs * job.feed;
    in.x_pos = job.diameter / 2 + in.z_pos / 100;
    in.stock_diameter = job.diameter + 2 * job.depth;
    in.load_in = 100 + period % 3;
    in.stock_new = true;
    in.motion_type = period < WARM_PERIODS + PERIODS - 2 ? MOTION_FEED : MOTION_RAPID;
    model_step(state, &(struct config){.setup = &setup, .period = 0.001}, &in, &out);
}

// Returns how many of the words the reader would refuse; those are left as they were.
static int spoil(struct state *state, int first, uint32_t spoiler)
{
    int refused = 0;
    for (size_t word = first; word < WORDS; word += STRIDE) {
        size_t offset = word * sizeof spoiler;
        memcpy((char *)state + offset, &spoiler, sizeof spoiler);
        if (!snapshot_is_sound(state)) {
            memcpy((char *)state + offset, (char *)&warm + offset, sizeof spoiler);
            refused++;
        }
    }
    return refused;
}

START_TEST(what_is_accepted_does_no_harm)
{
    draw_cut(_i % SCHEMES);
    for (int period = 0; period < WARM_PERIODS; period++)
        step(&warm, period);
    ck_assert(snapshot_is_sound(&warm));
    ck_assert(model_is_cutting(&warm) || setup.others.scheme == SCHEME_GENERATING);
    int refused = 0;
    for (int first = 0; first < STRIDE; first++) {
        spoilt = warm;
        refused += spoil(&spoilt, first, spoilers[_i / SCHEMES]);
        for (int period = WARM_PERIODS; period < WARM_PERIODS + PERIODS; period++)
            step(&spoilt, period);
    }
    ck_assert(refused > 0 && refused < WORDS / 2);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, what_is_accepted_does_no_harm, 0, SCHEMES * SPOILERS);
}
