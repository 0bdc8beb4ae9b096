// SPDX-License-Identifier: GPL-2.0-or-later
#include "rig/run.h"

#include "model/base/units.h"
#include "rig/mishap.h"
#include "rig/watch.h"

#define AFTERMATH 0.5  // s that a run goes on after a fault
#define STANDSTILL 2.0 // s that it goes on after a tripped spindle has stopped

#define COLUMN(...) PIN_ROW(result, __VA_ARGS__)
static const struct pin_row column_rows[] = {RESULT_COLUMNS(COLUMN)};
static const struct pin_table columns = PIN_TABLE(column_rows);

static void print_names(FILE *file, const char *prefix, const struct pin_table *table)
{
    for (int i = 0; i < table->count; i++)
        fprintf(file, ",%s%s", prefix, table->rows[i].name);
}

static void print_values(FILE *file, const struct pin_table *table, const void *record)
{
    for (int i = 0; i < table->count; i++)
        fprintf(file, ",%.7g", pin_get(&table->rows[i], record));
}

void print_result_header(void)
{
    printf("job");
    print_names(stdout, "", &columns);
    printf("\n");
}

static void dump_header(FILE *dump)
{
    fprintf(dump, "time,tool,block,x,z,speed,motion-type,knob,ideal-override,on-path");
    print_names(dump, "plant.", &plant_output_pins);
    print_names(dump, "", &output_pins);
    fprintf(dump, "\n");
}

static void dump_period(FILE *dump, const struct lathe *lathe, const struct bound *bound)
{
    const struct motion *motion = &lathe->motion;
    fprintf(dump, "%.3f,%d,%d,%.4f,%.4f,%.5g,%d,%g,%.5g,%u", (double)lathe->periods * PERIOD,
            lathe->tool.number, motion->block, motion->place.x, motion->place.z, motion->speed,
            motion->type, motion->knob, bound_override(bound, motion->travel),
            lathe->state.run.follower.on_path);
    print_values(dump, &plant_output_pins, &lathe->plant_out);
    print_values(dump, &output_pins, &lathe->out);
    fprintf(dump, "\n");
}

// Seconds that the run has left, which shrink once it is plain that it will not finish.
static double time_left(const struct lathe *lathe, double left)
{
    if (lathe->out.fault)
        return lesser(left - PERIOD, AFTERMATH);
    if (lathe->plant_in.spindle_trip && lathe->plant_out.spindle_rps == 0)
        return lesser(left - PERIOD, STANDSTILL);
    return left - PERIOD;
}

// The bound's lowest feed within braking distance and a turn, in place of all that the model says.
static void feed_ideally(struct lathe *lathe, const struct bound *bound)
{
    const struct motion *motion = &lathe->motion;
    double turn = 1 / greater(fabs(lathe->plant_out.spindle_rps), 1);
    double ahead = motion->speed * (turn + (ADAPTIVE_DELAY + 1) * PERIOD +
                                    motion->speed / lathe->job->truth.acceleration);
    lathe->out = (struct outputs){.feed_override = 1};
    for (int step = 0; motion_feeding(motion) && (step - 1) * BOUND_STEP <= ahead; step++)
        lathe->out.feed_override = lesser(bound_override(bound, motion->travel + step * BOUND_STEP),
                                          lathe->out.feed_override);
}

struct result run_job(struct lathe *lathe, const struct rig_job *job, FILE *dump)
{
    static struct watch watch;
    static struct mishap_watch mishap;
    watch_begin(&watch, job);
    mishap_begin(&mishap, job);
    lathe_begin(lathe, job);
    if (dump)
        dump_header(dump);
    double left = 60 + 20 * watch.bound.seconds;
    while (left > 0 && !motion_done(&lathe->motion)) {
        if (job->mishap)
            mishap_period(&mishap, lathe, &watch.result);
        lathe_step(lathe);
        if (job->ideal)
            feed_ideally(lathe, &watch.bound);
        watch_period(&watch, lathe);
        if (dump)
            dump_period(dump, lathe, &watch.bound);
        left = time_left(lathe, left);
    }
    watch_end(&watch, lathe);
    printf("%s", job->name);
    print_values(stdout, &columns, &watch.result);
    printf("\n");
    return watch.result;
}

void stop_lathe(struct lathe *lathe)
{
    lathe->motion.block = lathe->job->block_count;
    lathe->spindle_on = false;
    do
        lathe_step(lathe);
    while (lathe->plant_out.spindle_rps != 0 || lathe->plant_out.cutter_rpm != 0);
}
