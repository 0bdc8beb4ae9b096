// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/cycle/read_inputs.h"

#include "model/cycle/changeover.h"
#include "model/cycle/preconditions.h"

#define SLOWEST_SPINDLE 0.5 // turns/s; one that counts less often than this is at rest
#define OFFSET_DRIFT 0.001  // mm a period, as from thermal compensation; more is a new offset
#define HIGHEST_KNOB 100.0
#define JOG_PAUSE 0.25  // s between clicks of a wheel that still make one jog
#define PAST_CENTRE 2.0 // mm; programs face a little past the axis, to leave no pip

// A reading that is not usable counts as no change. True if it was usable.
static bool read_encoder(struct encoder *encoder, double reading, int counts, double period)
{
    if (usable(reading) || encoder->started)
        encoder_step(encoder, usable(reading) ? reading : encoder->reading, counts, period);
    return usable(reading);
}

// Only an encoder that this tool depends on can raise a fault.
static void read_encoders(struct state *state, const struct inputs *in, double period)
{
    const struct job *job = &state->job;
    const struct tool_settings *settings = &job->cutter.settings;
    bool good = read_encoder(&state->spindle, in->spindle_revs, settings->spindle_counts, period);
    spindle_trend_step(&state->trend, state->spindle.speed, period);
    bool jumpy = state->spindle.jumpy;
    if (job->cup_counts > 0) {
        // A coarse encoder cannot show that it reports late, but it comes by the spindle's way.
        state->cup_encoder.burst = greater(state->cup_encoder.burst, state->spindle.burst);
        bool needed = settings->cutter_counts > 0;
        good &=
            read_encoder(&state->cup_encoder, in->cutter_revs, job->cup_counts, period) || !needed;
        // A generating cutter reverses at will, and its roll error shows any jump that matters.
        jumpy |= state->cup_encoder.jumpy && needed && cutter_scheme(&job->cutter)->rolls;
    }
    good &= usable(in->cutter_rpm_cmd) || !cutter_is_driven(&job->cutter);
    latch_raise_if(&state->latch, job->governed && !good, FAULT_BAD_INPUT);
    latch_raise_if(&state->latch, job->governed && jumpy, FAULT_ENCODER_JUMPS);
}

// A tool that cuts its way past the axis stays on its side. One that has gone well past it in air
// works on the other. `x` is in mm from the axis.
static int32_t side_of(const struct state *state, const struct cycle_data *cycle, double x,
                       bool shifted)
{
    int32_t nearer = x < 0 ? -1 : 1;
    if (state->side == 0 || (shifted && x != 0))
        return nearer;
    bool cutting = cycle->feeding && (state->cutting || !state->job.governed);
    return cutting || -x * state->side <= PAST_CENTRE ? state->side : nearer;
}

static void read_position(struct state *state, const struct inputs *in,
                          const struct cycle_data *cycle)
{
    const struct job *job = &state->job;
    double mm = job->mm_per_unit;
    struct vec2 tip = state->motion.tip;
    bool shifted = false;
    if (usable(in->x_pos) && usable(in->z_pos) && usable(in->x_tool_offset) &&
        usable(in->z_tool_offset) && usable(in->x_center)) {
        double to_tip = job->governed ? job->cutter.settings.tip_offset_z : 0;
        struct vec2 tool = tool_check_offsets(&state->tool_check);
        struct vec2 offsets = {tool.axial * mm - to_tip, (tool.radial + in->x_center) * mm};
        offsets.radial += finds_center(in) ? state->work_offsets.axis : 0;
        struct vec2 shift = vec2_from_to(state->offsets, offsets);
        shifted = vec2_dot(shift, shift) > square(OFFSET_DRIFT);
        double x = in->x_pos * mm - offsets.radial;
        int32_t side = side_of(state, cycle, x, shifted);
        shifted |= side != state->side;
        tip = (struct vec2){offsets.axial - in->z_pos * mm, x * side};
        state->offsets = offsets;
        state->side = side;
    } else {
        latch_raise_if(&state->latch, job->governed, FAULT_BAD_INPUT);
    }
    shifted |= retract_is_moving(&state->back_off.retract);
    tool_motion_step(&state->motion, tip, shifted, cycle->feeding || cycle->jogging, cycle->period);
    tool_motion_track_feed(&state->motion, &state->spindle);
}

