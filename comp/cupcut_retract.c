// SPDX-License-Identifier: GPL-2.0-or-later
// cupcut_retract: adds cupcut's retract to whatever external offset the machine gives an axis.
//
// Motion adds up changes of a count, and drops those that come while it is off or not homed. So
// this keeps the machine's own sum as motion would, and counts on until motion's request is the
// total. The machine's enable and clear then act on its own share alone.
#include <math.h>
#include <rtapi.h>
#include <rtapi_app.h>

#include "hal_pins.h"
#include "instances.h"

MODULE_DESCRIPTION("Shares the external offsets of X and Z between cupcut and other writers");
MODULE_LICENSE("GPL");

static int count;
RTAPI_MP_INT(count, "number of instances");
static char *names;
RTAPI_MP_STRING(names, "names of the instances, separated by commas");

#define COUNT_SIZE 1e-7 // machine units; far below any step of a motor, in mm or in inches
#define MOST_COUNTS 1e9 // in one period, so that the change fits motion's int
#define ARRIVED 1e-4    // machine units; motion's own planner stops within less

// clang-format off
#define RETRACT_INPUTS(ROW) \
    ROW(BIT, joined, "joined", "", 0, "all of the pins are connected") \
    ROW(BIT, machine_on, "machine-on", "", 0, "from motion.motion-enabled") \
    ROW(BIT, homed, "homed", "", 0, "from motion.is-all-homed")

#define RETRACT_OUTPUTS(ROW) \
    ROW(BIT, ready, "ready", "", 0, "for cupcut's retract-ready") \
    ROW(BIT, arrived, "arrived", "", 0, "for cupcut's retract-arrived")

// Each is "x.NAME" and "z.NAME".
#define AXIS_INPUTS(ROW) \
    ROW(FLOAT, retract, "retract", "machine units", 0, "from cupcut") \
    ROW(FLOAT, eoffset, "eoffset", "machine units", 0, "from axis.L.eoffset") \
    ROW(FLOAT, request, "request", "machine units", 0, "from axis.L.eoffset-request") \
    ROW(S32, counts_in, "counts-in", "", 0, "the machine's own eoffset-counts") \
    ROW(FLOAT, scale_in, "scale-in", "machine units", 0, "the machine's own eoffset-scale") \
    ROW(BIT, enable_in, "enable-in", "", 0, "the machine's own eoffset-enable") \
    ROW(BIT, clear_in, "clear-in", "", 0, "the machine's own eoffset-clear")

#define AXIS_OUTPUTS(ROW) \
    ROW(S32, counts_out, "counts-out", "", 0, "for axis.L.eoffset-counts") \
    ROW(FLOAT, scale_out, "scale-out", "machine units", COUNT_SIZE, "for axis.L.eoffset-scale") \
    ROW(BIT, enable_out, "enable-out", "", 0, "for axis.L.eoffset-enable") \
    ROW(BIT, clear_out, "clear-out", "", 0, "for axis.L.eoffset-clear")
// clang-format on

struct retract_inputs {
    RETRACT_INPUTS(PIN_FIELD)
};

struct retract_outputs {
    RETRACT_OUTPUTS(PIN_FIELD)
};

struct axis_inputs {
    AXIS_INPUTS(PIN_FIELD)
};

struct axis_outputs {
    AXIS_OUTPUTS(PIN_FIELD)
};

#define INPUT_ROW(...) PIN_ROW(retract_inputs, __VA_ARGS__)
#define OUTPUT_ROW(...) PIN_ROW(retract_outputs, __VA_ARGS__)
#define AXIS_INPUT_ROW(...) PIN_ROW(axis_inputs, __VA_ARGS__)
#define AXIS_OUTPUT_ROW(...) PIN_ROW(axis_outputs, __VA_ARGS__)
static const struct pin_row input_rows[] = {RETRACT_INPUTS(INPUT_ROW)};
static const struct pin_row output_rows[] = {RETRACT_OUTPUTS(OUTPUT_ROW)};
static const struct pin_row axis_input_rows[] = {AXIS_INPUTS(AXIS_INPUT_ROW)};
static const struct pin_row axis_output_rows[] = {AXIS_OUTPUTS(AXIS_OUTPUT_ROW)};
static const struct pin_table input_table = PIN_TABLE(input_rows);
static const struct pin_table output_table = PIN_TABLE(output_rows);
static const struct pin_table axis_input_table = PIN_TABLE(axis_input_rows);
static const struct pin_table axis_output_table = PIN_TABLE(axis_output_rows);

