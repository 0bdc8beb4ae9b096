// SPDX-License-Identifier: GPL-2.0-or-later
#include "rig/lathe.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "blank/rows.h"
#include "model/base/units.h"
#include "rig/known_path.h"

struct lathe *lathe_new(void)
{
    struct lathe *lathe = calloc(1, sizeof *lathe);
    assert(lathe);
    pin_table_initialise(&input_pins, &lathe->in);
    pin_table_initialise(&output_pins, &lathe->out);
    lathe->in.enable = true;
    lathe->handover.word = handover_word(0, 1);
    return lathe;
}

static void list_tools(struct setup *setup, const struct rig_job *job)
{
    for (const struct rig_tool *t = job->tools; t < job->tools + job->tool_count; t++) {
        if (t->governed)
            setup->tools[setup->tool_count++] = (struct setup_tool){t->number, t->stated};
        else if (t->stated.tool_width > 0 || t->stated.drill_diameter > 0)
            setup->shapes[setup->shape_count++] =
                (struct setup_shape){t->number, t->stated.tool_width, t->stated.drill_diameter};
    }
}

void lathe_load(struct lathe *lathe, const struct tool_settings *settings, size_t bytes)
{
    struct setup setup = {.serial = ++lathe->serial,
                          .mm_per_unit = lathe->job->lathe.mm_per_unit,
                          .all_tools = lathe->job->tool_count == 0,
                          .others = *settings};
    list_tools(&setup, lathe->job);
    struct setup *slot = &lathe->setups[handover_back(lathe->handover.word)];
    memcpy(slot, &setup, bytes < sizeof setup ? bytes : sizeof setup);
    if (bytes == WHOLE_LOAD)
        handover_offer(&lathe->handover);
}

const struct setup *lathe_setup(const struct lathe *lathe)
{
    return &lathe->setups[handover_front(lathe->handover.word)];
}

static void take_setup(struct lathe *lathe)
{
    uint32_t word = lathe->handover.word;
    if (word & HANDOVER_FRESH)
        handover_take(&lathe->handover, word);
}

// Each cell has the smallest bore within half a pitch of it.
static void state_bore(struct blank *blank, const struct outline *outline)
{
    for (int cell = 0; cell < blank->cell_count; cell++) {
        double start = 0, bore = INFINITY;
        for (int i = 0; i < outline->count; i++) {
            double end = start + outline->sections[i].length;
            if (start <= (cell + 0.5) * BLANK_PITCH && end >= (cell - 0.5) * BLANK_PITCH)
                bore = lesser(outline->sections[i].bore, bore);
            start = end;
        }
        blank->bore[cell] =
            (float)(isinf(bore) ? outline->sections[outline->count - 1].bore : bore) / 2;
    }
}

// A plain cylinder goes in by the pins, and anything else by rows.
static void state_blank(struct lathe *lathe, const struct outline *outline, double unit)
{
    const struct plant_section *first = outline->sections;
    if (outline->count == 1 && first->diameter == first->end_diameter) {
        lathe->in.stock_diameter = first->diameter / unit;
        lathe->in.stock_face = outline->face / unit;
        lathe->in.stock_length = first->length / unit;
        lathe->in.stock_bore = first->bore / unit;
        lathe->in.stock_new = true;
        return;
    }
    double z[2 * MAX_SECTIONS], diameter[2 * MAX_SECTIONS];
    size_t rows = 0;
    for (int i = 0; i < outline->count; i++, rows += 2) {
        z[rows] = rows ? z[rows - 1] : outline->face;
        z[rows + 1] = z[rows] - first[i].length;
        diameter[rows] = first[i].diameter;
        diameter[rows + 1] = first[i].end_diameter;
    }
    if (!blank_from_rows(z, diameter, rows, &lathe->blank))
        abort();
    state_bore(&lathe->blank, outline);
    lathe->blank.serial = ++lathe->serial;
}

static enum plant_scheme plant_kind(const struct tool_settings *truth)
{
    static const enum plant_scheme kinds[SCHEME_COUNT] = {[SCHEME_SPHERE] = PLANT_SPHERE,
                                                          [SCHEME_FACING] = PLANT_FACING,
                                                          [SCHEME_BORING] = PLANT_BORING,
                                                          [SCHEME_INSERT] = PLANT_INSERT};
    if (truth->drill_diameter > 0)
        return PLANT_DRILL;
    return truth->tool_width > 0 ? PLANT_BLADE : kinds[truth->scheme];
}

