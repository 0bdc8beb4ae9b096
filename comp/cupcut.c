// SPDX-License-Identifier: GPL-2.0-or-later
// The cupcut module: pins and a mailbox around the model. See cupcut(9).
#include <rtapi.h>
#include <rtapi_app.h>
#include <unistd.h>

#include "counts_inputs.h"
#include "hal_pins.h"
#include "instances.h"
#include "shared_instance.h"
#include "watch_inputs.h"

MODULE_DESCRIPTION("Slip, force, work and feed override for rotary cup cutters");
MODULE_LICENSE("GPL");

static int count;
RTAPI_MP_INT(count, "number of instances");
static char *names;
RTAPI_MP_STRING(names, "names of instances, separated by commas");

struct instance {
    struct shared_instance shared;
    struct pin_bank input_bank, output_bank;
    struct config config;
    struct watch_reader watch;
    struct inputs in;
    struct outputs out;
    int32_t announced; // the fault that the operator has been told of
    int32_t noticed;   // and the notice
    struct instance *earlier;
};

static struct instance *latest;

static void collect_setup(struct instance *instance)
{
    struct mailbox *mailbox = &instance->shared.mailbox;
    uint32_t word = atomic_load(&mailbox->setup_handover.word);
    if ((word & HANDOVER_FRESH) && handover_take(&mailbox->setup_handover, word))
        instance->config.setup = &mailbox->setups[handover_middle(word)];
}

static void collect_path(struct instance *instance)
{
    struct mailbox *mailbox = &instance->shared.mailbox;
    uint32_t word = atomic_load(&mailbox->path_handover.word);
    if ((word & HANDOVER_FRESH) && handover_take(&mailbox->path_handover, word))
        instance->config.path = &mailbox->paths[handover_middle(word)];
}

static void collect_blank(struct instance *instance)
{
    struct mailbox *mailbox = &instance->shared.mailbox;
    uint32_t word = atomic_load(&mailbox->blank_handover.word);
    if (!(word & HANDOVER_FRESH))
        return;
    const struct blank *blank = &mailbox->blanks[handover_middle(word)];
    uint32_t serial = blank->serial;
    bool cutting = model_is_cutting(&instance->shared.state);
    if (!(cutting ? handover_decline : handover_take)(&mailbox->blank_handover, word))
        return;
    if (!cutting)
        instance->config.blank = blank;
    atomic_store(&mailbox->blank_answer, cutting ? BLANK_REFUSED_CUTTING : BLANK_TAKEN);
    atomic_store(&mailbox->answered_blank, serial);
}

// Once for each fault, and not while `enable` is off, when nothing stops. In a realtime thread
// RTAPI only queues the message; motion shows it to the operator.
static void announce_fault(struct instance *instance)
{
    int32_t fault = instance->out.fault_code;
    if (fault == instance->announced || (fault && !instance->shared.state.latch.in_charge))
        return;
    instance->announced = fault;
    if (fault)
        rtapi_print_msg(RTAPI_MSG_ERR, "%s: fault %d, %s: %s\n", instance->shared.mailbox.name,
                        fault, fault_text(fault)->reason, fault_text(fault)->remedy);
}

static void announce_notice(struct instance *instance)
{
    int32_t notice = instance->shared.state.latch.in_charge ? instance->out.notice : NOTICE_NONE;
    if (notice && notice != instance->noticed)
        rtapi_print_msg(RTAPI_MSG_ERR, "%s: %s\n", instance->shared.mailbox.name,
                        notice_text(notice));
    instance->noticed = notice;
}

static void update(void *memory, long period_ns)
{
    struct instance *instance = memory;
    struct mailbox *mailbox = &instance->shared.mailbox;
    instance->config.period = (double)period_ns / 1e9;
    struct shared_instance *shared = &instance->shared;
    uint32_t recording = atomic_load_explicit(&shared->tap_session, memory_order_acquire);
    if (recording)
        tap_before(&shared->tap, recording, &shared->state, &instance->config);
    collect_setup(instance);
    collect_blank(instance);
    collect_path(instance);

    PINS_READ(CUPCUT_INPUTS, &instance->input_bank, &instance->in);
    watch_inputs_update(&instance->watch, mailbox, instance->config.period, &instance->in);
    counts_inputs_update(mailbox, &instance->in);
    model_step(&instance->shared.state, &instance->config, &instance->in, &instance->out);
    PINS_WRITE(CUPCUT_OUTPUTS, &instance->output_bank, &instance->out);
    announce_fault(instance);
    announce_notice(instance);
    atomic_store_explicit(&mailbox->wants_abort, model_needs_abort(&instance->in, &instance->out),
                          memory_order_relaxed);
    if (recording)
        tap_after(&shared->tap, &instance->config, &instance->in, &instance->out);

    uint32_t periods = atomic_load_explicit(&mailbox->periods, memory_order_relaxed);
    atomic_store_explicit(&mailbox->periods, periods + 1, memory_order_release);
}

static void open_mailbox(struct mailbox *mailbox, const char *name)
{
    mailbox->version = MAILBOX_VERSION;
    mailbox->size = sizeof *mailbox;
    mailbox->host = getpid();
    rtapi_snprintf(mailbox->name, sizeof mailbox->name, "%s", name);
    atomic_store(&mailbox->setup_handover.word, handover_word(0, 1));
    atomic_store(&mailbox->blank_handover.word, handover_word(0, 1));
    atomic_store(&mailbox->watch_handover.word, handover_word(0, 1));
    atomic_store(&mailbox->path_handover.word, handover_word(0, 1));
    atomic_store(&mailbox->magic, MAILBOX_MAGIC);
}

static int export_instance(void *memory, const char *name, int id)
{
    struct instance *instance = memory;
    int status = pins_export(&instance->input_bank, &input_pins, id, HAL_IN, name, &instance->in);
    if (status == 0)
        status =
            pins_export(&instance->output_bank, &output_pins, id, HAL_OUT, name, &instance->out);
    pin_table_initialise(&watched_inputs, &instance->in);
    instance->shared.size = sizeof instance->shared;
    instance->shared.tap.model_tag = MODEL_TAG;
    instance->earlier = latest;
    latest = instance;
    if (status == 0)
        open_mailbox(&instance->shared.mailbox, name);
    return status;
}

int rtapi_app_main(void)
{
    static const struct module cupcut = {"cupcut", sizeof(struct instance), export_instance,
                                         update};
    return module_load(&cupcut, count, names);
}

void rtapi_app_exit(void)
{
    // A segment outlives the module while commands are attached. This tells them that it has gone.
    for (; latest; latest = latest->earlier)
        atomic_store(&latest->shared.mailbox.magic, 0);
    module_unload();
}
