// SPDX-License-Identifier: GPL-2.0-or-later
// The sim_cupcut module: pins around the plant in plant/. See sim_cupcut(9).
#include <rtapi.h>
#include <rtapi_app.h>

#include "hal_pins.h"
#include "instances.h"
#include "model/base/units.h"
#include "plant/plant.h"

MODULE_DESCRIPTION("A simulated lathe with rotary cups and ordinary tools")
MODULE_LICENSE("GPL")

static int count;
static char *names;
RTAPI_MP_INT(count, "number of instances")
RTAPI_MP_STRING(names, "names of instances, separated by commas")

struct instance {
    struct plant plant; // first, where a test finds it in the shared memory
    struct pin_bank inputs, sections[PLANT_SECTIONS], tools[PLANT_TOOLS], handshakes, outputs;
    struct plant_inputs in;
    struct plant_outputs out;
};

// A value that is not a usable number counts as an unwired pin.
static void read_usable(const struct pin_bank *bank, void *record)
{
    pins_read(bank, record);
    for (int i = 0; i < bank->table->count; i++) {
        const struct pin_row *row = &bank->table->rows[i];
        if (!usable(pin_get(row, record)))
            pin_set(row, record, row->initial);
    }
}

static void update(void *argument, long period_ns)
{
    struct instance *self = argument;
    read_usable(&self->inputs, &self->in);
    for (int i = 0; i < PLANT_SECTIONS; i++)
        read_usable(&self->sections[i], &self->in.sections[i]);
    for (int i = 0; i < PLANT_TOOLS; i++)
        read_usable(&self->tools[i], &self->in.tools[i]);
    pins_read(&self->handshakes, &self->in.handshakes);

    plant_step(&self->plant, &self->in, (double)period_ns * 1e-9, &self->out);

    pins_write(&self->outputs, &self->out);
    // Only to answer: a write at any other time could undo a request from another thread.
    if (self->out.index_found) {
        self->in.handshakes.index_enable = false;
        pins_write(&self->handshakes, &self->in.handshakes);
    }
}

static int export_instance(void *argument, const char *name, int id)
{
    struct instance *self = argument;
    int status = pins_export(&self->inputs, &plant_input_pins, id, HAL_IN, name, &self->in);
    for (int i = 0; i < PLANT_SECTIONS && status == 0; i++) {
        char section[2 * HAL_NAME_LEN];
        rtapi_snprintf(section, sizeof section, "%s.section.%d", name, i);
        status = pins_export(&self->sections[i], &plant_section_pins, id, HAL_IN, section,
                             &self->in.sections[i]);
    }
    for (int i = 0; i < PLANT_TOOLS && status == 0; i++) {
        char tool[2 * HAL_NAME_LEN];
        rtapi_snprintf(tool, sizeof tool, "%s.tool.%d", name, i);
        status =
            pins_export(&self->tools[i], &plant_tool_pins, id, HAL_IN, tool, &self->in.tools[i]);
    }
    if (status == 0)
        status = pins_export(&self->handshakes, &plant_handshake_pins, id, HAL_IO, name,
                             &self->in.handshakes);
    if (status == 0)
        status = pins_export(&self->outputs, &plant_output_pins, id, HAL_OUT, name, &self->out);
    return status;
}

static const struct module module = {"sim_cupcut", sizeof(struct instance), export_instance,
                                     update};

int rtapi_app_main(void)
{
    return module_load(&module, count, names);
}

void rtapi_app_exit(void)
{
    module_unload();
}
