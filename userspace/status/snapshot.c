// SPDX-License-Identifier: GPL-2.0-or-later
#include "status/snapshot.h"

#include <stdio.h>

#include "cli/options.h"

// How far a settled speed may wander. A heavy spindle runs up slowly; a cup feels every chip.
#define SPINDLE_WANDER 0.02
#define CUTTER_WANDER 0.08
enum { MAX_SPINDLES = 8 };

static bool read_pins(const struct snapshot *snapshot, const struct pin_table *table, void *record)
{
    for (int i = 0; i < table->count; i++) {
        const char *name = table->rows[i].name;
        const struct hal_pin *pin = hal_view_pin(&snapshot->hal, snapshot->name, name);
        if (!pin) {
            cli_error("HAL has no pin %s.%s; is LinuxCNC shutting down?", snapshot->name, name);
            return false;
        }
        pin_set(&table->rows[i], record, pin->value);
    }
    return true;
}

static void count_spindle(struct snapshot *snapshot)
{
    const struct encoder *spindle = &snapshot->shared->state.spindle;
    double reading = spindle->reading;
    int64_t periods = spindle->now, before = snapshot->spindle_periods;
    double time = before > 0 ? (double)(periods - before) * snapshot->period : 0;
    snapshot->counted_rpm = time > 0 ? fabs(reading - snapshot->spindle_reading) / time / RPM : 0;
    snapshot->spindle_reading = reading;
    snapshot->spindle_periods = periods;
}

// A speed of NAN never settles.
static void settle(struct settling *settling, double speed, double wander, double time)
{
    if (fabs(speed - settling->speed) <= wander * settling->speed)
        settling->time += time;
    else
        *settling = (struct settling){speed, 0};
}

// What the running spindle that comes nearest to `rpm` is told to do, or 0 if none runs.
static double commanded_rpm(const struct hal_view *hal, double rpm)
{
    double nearest = 0;
    for (int number = 0; number < MAX_SPINDLES; number++) {
        char spindle[HAL_VIEW_NAME_SIZE];
        snprintf(spindle, sizeof spindle, "spindle.%d", number);
        const struct hal_pin *pin = hal_view_pin(hal, spindle, "speed-out");
        double speed = pin ? fabs(pin->value) : 0;
        if (speed > 0 && (nearest == 0 || fabs(speed - rpm) < fabs(nearest - rpm)))
            nearest = speed;
    }
    return nearest;
}

bool snapshot_has_cup(const struct snapshot *snapshot)
{
    return snapshot->out.active && snapshot->outline.count == 0;
}

// A free cup hardly rolls where it cuts with its side, and not at all in stock that has gone.
double snapshot_expected_rpm(const struct snapshot *snapshot)
{
    const struct outputs *out = &snapshot->out;
    const struct cut_sums *sums = &snapshot->shared->state.sums;
    if (!snapshot_has_cup(snapshot) || !out->engaged ||
        !(out->chip_thickness > snapshot->settings.min_chip))
        return 0;
    if (snapshot->settings.cutter_drive == CUTTER_DRIVE_DRIVEN)
        return fabs(snapshot->in.cutter_rpm_cmd);
    return sums->drives && sums->firm ? out->cutter_rpm_ideal : 0;
}

static void follow_speeds(struct snapshot *snapshot, double time)
{
    const struct outputs *out = &snapshot->out;
    count_spindle(snapshot);
    double rpm = out->spindle_rpm > 0 ? out->spindle_rpm : snapshot->counted_rpm;
    bool cutting = snapshot_expected_rpm(snapshot) > 0;
    settle(&snapshot->spindle, rpm, SPINDLE_WANDER, time);
    settle(&snapshot->command, commanded_rpm(&snapshot->hal, rpm), SPINDLE_WANDER, time);
    settle(&snapshot->cutter, cutting ? out->cutter_rpm : NAN, CUTTER_WANDER, time);
}

static bool is_same_release(const struct link *link)
{
    const struct shared_instance *shared = (const struct shared_instance *)link->mailbox;
    if (link->size >= sizeof *shared && shared->size == sizeof *shared)
        return true;
    cli_error("the module '%s' is from another build than this command; install both from one, and "
              "restart LinuxCNC",
              link->name);
    return false;
}

static void ask_watcher(struct snapshot *snapshot, const struct link *link, double period)
{
    static struct watch_block block; // too large for a stack
    link_copy_watch(link, &block);
    snapshot->work_x0 = block.status.g5x_index == 0 ? NAN : block.status.g5x_x + block.status.g92_x;
    uint32_t beat = link->mailbox->watch_beat;
    snapshot->watched = beat != 0 && (link->mailbox->periods - beat) * period < WATCH_LIFETIME;
    snapshot->in_mdi = block.status.mdi_running;
    snapshot->in_program = block.status.program_running;
    snapshot->report = snapshot->watched ? block.report : (struct program_report){0};
}

bool snapshot_take(struct snapshot *snapshot, struct link *link)
{
    snapshot->name = link->name;
    snapshot->shared = (const struct shared_instance *)link->mailbox;
    // Only the periods between two looks count. Those during one may have come after the pins were
    // read, and a speed would pass for settled that had not been seen again.
    uint32_t between = snapshot->hal.text ? link->mailbox->periods - snapshot->read_by : 0;
    hal_view_free(&snapshot->hal);
    if (!is_same_release(link) || !hal_view_read(&snapshot->hal) ||
        !read_pins(snapshot, &input_pins, &snapshot->in) ||
        !read_pins(snapshot, &output_pins, &snapshot->out))
        return false;
    snapshot->read_by = link->mailbox->periods;
    struct hal_thread thread = hal_view_thread(&snapshot->hal, link->name);
    ask_watcher(snapshot, link, thread.period);
    snapshot->settings = snapshot->shared->state.job.cutter.settings;
    snapshot->outline = snapshot->shared->state.job.cutter.outline;
    snapshot->tool = snapshot->shared->state.job.tool;
    snapshot->running = thread.name && link_await_periods(link, 1);
    snapshot->period = thread.period;
    follow_speeds(snapshot, between * thread.period);
    return true;
}

const struct part *snapshot_part(const struct snapshot *snapshot)
{
    static struct part part;
    const struct mailbox *mailbox = &snapshot->shared->mailbox;
    part_copy(&part, &snapshot->shared->state.stock,
              &mailbox->blanks[handover_front(mailbox->blank_handover.word)]);
    return &part;
}

void snapshot_free(struct snapshot *snapshot)
{
    hal_view_free(&snapshot->hal);
}
