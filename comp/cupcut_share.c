// SPDX-License-Identifier: GPL-2.0-or-later
// cupcut_share: lets cupcut and a machine's own logic write the same input pins of motion.
//
// Stock components will not do. mult2 passes a NaN, which motion takes for full speed, and a
// machine that has loaded mult2 or or2 already cannot load one more.
#include <math.h>
#include <rtapi.h>
#include <rtapi_app.h>

#include "hal_pins.h"
#include "instances.h"

MODULE_DESCRIPTION("Shares motion's adaptive feed and feed hold between cupcut and other writers");
MODULE_LICENSE("GPL");

static int count;
RTAPI_MP_INT(count, "number of instances");
static char *names;
RTAPI_MP_STRING(names, "names of the instances, separated by commas");

// clang-format off
#define SHARE_INPUTS(ROW) \
    ROW(FLOAT, feed_override, "feed-override", "", 1, "from cupcut") \
    ROW(BIT, hold, "hold", "", 0, "from cupcut") \
    ROW(BIT, fault, "fault", "", 0, "from cupcut") \
    ROW(BIT, jog_stop, "jog-stop", "", 0, "from cupcut") \
    ROW(FLOAT, feed_in, "feed-in", "", 1, "the machine's own adaptive feed") \
    ROW(FLOAT, max_override, "max-override", "", 1, "[DISPLAY]MAX_FEED_OVERRIDE") \
    ROW(BIT, hold_in, "hold-in", "", 0, "the machine's own feed hold") \
    ROW(BIT, feed_inhibit_in, "feed-inhibit-in", "", 0, "the machine's own feed inhibit") \
    ROW(BIT, jog_stop_in, "jog-stop-in", "", 0, "the machine's own jog stop") \
    ROW(BIT, inhibit_in, "inhibit-in", "", 0, "the machine's own spindle inhibit") \
    ROW(BIT, on_in, "on-in", "", 0, "from spindle.N.on") \
    ROW(FLOAT, knob_in, "knob-in", "", 1, "the operator's feed override")

#define SHARE_OUTPUTS(ROW) \
    ROW(FLOAT, feed_out, "feed-out", "", 1, "for motion.adaptive-feed") \
    ROW(BIT, hold_out, "hold-out", "", 0, "for motion.feed-hold") \
    ROW(BIT, feed_inhibit_out, "feed-inhibit-out", "", 0, "for motion.feed-inhibit") \
    ROW(BIT, jog_stop_out, "jog-stop-out", "", 0, "for motion.jog-stop") \
    ROW(BIT, inhibit_out, "inhibit-out", "", 0, "for spindle.N.inhibit") \
    ROW(BIT, on_out, "on-out", "", 0, "for the spindle's drive or relay") \
    ROW(FLOAT, knob_out, "knob-out", "", 1, "for cupcut's operator-override")
// clang-format on

struct share_inputs {
    SHARE_INPUTS(PIN_FIELD)
};

struct share_outputs {
    SHARE_OUTPUTS(PIN_FIELD)
};

#define INPUT_ROW(...) PIN_ROW(share_inputs, __VA_ARGS__)
#define OUTPUT_ROW(...) PIN_ROW(share_outputs, __VA_ARGS__)
static const struct pin_row input_rows[] = {SHARE_INPUTS(INPUT_ROW)};
static const struct pin_row output_rows[] = {SHARE_OUTPUTS(OUTPUT_ROW)};
static const struct pin_table input_table = PIN_TABLE(input_rows);
static const struct pin_table output_table = PIN_TABLE(output_rows);

struct share {
    struct pin_bank input_bank;
    struct pin_bank output_bank;
    struct share_inputs in;
    struct share_outputs out;
    bool spindle_stopped;
};

static double finite_or_zero(double value)
{
    return isfinite(value) ? value : 0;
}

// The most of the machine's own feed that motion follows. Any more would hide part of a fall of
// ours. From LinuxCNC 2.10 that is what the knob leaves of MAX_FEED_OVERRIDE.
static double most_followed(const struct share_inputs *in)
{
    if (MOTION_CLIPS_FEED_AT_ONE)
        return 1;
    return fmax(finite_or_zero(in->max_override) / fmax(in->knob_in, 1), 1);
}

static void combine(struct share *share)
{
    const struct share_inputs *in = &share->in;
    double ours = fmin(fmax(finite_or_zero(in->feed_override), 0), 1);
    double theirs = finite_or_zero(in->feed_in);
    double most = most_followed(in), capped = fmin(fmax(theirs, -most), most);
    // `hold` ends with the move, but the spindle must wait for the reset. `fault` alone will not
    // do, since it also rises when cupcut is only watching. Nor will `hold`: with no fault it is a
    // short wait, and the move that goes on afterwards needs the spindle.
    share->spindle_stopped = in->fault && (in->hold || share->spindle_stopped);

    share->out = (struct share_outputs){
        .feed_out = ours == 1 && MOTION_CLIPS_FEED_AT_ONE ? theirs : ours * capped,
        .hold_out = in->hold || in->hold_in,
        .feed_inhibit_out = in->hold || in->feed_inhibit_in,
        .jog_stop_out = in->jog_stop || in->jog_stop_in,
        .inhibit_out = share->spindle_stopped || in->inhibit_in,
        // From LinuxCNC 2.9.2 the inhibit zeroes the speed but leaves spindle.N.on true.
        .on_out = in->on_in && !share->spindle_stopped,
        // To cupcut the other writer is one more knob, which it must not make up for.
        .knob_out = in->knob_in * fabs(capped),
    };
}

static void update(void *instance, long period_ns)
{
    (void)period_ns;
    struct share *share = instance;
    pins_read(&share->input_bank, &share->in);
    combine(share);
    pins_write(&share->output_bank, &share->out);
}

static int export_instance(void *instance, const char *name, int id)
{
    struct share *share = instance;
    int status = pins_export(&share->input_bank, &input_table, id, HAL_IN, name, &share->in);
    if (status < 0)
        return status;
    return pins_export(&share->output_bank, &output_table, id, HAL_OUT, name, &share->out);
}

int rtapi_app_main(void)
{
    static const struct module module = {"cupcut_share", sizeof(struct share), export_instance,
                                         update};
    return module_load(&module, count, names);
}

void rtapi_app_exit(void)
{
    module_unload();
}
