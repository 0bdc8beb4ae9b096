// SPDX-License-Identifier: GPL-2.0-or-later
// What every module here does alike: `count=` and `names=`, and a block of memory per instance.
#ifndef CUPCUT_INSTANCES_H
#define CUPCUT_INSTANCES_H

#include <stddef.h>

struct module {
    const char *name;
    // Bytes per instance. They come zeroed from RTAPI's shared memory, not from HAL's small pool.
    size_t instance_size;
    // Makes the instance's pins. Returns 0 or -errno.
    int (*export_instance)(void *instance, const char *name, int component_id);
    // The HAL function, named like the instance.
    void (*update)(void *instance, long period_ns);
};

// For rtapi_app_main. `names` is a list separated by commas, or NULL. Returns 0 or -errno.
int module_load(const struct module *module, int count, const char *names);
// For rtapi_app_exit.
void module_unload(void);

#endif