static void set_cutter(struct plant_inputs *in, const struct rig_tool *tool)
{
    const struct tool_settings *truth = &tool->truth;
    struct table_row shape = tool->rear ? table_row_mirrored(tool->shape) : tool->shape;
    in->tool_number = tool->number;
    in->scheme = plant_kind(truth);
    in->nose_diameter = shape.diameter;
    in->front_angle = shape.front_angle;
    in->back_angle = shape.back_angle;
    in->orientation = shape.orientation;
    in->width = truth->tool_width;
    in->drill_diameter = truth->drill_diameter;
    in->driven = truth->cutter_drive == CUTTER_DRIVE_DRIVEN;
    in->cutter_rpm_cmd = tool->cutter_rpm;
    in->cutter_diameter = truth->cutter_diameter;
    in->rake = truth->rake;
    in->inclination = truth->inclination;
    in->sphere_diameter = truth->sphere_diameter;
    in->axis_angle = truth->axis_angle;
    in->edge_at_holder = truth->edge_offset == EDGE_OFFSET_HOLDER;
    in->band_outer_diameter = truth->band_outer_diameter;
    in->band_inner_diameter = truth->band_inner_diameter;
    in->kc = truth->kc;
    in->mc = truth->mc;
    in->speed_exponent = truth->speed_exponent;
    in->thrust_ratio = truth->thrust_ratio;
    in->flank_load = truth->flank_load;
    in->flank_friction = truth->flank_friction;
}

static void set_sensors(struct plant_inputs *in, const struct tool_settings *truth)
{
    in->spindle_counts = truth->spindle_counts;
    in->cutter_counts = truth->cutter_counts;
    in->load_is_torque = truth->load_type == LOAD_TYPE_TORQUE;
    in->load_scale = truth->load_scale;
    in->load_lag = truth->load_lag;
    in->load_interval = truth->load_interval;
    in->spindle_drag = truth->load_idle;
}

static void mount_blank(struct plant_inputs *in, const struct outline *outline)
{
    assert(outline->count <= PLANT_SECTIONS);
    double unit = in->mm_per_unit;
    in->stock_face = outline->face / unit;
    in->stock_new = true;
    for (int i = 0; i < outline->count; i++) {
        const struct plant_section *section = &outline->sections[i];
        in->sections[i] =
            (struct plant_section){section->length / unit, section->diameter / unit,
                                   section->end_diameter / unit, section->bore / unit};
    }
}

// What `cupcut watch` would say.
static void report_row(struct inputs *in, const struct rig_job *job, const struct rig_tool *tool)
{
    struct table_row row = job->watched ? tool->row : (struct table_row){0};
    if (tool->rear)
        row = table_row_mirrored(row);
    in->watch_alive = in->tool_listed = in->program_running = job->watched;
    in->feed_hold_on = in->feed_inhibit_on = job->watched;
    in->adaptive_feed_on = job->watched && !job->no_m52;
    in->table_x_offset = job->watched ? in->x_tool_offset : 0;
    in->table_z_offset = job->watched ? in->z_tool_offset : 0;
    in->tool_diameter = row.diameter / job->lathe.mm_per_unit;
    in->tool_front_angle = row.front_angle;
    in->tool_back_angle = row.back_angle;
    in->tool_orientation = row.orientation;
}

static void take_tool(struct lathe *lathe)
{
    const struct rig_job *job = lathe->job;
    const struct rig_tool *tool = &lathe->tool;
    struct inputs *in = &lathe->in;
    double unit = job->lathe.mm_per_unit;
    lathe->tool = job_tool(job, lathe->motion.tool);
    in->tool_number = tool->number;
    in->x_tool_offset = job->lathe.x_tool_offset + tool->offset.x / unit;
    in->z_tool_offset = job->lathe.z_tool_offset + tool->offset.z / unit;
    in->cutter_rpm_cmd = tool->cutter_rpm;
    report_row(in, job, tool);
    lathe->plant_in.x_tool_offset =
        in->x_tool_offset + job->missed_offset.x / unit * (tool->rear ? -1 : 1);
    lathe->plant_in.z_tool_offset = in->z_tool_offset + job->missed_offset.z / unit;
    set_cutter(&lathe->plant_in, tool);
}

