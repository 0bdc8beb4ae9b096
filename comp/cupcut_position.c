// SPDX-License-Identifier: GPL-2.0-or-later
// cupcut_position: an axis's position with its external offset, which axis.L.pos-cmd leaves out.
//
// sum2 will not do: a machine that has loaded it already cannot load one more.
#include <rtapi.h>
#include <rtapi_app.h>

#include "hal_pins.h"
#include "instances.h"

MODULE_DESCRIPTION("Adds an axis's external offset to its commanded position");
MODULE_LICENSE("GPL");

static int count;
RTAPI_MP_INT(count, "number of instances");
static char *names;
RTAPI_MP_STRING(names, "names of the instances, separated by commas");

// clang-format off
#define POSITION_INPUTS(ROW) \
    ROW(FLOAT, pos_cmd, "pos-cmd", "machine units", 0, "from axis.L.pos-cmd") \
    ROW(FLOAT, eoffset, "eoffset", "machine units", 0, "from axis.L.eoffset")

#define POSITION_OUTPUTS(ROW) \
    ROW(FLOAT, out, "out", "machine units", 0, "their sum")
// clang-format on

struct position_inputs {
    POSITION_INPUTS(PIN_FIELD)
};

struct position_outputs {
    POSITION_OUTPUTS(PIN_FIELD)
};

#define INPUT_ROW(...) PIN_ROW(position_inputs, __VA_ARGS__)
#define OUTPUT_ROW(...) PIN_ROW(position_outputs, __VA_ARGS__)
static const struct pin_row input_rows[] = {POSITION_INPUTS(INPUT_ROW)};
static const struct pin_row output_rows[] = {POSITION_OUTPUTS(OUTPUT_ROW)};
static const struct pin_table input_table = PIN_TABLE(input_rows);
static const struct pin_table output_table = PIN_TABLE(output_rows);

struct position {
    struct pin_bank input_bank, output_bank;
    struct position_inputs in;
    struct position_outputs out;
};

static void update(void *instance, long period_ns)
{
    (void)period_ns;
    struct position *self = instance;
    pins_read(&self->input_bank, &self->in);
    self->out.out = self->in.pos_cmd + self->in.eoffset;
    pins_write(&self->output_bank, &self->out);
}

static int export_instance(void *instance, const char *name, int id)
{
    struct position *self = instance;
    int status = pins_export(&self->input_bank, &input_table, id, HAL_IN, name, &self->in);
    if (status < 0)
        return status;
    return pins_export(&self->output_bank, &output_table, id, HAL_OUT, name, &self->out);
}

int rtapi_app_main(void)
{
    static const struct module module = {"cupcut_position", sizeof(struct position),
                                         export_instance, update};
    return module_load(&module, count, names);
}

void rtapi_app_exit(void)
{
    module_unload();
}