// The last step of a move comes after its type has gone, so a jog is a step after a rest.
static bool is_jogging(struct state *state, const struct inputs *in, bool spindle_stuck,
                       double period)
{
    struct vec2 step = state->motion.step;
    bool stepped = vec2_dot(step, step) > 0 && (state->rested || state->jog_left > 0);
    state->jog_left = stepped ? JOG_PAUSE : greater(state->jog_left - period, 0);
    state->rested = in->motion_type == MOTION_NONE && (state->rested || vec2_dot(step, step) == 0);
    if (in->motion_type != MOTION_NONE || spindle_stuck)
        state->jog_left = 0;
    return state->jog_left > 0;
}

static struct brakes read_brakes(struct state *state, const struct inputs *in, double period)
{
    double mm = state->job.mm_per_unit;
    struct axis_limits limits = {state->job.cutter.settings.acceleration,
                                 in->axis_acceleration * mm, in->axis_jerk * mm};
    return brakes_step(&state->speed_trend, limits, state->motion.step, period);
}

static bool knows_stock(const struct state *state)
{
    const struct stock *stock = &state->stock;
    bool has_diameter = stock->source == STOCK_SHAPED || stock->cylinder > 0;
    return stock->source != STOCK_NONE &&
           (has_diameter || !cutter_scheme(&state->job.cutter)->needs_diameter);
}

static struct cycle_data begin_cycle(struct state *state, const struct config *config,
                                     const struct inputs *in)
{
    const struct job *job = &state->job;
    latch_raise_if(&state->latch, job->governed && !usable(in->operator_override), FAULT_BAD_INPUT);
    double longest_gap = ENCODER_SILENCE + 1.5 * state->spindle.burst +
                         1 / (SLOWEST_SPINDLE * job->cutter.settings.spindle_counts);
    bool stuck = state->spindle.idle > longest_gap && state->spindle.speed == 0;
    return (struct cycle_data){
        .period = config->period,
        .schedule = schedule_next(&state->schedule, state->motion.speed, config->period,
                                  job->cutter.settings.load_scale != 0),
        .cutter = &job->cutter,
        .stock = &state->stock,
        .blank = config->blank,
        .spindle = &state->spindle,
        .trend = &state->trend,
        .cup_encoder = &state->cup_encoder,
        .motion = &state->motion,
        // With the spindle at rest, a probing move is meant to touch.
        .feeding = is_feed_move(in->motion_type) && !(in->motion_type == MOTION_PROBE && stuck),
        .rapid = is_rapid_move(in->motion_type),
        .jogging = is_jogging(state, in, stuck, config->period),
        .on_arc = in->motion_type == MOTION_ARC,
        .to_go = usable(in->distance_to_go) ? greater(in->distance_to_go, 0) * job->mm_per_unit : 0,
        .cup_command = usable(in->cutter_rpm_cmd) ? fabs(in->cutter_rpm_cmd) * RPM : 0,
        .spindle_stuck = stuck,
        .knob = clamp(in->operator_override, 0, HIGHEST_KNOB),
    };
}

struct cycle_data read_inputs(struct state *state, const struct config *config,
                              const struct inputs *in)
{
    read_encoders(state, in, config->period);
    struct cycle_data cycle = begin_cycle(state, config, in);
    thread_pass_step(&state->thread, in->index_enable, cycle.feeding, cycle.rapid);
    // A cup cannot cut a thread, so under a cup such a pass is a mistake, and is judged as a feed.
    cycle.threading = state->thread.cutting && !cutter_scheme(cycle.cutter)->rolls;
    preconditions_follow_offsets(state, &cycle, in);
    cycle.stock_known = knows_stock(state);
    read_position(state, in, &cycle);
    cycle.brakes = read_brakes(state, in, config->period);
    changeover_take_shape(state, &cycle, in);
    preconditions_check(state, &cycle, in);
    return cycle;
}