void lathe_begin(struct lathe *lathe, const struct rig_job *job)
{
    double unit = job->lathe.mm_per_unit;
    lathe->job = job;
    lathe->periods = 0;
    lathe->spindle_on = true;
    motion_start(&lathe->motion, job);

    lathe->plant_in = job->lathe;
    lathe->plant_out.at_speed = false;
    take_tool(lathe);
    set_sensors(&lathe->plant_in, &job->truth);
    mount_blank(&lathe->plant_in, &job->blank);

    lathe->in.x_center = job->lathe.x_center;
    lathe->in.reset = true;
    lathe_load(lathe, &job->stated, WHOLE_LOAD);
    state_blank(lathe, &job->stated_blank, unit);
    known_path_begin(&lathe->path, job);
}

// An axis that hunts by a step either way, at about 40 Hz.
static double on_scale(const struct lathe *lathe, double place)
{
    double step = lathe->job->scale_step;
    return step > 0 ? step * round(place / step + sin(0.25 * (double)lathe->periods)) : place;
}

static void step_motion(struct lathe *lathe)
{
    const struct rig_job *job = lathe->job;
    struct motion *motion = &lathe->motion;
    double ripple = job->speed_ripple * sin(TURN * lathe->plant.spindle_turns);
    double spindle_seen = fabs(lathe->plant_out.spindle_rps) * (1 + ripple);
    int tool = motion->tool;
    motion_step(motion, &(struct motion_inputs){.adaptive_feed = lathe->out.feed_override,
                                                .hold = lathe->out.hold,
                                                .spindle = spindle_seen,
                                                .at_speed = lathe->plant_out.at_speed,
                                                .index_found = lathe->plant_out.index_found});
    if (motion->tool != tool)
        take_tool(lathe);
    double unit = job->lathe.mm_per_unit;
    double x = lathe->tool.rear ? -motion->place.x : motion->place.x;
    lathe->in.x_pos = on_scale(lathe, x) / unit + job->lathe.x_center + lathe->in.x_tool_offset;
    lathe->in.z_pos = on_scale(lathe, motion->place.z) / unit + lathe->in.z_tool_offset;
    lathe->in.motion_type = motion->type;
    lathe->in.distance_to_go =
        motion_done(motion) ? 0 : (job->blocks[motion->block].length - motion->along) / unit;
    lathe->in.operator_override = motion->knob;
    lathe->plant_in.x_pos = x / unit + job->lathe.x_center + lathe->in.x_tool_offset;
    lathe->plant_in.z_pos = motion->place.z / unit + lathe->in.z_tool_offset;
    lathe->plant_in.handshakes.index_enable = motion->index_enable;
    double spindle = lathe->spindle_on ? motion_spindle(motion) : 0;
    lathe->plant_in.spindle_cmd = job->reversed ? -spindle : spindle;
}

static long now_ns(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1000000000L + now.tv_nsec;
}

void lathe_step(struct lathe *lathe)
{
    step_motion(lathe);
    plant_step(&lathe->plant, &lathe->plant_in, PERIOD, &lathe->plant_out);
    lathe->in.spindle_revs = lathe->plant_out.spindle_revs;
    lathe->in.index_enable = lathe->motion.index_enable;
    lathe->in.cutter_revs = lathe->plant_out.cutter_revs;
    lathe->in.load_in = lathe->plant_out.load_out;

    take_setup(lathe);
    known_path_step(&lathe->path, &lathe->state.run.follower, lathe->periods);
    struct config config = {lathe_setup(lathe), &lathe->blank, PERIOD, &lathe->path};
    long started = lathe->timed ? now_ns() : 0;
    model_step(&lathe->state, &config, &lathe->in, &lathe->out);
    lathe->step_ns = lathe->timed ? now_ns() - started : 0;

    lathe->in.stock_new = lathe->in.reset = lathe->plant_in.stock_new = false;
    lathe->periods++;
}
