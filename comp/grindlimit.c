// SPDX-License-Identifier: GPL-2.0-or-later
// grindlimit: holds the work speed to what the wheel's grains can take. See grindlimit(9).
#include <rtapi.h>
#include <rtapi_app.h>

#include "grind/grind_step.h"
#include "hal_pins.h"
#include "instances.h"

MODULE_DESCRIPTION("Highest work speed in grinding toothed work");
MODULE_LICENSE("GPL");

static int count;
RTAPI_MP_INT(count, "number of instances");
static char *names;
RTAPI_MP_STRING(names, "names of the instances, separated by commas");

struct instance {
    struct pin_bank input_pins, output_pins;
    struct grind_inputs in;
    struct grind_outputs out;
};

static int export_instance(void *memory, const char *name, int component_id)
{
    struct instance *self = memory;
    int status =
        pins_export(&self->input_pins, &grind_input_pins, component_id, HAL_IN, name, &self->in);
    if (status < 0)
        return status;
    return pins_export(&self->output_pins, &grind_output_pins, component_id, HAL_OUT, name,
                       &self->out);
}

static void update(void *memory, long period_ns)
{
    (void)period_ns;
    struct instance *self = memory;
    pins_read(&self->input_pins, &self->in);
    grind_step(&self->in, &self->out);
    pins_write(&self->output_pins, &self->out);
}

int rtapi_app_main(void)
{
    static const struct module module = {"grindlimit", sizeof(struct instance), export_instance,
                                         update};
    return module_load(&module, count, names);
}

void rtapi_app_exit(void)
{
    module_unload();
}
