// SPDX-License-Identifier: GPL-2.0-or-later
#include "instances.h"

#include <hal.h>
#include <rtapi.h>
#include <rtapi_errno.h>
#include <rtapi_string.h>
#include <sys/shm.h>

#include "segment.h"

// RTAPI has 64 segments for all of LinuxCNC, and refuses before this is reached.
enum { MAX_INSTANCES = 64 };

// Each module links its own copy of this file.
static int component_id = -1;
static int segment_ids[MAX_INSTANCES];
static int segment_keys[MAX_INSTANCES];
static int instance_count;

static int refuse(const struct module *module, int status, const char *why, const char *name)
{
    rtapi_print_msg(RTAPI_MSG_ERR, "%s: %s%s\n", module->name, why, name);
    return status;
}

// RTAPI removes a segment only if nothing else is attached to it at that moment. A command that was
// would leave it behind for good. Once marked, it goes with the last command, however that ends,
// and its key is free at once.
static void retire_segment(int key)
{
    int id = shmget(key, 0, 0);
    if (id >= 0)
        shmctl(id, IPC_RMID, NULL);
}

// One that a crash has left may be too small, and could then not be used again.
static void retire_stale_segment(int key)
{
    struct shmid_ds status;
    if (shmctl(shmget(key, 0, 0), IPC_STAT, &status) == 0 && status.shm_nattch == 0)
        retire_segment(key);
}

// HAL refuses the function if another module has an instance of this name. The segment is then
// that instance's, so this must come before anything is written to it.
static int claim_segment(const struct module *module, const char *name, int id, void **instance)
{
    if (rtapi_shmem_getptr(id, instance) < 0)
        return refuse(module, -ENOMEM, "no shared memory for ", name);
    int status = hal_export_funct(name, module->update, *instance, 1, 0, component_id);
    return status < 0 ? refuse(module, status, "name too long or taken, or HAL is full: ", name)
                      : 0;
}

static int add_instance(const struct module *module, const char *name)
{
    int key = segment_key(name);
    for (int i = 0; i < instance_count; i++)
        if (segment_keys[i] == key)
            return refuse(module, -EINVAL, "give each instance a name of its own: ", name);
    if (instance_count == MAX_INSTANCES)
        return refuse(module, -ENOMEM, "too many instances at ", name);

    retire_stale_segment(key);
    int id = rtapi_shmem_new(key, component_id, module->instance_size);
    if (id < 0)
        return refuse(module, id, "no shared memory, or the name is taken: ", name);
    void *instance = NULL;
    int status = claim_segment(module, name, id, &instance);
    if (status < 0) {
        rtapi_shmem_delete(id, component_id);
        return status;
    }
    segment_keys[instance_count] = key;
    segment_ids[instance_count++] = id;
    // A command may have kept a crashed one alive. Writing it also faults its pages in ahead of
    // time.
    memset(instance, 0, module->instance_size);
    status = module->export_instance(instance, name, component_id);
    return status < 0 ? refuse(module, status, "name too long, or HAL is full: ", name) : 0;
}

static int add_named(const struct module *module, const char *names)
{
    for (;; names++) {
        char name[HAL_NAME_LEN + 1] = "";
        size_t length = strcspn(names, ",");
        if (length == 0 || length >= sizeof name)
            return refuse(module, -EINVAL, "an empty or overlong name in names=", names);
        memcpy(name, names, length);
        int status = add_instance(module, name);
        names += length;
        if (status < 0 || !*names)
            return status;
    }
}

static int add_numbered(const struct module *module, int count)
{
    int status = 0;
    for (int i = 0; i < count && status == 0; i++) {
        char name[HAL_NAME_LEN + 1];
        rtapi_snprintf(name, sizeof name, "%s.%d", module->name, i);
        status = add_instance(module, name);
    }
    return status;
}

int module_load(const struct module *module, int count, const char *names)
{
    int named = names && *names;
    if (count < 0 || (count && named))
        return refuse(module, -EINVAL, "give a positive count= or names=, not both", "");
    component_id = hal_init(module->name);
    if (component_id < 0)
        return component_id;
    int status = named ? add_named(module, names) : add_numbered(module, count ? count : 1);
    if (status == 0)
        status = hal_ready(component_id);
    if (status < 0)
        module_unload();
    return status;
}

void module_unload(void)
{
    // HAL first: it takes the functions out of their threads before their memory goes.
    hal_exit(component_id);
    while (instance_count > 0) {
        rtapi_shmem_delete(segment_ids[--instance_count], component_id);
        retire_segment(segment_keys[instance_count]);
    }
}
