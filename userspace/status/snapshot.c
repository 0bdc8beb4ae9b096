// SPDX-License-Identifier: GPL-2.0-or-later
#include "status/snapshot.h"

#include "cli/options.h"

#define IDLE_WAIT 0.5 // s without a period, after which the threads count as stopped
#define STEADY_SHARE 0.05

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

double snapshot_spindle_rpm(const struct snapshot *snapshot)
{
    return snapshot->out.spindle_rpm > 0 ? snapshot->out.spindle_rpm : snapshot->counted_rpm;
}

static void count_spindle(struct snapshot *snapshot, double period)
{
    const struct encoder *spindle = &snapshot->shared->state.spindle;
    double reading = spindle->reading;
    int64_t periods = spindle->now;
    double time = (double)(periods - snapshot->spindle_periods) * period;
    bool known = time > 0 && snapshot->spindle_periods > 0;
    snapshot->counted_rpm = known ? fabs(reading - snapshot->spindle_reading) / time / RPM : 0;
    snapshot->spindle_reading = reading;
    snapshot->spindle_periods = periods;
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

bool snapshot_take(struct snapshot *snapshot, const struct link *link)
{
    double rpm_before = snapshot_spindle_rpm(snapshot);
    snapshot->name = link->name;
    snapshot->shared = (const struct shared_instance *)link->mailbox;
    hal_view_free(&snapshot->hal);
    if (!is_same_release(link) || !hal_view_read(&snapshot->hal) ||
        !read_pins(snapshot, &input_pins, &snapshot->in) ||
        !read_pins(snapshot, &output_pins, &snapshot->out))
        return false;
    struct hal_thread thread = hal_view_thread(&snapshot->hal, link->name);
    snapshot->settings = snapshot->shared->state.job.cup.settings;
    snapshot->running = thread.name && link_is_running(link, IDLE_WAIT);
    count_spindle(snapshot, thread.period);
    snapshot->steady =
        fabs(snapshot_spindle_rpm(snapshot) - rpm_before) <= STEADY_SHARE * rpm_before;
    return true;
}

void snapshot_free(struct snapshot *snapshot)
{
    hal_view_free(&snapshot->hal);
}
