// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/cycle/read_inputs.h"

#define SLOWEST_SPINDLE 0.5 // turns/s; one that counts less often than this is at rest
#define OFFSET_DRIFT 0.001  // mm a period, as from thermal compensation; more is a new offset
#define HIGHEST_KNOB 100.0

// A reading that is not usable counts as no change, and as a fault if this tool depends on it.
static void read_encoder(struct state *state, struct encoder *encoder, double reading, int counts,
                         double period)
{
    if (usable(reading) || encoder->started)
        encoder_step(encoder, usable(reading) ? reading : encoder->reading, counts, period);
    latch_raise_if(&state->latch, state->job.governed && !usable(reading), FAULT_BAD_INPUT);
}

static void read_encoders(struct state *state, const struct inputs *in, double period)
{
    const struct tool_settings *settings = &state->job.cutter.settings;
    read_encoder(state, &state->spindle, in->spindle_revs, settings->spindle_counts, period);
    bool jumpy = state->spindle.jumpy;
    if (settings->cutter_counts > 0) {
        // A coarse encoder cannot show that it reports late, but it comes by the spindle's way.
        state->cup_encoder.burst = greater(state->cup_encoder.burst, state->spindle.burst);
        read_encoder(state, &state->cup_encoder, in->cutter_revs, settings->cutter_counts, period);
        // A driven cutter reverses at will, and its roll error shows any jump that matters.
        jumpy |= state->cup_encoder.jumpy && settings->scheme != SCHEME_GENERATING;
    }
    latch_raise_if(&state->latch, state->job.governed && jumpy, FAULT_ENCODER_JUMPS);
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
        struct vec2 offsets = {in->z_tool_offset * mm - to_tip,
                               (in->x_tool_offset + in->x_center) * mm};
        tip = (struct vec2){offsets.axial - in->z_pos * mm, fabs(in->x_pos * mm - offsets.radial)};
        struct vec2 shift = vec2_from_to(state->offsets, offsets);
        shifted = vec2_dot(shift, shift) > square(OFFSET_DRIFT);
        state->offsets = offsets;
    } else {
        latch_raise_if(&state->latch, job->governed, FAULT_BAD_INPUT);
    }
    tool_motion_step(&state->motion, tip, shifted, cycle->feeding, cycle->period);
    tool_motion_track_feed(&state->motion, &state->spindle);
}

static struct cycle_data begin_cycle(struct state *state, const struct config *config,
                                     const struct inputs *in)
{
    const struct job *job = &state->job;
    latch_raise_if(&state->latch, job->governed && !usable(in->operator_override), FAULT_BAD_INPUT);
    double longest_gap = ENCODER_SILENCE + 1.5 * state->spindle.burst +
                         1 / (SLOWEST_SPINDLE * job->cutter.settings.spindle_counts);
    return (struct cycle_data){
        .period = config->period,
        .schedule = schedule_next(&state->schedule, state->motion.speed, config->period),
        .cutter = &job->cutter,
        .stock = &state->stock,
        .blank = config->blank,
        .spindle = &state->spindle,
        .cup_encoder = &state->cup_encoder,
        .motion = &state->motion,
        .feeding = is_feed_move(in->motion_type),
        .rapid = in->motion_type == MOTION_RAPID,
        .on_arc = in->motion_type == MOTION_ARC,
        .stock_known = job->governed && job->cutter.settings.scheme != SCHEME_GENERATING &&
                       stock_is_known(&state->stock, &job->cutter),
        .spindle_stuck = state->spindle.idle > longest_gap && state->spindle.speed == 0,
        .knob = clamp(in->operator_override, 0, HIGHEST_KNOB),
    };
}

struct cycle_data read_inputs(struct state *state, const struct config *config,
                              const struct inputs *in)
{
    read_encoders(state, in, config->period);
    struct cycle_data cycle = begin_cycle(state, config, in);
    read_position(state, in, &cycle);
    return cycle;
}
