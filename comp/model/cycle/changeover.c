// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/cycle/changeover.h"

#include "model/cycle/stock_update.h"

void changeover_forget_cut(struct state *state)
{
    state->point.found = false;
    state->sums.current = false;
    lookahead_renew(&state->lookahead);
}

// A tool outside TOOLS cuts the stock as an insert does. It keeps the settings of the tool before
// it, or of the first, since the encoders must go on being read.
static void take_cutter(struct job *job, const struct setup *setup, const struct tool_settings *own)
{
    struct tool_settings settings = own               ? *own
                                    : job->has_counts ? job->cutter.settings
                                                      : setup->tools[0].settings;
    if (!own)
        settings.scheme = SCHEME_INSERT;
    cutter_prepare(&job->cutter, &settings);
    job->stock_tolerance = settings.stock_tolerance;
    job->has_counts |= own || setup->tool_count > 0;
    if (settings.cutter_counts > 0)
        job->cup_counts = settings.cutter_counts;
    struct setup_shape shape = setup_find_shape(setup, job->tool);
    job->shape = (struct tool_description){.width = shape.tool_width,
                                           .drill_diameter = shape.drill_diameter,
                                           .is_insert = own != NULL};
}

static bool reads_alike(const struct tool_settings *a, const struct tool_settings *b)
{
    return a->kc == b->kc && a->load_scale == b->load_scale && a->load_type == b->load_type;
}

static void select_tool(struct state *state, const struct setup *setup, int32_t tool)
{
    struct job *job = &state->job;
    const struct tool_settings *settings = setup_find_tool(setup, tool);
    // The same setup loaded again in mid-cut must not forget how hard the stock is.
    if (job->setup_serial == 0 || tool != job->tool || !job->governed ||
        (settings && !reads_alike(settings, &job->cutter.settings))) {
        meter_forget(&state->meter);
        state->generating.resistance = 0;
    }
    if (tool != job->tool)
        state->stall_monitor = (struct stall_monitor){.entry = state->motion.distance};
    job->setup_serial = setup->serial;
    job->mm_per_unit = setup->mm_per_unit;
    job->tool = tool;
    job->governed = settings != NULL;
    take_cutter(job, setup, settings);
    state->generating.tracking = false;
    changeover_forget_cut(state);
}

static void begin_blank(struct state *state, const struct setup *setup)
{
    state->job.cylinder_waits = false;
    state->work = 0;
    state->rapid_guard.in_rapid = false;
    stock_allow_for(&state->stock, setup_widest_tolerance(setup));
    meter_restart(&state->meter);
    state->track.count = 0;
    changeover_forget_cut(state);
    if (state->stock.source == STOCK_NONE)
        latch_raise(&state->latch, FAULT_BAD_BLANK);
}

void changeover_take_cylinder(struct state *state, const struct setup *setup, struct cylinder blank)
{
    stock_take_cylinder(&state->stock, blank);
    begin_blank(state, setup);
}

static void take_cylinder_pins(struct state *state, const struct inputs *in)
{
    struct job *job = &state->job;
    job->cylinder_waits = true;
    job->cylinder =
        (struct cylinder){in->stock_diameter, in->stock_face, in->stock_length, in->stock_bore};
    job->call_lacks_axis = in->stock_by_call && finds_center(in) && !job->call_has_axis;
    if (job->call_lacks_axis)
        work_offsets_state(&state->work_offsets, 0, 0);
    state->work_offsets.holds_blank = in->stock_by_call;
}

static void watch_stock_pins(struct state *state, const struct inputs *in)
{
    struct job *job = &state->job;
    bool rises = in->stock_new && !job->stock_new;
    bool offsets = in->stock_by_call && in->stock_length == STATES_OFFSETS &&
                   usable(in->stock_diameter) && usable(in->stock_face);
    job->stock_new = in->stock_new;
    if (!rises)
        return;
    if (offsets)
        work_offsets_state(&state->work_offsets, in->stock_diameter * job->mm_per_unit,
                           in->stock_face * job->mm_per_unit);
    else
        take_cylinder_pins(state, in);
    job->call_has_axis = offsets;
    job->since_blank = 0;
}

// LinuxCNC starts with tool 0, whatever is in the holder.
static int32_t tool_in_holder(const struct setup *setup, const struct state *state,
                              const struct inputs *in)
{
    int32_t last = in->watch_alive ? in->last_tool : state->job.assumed_tool;
    bool assumed = in->tool_number == 0 && last != 0 && !setup_find_tool(setup, 0) &&
                   setup_find_tool(setup, last);
    return assumed ? last : in->tool_number;
}

void changeover_step(struct state *state, const struct config *config, const struct inputs *in)
{
    struct job *job = &state->job;
    const struct setup *setup = config->setup;
    bool loaded = setup && setup->serial;
    int32_t tool = loaded ? tool_in_holder(setup, state, in) : 0;
    job->assumed_tool = tool == in->tool_number ? 0 : tool;
    if (loaded && (setup->serial != job->setup_serial || tool != job->tool)) {
        stock_update_finish(state, config->blank);
        select_tool(state, setup, tool);
    }

    watch_stock_pins(state, in);
    const struct blank *blank = config->blank;
    if (blank && blank->serial && blank->serial != job->blank_serial) {
        job->blank_serial = blank->serial;
        stock_take_blank(&state->stock, blank);
        state->work_offsets.holds_blank = job->call_lacks_axis = false;
        begin_blank(state, setup);
    } else if (job->cylinder_waits && job->setup_serial) {
        double mm = job->mm_per_unit;
        struct cylinder pins = job->cylinder;
        changeover_take_cylinder(state, setup,
                                 (struct cylinder){pins.diameter * mm, pins.face_z * mm,
                                                   pins.length * mm, pins.bore * mm});
    }
}

static bool is_same_shape(const struct tool_description *a, const struct tool_description *b)
{
    return a->nose_diameter == b->nose_diameter && a->front_angle == b->front_angle &&
           a->back_angle == b->back_angle && a->orientation == b->orientation && a->side == b->side;
}

static double usable_or_zero(double value)
{
    return usable(value) ? value : 0;
}

void changeover_take_shape(struct state *state, const struct cycle_data *cycle,
                           const struct inputs *in)
{
    struct job *job = &state->job;
    if (cutter_scheme(&job->cutter) != &insert_scheme)
        return;
    struct tool_description shape = job->shape;
    // The table cannot change during a move, so a watcher that falls silent in one changes nothing.
    if (in->watch_alive || !cycle->feeding) {
        shape.nose_diameter = usable_or_zero(in->tool_diameter) * job->mm_per_unit;
        shape.front_angle = usable_or_zero(in->tool_front_angle);
        shape.back_angle = usable_or_zero(in->tool_back_angle);
        shape.orientation = in->tool_orientation;
    }
    shape.side = state->side;
    if (is_same_shape(&shape, &job->shape))
        return;
    stock_update_finish(state, cycle->blank);
    job->shape = shape;
    state->stock.tool_side = 0;
    cutter_take_outline(&job->cutter, &shape);
    changeover_forget_cut(state);
}
