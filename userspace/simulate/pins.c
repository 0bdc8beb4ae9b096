// SPDX-License-Identifier: GPL-2.0-or-later
#include "simulate/pins.h"

#include "simulate/verdicts.h"

#define WATCH_INTERVAL 0.011 // s from one look of the watcher to the next

void pins_begin(struct run *run)
{
    const struct simulated_job *job = run->job;
    struct inputs *in = &run->frame.in;
    pin_table_initialise(&input_pins, in);
    pin_table_initialise(&output_pins, &run->frame.out);
    run->frame.period = job->period;
    run->path.reading = 1;
    pieces_read_window(fileno(job->pieces.file), 0, &run->path);
    in->enable = in->stock_by_call = true;
    in->watch_needed = in->watch_alive = in->program_running = true;
    in->find_center = !job->has_x_center;
    in->x_center = job->x_center;
    in->roll_datum = job->roll_datum;
    for (int i = 0; i < OVERRIDE_DELAY; i++)
        run->overrides[i] = 1;
}

static void take_row(struct inputs *in, const struct watch_tool *row, double mm)
{
    in->tool_listed = row->number >= 0;
    in->tool_diameter = row->diameter / mm;
    in->tool_front_angle = row->front_angle;
    in->tool_back_angle = row->back_angle;
    in->tool_orientation = row->orientation;
    in->table_x_offset = row->x_offset / mm;
    in->table_z_offset = row->z_offset / mm;
}

void pins_take_step(struct run *run)
{
    const struct modes *modes = &run->step->modes;
    struct inputs *in = &run->frame.in;
    double mm = run->job->setup.mm_per_unit;
    take_row(in, &run->row, mm);
    in->tool_number = modes->tool;
    in->x_tool_offset = run->verdicts.g43_given ? in->table_x_offset : modes->tool_offset.x / mm;
    in->z_tool_offset = run->verdicts.g43_given ? in->table_z_offset : modes->tool_offset.z / mm;
    in->adaptive_feed_on = modes->adaptive_feed || run->verdicts.m52_given;
    in->feed_hold_on = modes->feed_hold;
    in->feed_inhibit_on = modes->feed_inhibit;
    in->work_system = modes->work_system;
    in->work_x_offset = work_offset(modes).x / mm;
    in->work_z_offset = work_offset(modes).z / mm;
    in->g92_x_offset = modes->g92.x / mm;
    in->g92_z_offset = modes->g92.z / mm;
}

void pins_step(struct run *run, int motion_type, double to_go)
{
    const struct simulated_job *job = run->job;
    struct inputs *in = &run->frame.in;
    double per_mm = 1 / job->setup.mm_per_unit;
    double counts = greater(run->state.job.cutter.settings.spindle_counts, 1);
    struct xz offset = run->step->modes.tool_offset;
    in->x_pos = (run->place.x - offset.x) * per_mm + in->x_tool_offset;
    in->z_pos = (run->place.z - offset.z) * per_mm + in->z_tool_offset;
    in->spindle_revs = floor(run->turns * counts) / counts;
    in->motion_type = motion_type;
    in->distance_to_go = to_go * per_mm;
    in->watch_age = in->watch_age * job->period < WATCH_INTERVAL ? in->watch_age + 1 : 1;

    struct config config = {&job->setup, &job->shaped, job->period, &run->path};
    pieces_slide_window(fileno(job->pieces.file), &run->state.run.follower, &run->path);
    model_step(&run->state, &config, in, &run->frame.out);
    in->load_in = simulated_meter_step(&run->meter, &run->state.job.cutter.settings,
                                       &run->frame.out, job->period);
    verdicts_step(run);
    run->overrides[run->periods++ % OVERRIDE_DELAY] = run->frame.out.feed_override;
    tally_step(run->tally, &run->frame, &run->state, run->step->line);
    if (run->sketch)
        sketch_step(run->sketch, &run->frame, run->speed / greater(run->spindle, 1e-9),
                    run->step->line);
}

static void pulse_stock_pins(struct run *run, struct cylinder values)
{
    struct inputs *in = &run->frame.in;
    double mm = run->job->setup.mm_per_unit;
    in->stock_diameter = values.diameter / mm;
    in->stock_face = values.face_z / mm;
    in->stock_length = values.length == STATES_OFFSETS ? STATES_OFFSETS : values.length / mm;
    in->stock_bore = values.bore / mm;
    for (int level = 1; level >= 0; level--) {
        in->stock_new = level;
        pins_step(run, MOTION_NONE, 0);
    }
}

void pins_state_blank(struct run *run, const struct step_blank *blank, bool gives_offsets)
{
    const struct simulated_job *job = run->job;
    struct xz work = work_offset(&run->step->modes);
    bool finds_axis = finds_center(&run->frame.in) && gives_offsets;
    double x_zero = finds_axis ? 0 : work.x - job->x_center * job->setup.mm_per_unit;
    if (finds_axis)
        pulse_stock_pins(run, (struct cylinder){work.x, work.z, STATES_OFFSETS, 0});
    pulse_stock_pins(run, (struct cylinder){2 * fabs(blank->outside + x_zero), blank->face + work.z,
                                            blank->length,
                                            blank->bore != 0 ? 2 * fabs(blank->bore + x_zero) : 0});
}
