// SPDX-License-Identifier: GPL-2.0-or-later
// The module's side of recording: how much it copies in a period, and that the copy is true.
#include <stdlib.h>
#include <unistd.h>

#include "settings/read.h"
#include "trace/drain.h"
#include "unit/suite.h"

#define PERIOD 0.001
enum { SESSION = 5, MOST_BYTES = 128 * 1024, LONG_RUN = 1500 };

static struct setup setup;
static struct blank blank;
static struct state state;
static struct inputs in;
static struct tap tap;
static struct trace_writer writer;
static struct drain drain;
static const struct config config = {&setup, &blank, PERIOD, NULL};

static void step(double travel)
{
    struct outputs out;
    in.z_pos -= travel;
    in.spindle_revs += 0.01;
    model_step(&state, &config, &in, &out);
    if (tap.session)
        tap_after(&tap, &config, &in, &out);
}

// The longest blank, with nearly all of its pages cut.
static void cut_a_long_way(void)
{
    setup = (struct setup){.serial = 1, .mm_per_unit = 1, .all_tools = true};
    tool_settings_defaults(&setup.others);
    setup.others.cutter_diameter = 27;
    setup.others.inclination = 25;
    setup.others.kc = 1700;
    setup.others.spindle_counts = 100;
    blank.serial = 1;
    blank.cell_count = 60000;
    for (int i = 0; i < blank.cell_count; i++)
        blank.radius[i] = 41 + (float)(i % 7) / 10;
    pin_table_initialise(&input_pins, &in);
    in.x_pos = 40;
    for (int i = 0; i < LONG_RUN; i++)
        step(1.9);
    drain.tap = &tap;
    drain.session = SESSION;
    drain.writer = &writer;
    drain.most_seconds = INFINITY;
    writer_begin(&writer, fileno(tmpfile()), "test", NULL);
}

// The tool goes on, or back and deeper over pages that have been sent already.
START_TEST(a_start_is_spread_out_and_true)
{
    cut_a_long_way();
    in.z_pos = -300; // so that there are pages to send on both sides
    step(0);
    int periods = 0;
    for (; !tap.streaming; periods++) {
        in.x_pos -= 0.01;
        step(_i ? -2.5 : 0.7);
        uint32_t before = tap.written;
        tap_before(&tap, SESSION, &state, &config);
        ck_assert_uint_lt(tap.written - before, MOST_BYTES);
        ck_assert_int_lt(periods, 300);
        drain_take(&drain);
    }
    ck_assert_int_gt(periods, 40);
    ck_assert_mem_eq(&drain.state, &state, offsetof(struct state, stock.summaries));
    int wrong = 0;
    for (int i = 0; i < 2 * STOCK_CELLS; i++) {
        struct stock_column sent = stock_column(&drain.state.stock, &drain.blank, i % 2, i / 2);
        struct stock_column kept = stock_column(&state.stock, &blank, i % 2, i / 2);
        wrong += sent.rings[0].outside != kept.rings[0].outside;
    }
    ck_assert_int_eq(wrong, 0);
    writer_end(&writer);
}
END_TEST

START_TEST(a_loss_that_never_ends_is_counted)
{
    cut_a_long_way();
    uint64_t first = 0;
    for (int i = 0; i < 6000; i++) {
        if (first == (uint64_t)i)
            drain_take(&drain);
        tap_before(&tap, SESSION, &state, &config);
        first += !tap.streaming && first == (uint64_t)i;
        step(0);
    }
    drain_finish(&drain);
    ck_assert_uint_gt(drain.lost, 1000);
    ck_assert_uint_eq(drain.periods + drain.lost, 6000 - first);
    writer_end(&writer);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_start_is_spread_out_and_true, 0, 2);
    tcase_add_test(tests, a_loss_that_never_ends_is_counted);
}