struct axis {
    struct pin_bank input_bank, output_bank;
    struct axis_inputs in;
    struct axis_outputs out;
    int32_t their_counts; // in the period before
    bool their_enable;    // likewise
    double theirs, ours;  // machine units of offset
    double way;           // the sign of the last change of ours, until the axis has followed it
};

enum { AXES = 2 };

struct retract {
    struct pin_bank input_bank, output_bank;
    struct retract_inputs in;
    struct retract_outputs out;
    struct axis axes[AXES];
};

static void follow_theirs(struct axis *axis, bool counting)
{
    const struct axis_inputs *in = &axis->in;
    double change =
        (int32_t)((uint32_t)in->counts_in - (uint32_t)axis->their_counts) * in->scale_in;
    // Disabled, an offset stops where it is. While ours is under way, that place is not known.
    if (!in->enable_in && axis->their_enable && axis->way == 0)
        axis->theirs = in->eoffset - axis->ours;
    if (in->enable_in && in->clear_in)
        axis->theirs = 0;
    else if (in->enable_in && counting && isfinite(change))
        axis->theirs += change;
}

static void follow_ours(struct axis *axis)
{
    const struct axis_inputs *in = &axis->in;
    if (isfinite(in->retract) && in->retract != axis->ours) {
        axis->way = in->retract > axis->ours ? 1 : -1;
        axis->ours = in->retract;
    } else if ((axis->theirs + axis->ours - in->eoffset) * axis->way < ARRIVED) {
        axis->way = 0;
    }
}

static void step_axis(struct axis *axis, const struct retract_inputs *machine)
{
    const struct axis_inputs *in = &axis->in;
    if (machine->joined && machine->machine_on) {
        follow_theirs(axis, machine->homed);
        follow_ours(axis);
        double counts = round((axis->theirs + axis->ours - in->request) / COUNT_SIZE);
        if (machine->homed && isfinite(counts))
            axis->out.counts_out =
                (int32_t)((uint32_t)axis->out.counts_out +
                          (uint32_t)(int32_t)fmin(fmax(counts, -MOST_COUNTS), MOST_COUNTS));
    } else {
        // Motion starts from 0 when it is switched on; an offset from before the joining stays.
        axis->theirs = machine->machine_on ? in->eoffset : 0;
        axis->ours = axis->way = 0;
    }
    axis->their_counts = in->counts_in;
    axis->their_enable = in->enable_in;
    axis->out.enable_out = machine->joined;
}

static void update(void *instance, long period_ns)
{
    (void)period_ns;
    struct retract *self = instance;
    PINS_READ(RETRACT_INPUTS, &self->input_bank, &self->in);
    self->out.ready = self->out.arrived = self->in.joined && self->in.machine_on;
    for (struct axis *axis = self->axes; axis < self->axes + AXES; axis++) {
        PINS_READ(AXIS_INPUTS, &axis->input_bank, &axis->in);
        step_axis(axis, &self->in);
        PINS_WRITE(AXIS_OUTPUTS, &axis->output_bank, &axis->out);
        self->out.arrived &= axis->way == 0;
    }
    PINS_WRITE(RETRACT_OUTPUTS, &self->output_bank, &self->out);
}

static int export_axis(struct axis *axis, const char *name, char letter, int id)
{
    char prefix[HAL_NAME_LEN + 1];
    rtapi_snprintf(prefix, sizeof prefix, "%s.%c", name, letter);
    int status = pins_export(&axis->input_bank, &axis_input_table, id, HAL_IN, prefix, &axis->in);
    if (status < 0)
        return status;
    return pins_export(&axis->output_bank, &axis_output_table, id, HAL_OUT, prefix, &axis->out);
}

static int export_instance(void *instance, const char *name, int id)
{
    struct retract *self = instance;
    int status = pins_export(&self->input_bank, &input_table, id, HAL_IN, name, &self->in);
    if (status == 0)
        status = pins_export(&self->output_bank, &output_table, id, HAL_OUT, name, &self->out);
    for (int i = 0; i < AXES && status == 0; i++)
        status = export_axis(&self->axes[i], name, "xz"[i], id);
    return status;
}

int rtapi_app_main(void)
{
    static const struct module module = {"cupcut_retract", sizeof(struct retract), export_instance,
                                         update};
    return module_load(&module, count, names);
}

void rtapi_app_exit(void)
{
    module_unload();
}
