// SPDX-License-Identifier: GPL-2.0-or-later
#include "teach/trial.h"

#include <stdlib.h>

#include "model/cutting/scheme.h"
#include "text/problems.h"
#include "trace/player.h"

#define FACE_STEP 0.1 // mm
#define SURGE 0.01    // share by which the spindle's speed may differ from that of late
#define RUN_OUT 1.2   // turns
#define MOST_WIDENING 0.2
#define LEAST_LEVER 1.0 // mm; a drill's tip is on the axis
// s of air kept at a stretch. A slow meter needs much, but it must not crowd out the cutting.
#define LONG_AIR 120.0
#define SHORT_AIR 8.0 // once there is ENOUGH_AIR in all
#define ENOUGH_AIR 240.0
#define STEADY 0.05 // share by which a steady load may change within STEADY_SAMPLES
enum { STEADY_SAMPLES = 30, SURGE_SAMPLES = 10 };

// The model runs three times side by side: on the blank as stated, and on two that begin early, one
// for a feed along Z and one for a feed towards the axis.
enum { STATED, LONGER, THICKER, RUNS };
static const struct vec2 margins[RUNS] = {[LONGER] = {FACE_STEP, 0}, [THICKER] = {0, FACE_STEP}};

struct sums {
    int periods, fresh;
    struct sample sample;
    bool spoilt;
};

struct gatherer {
    struct trial *trial;
    struct player players[RUNS];
    struct sums sums;
    bool chosen;               // the tool is settled
    bool has_cut;              // and so is its geometry
    bool has_shape;            // and an insert's shape
    bool broken;               // since the last sample that was kept
    size_t resumed;            // the index of the last sample that resumes
    double fast_rpm, slow_rpm; // lagged
    double reading, unchanged; // s since it changed
    double run_out;            // turns left
    double air;                // s since the last cut, or since the samples resumed
    double all_air;            // s kept
};

static void vary(struct tool_settings *cup, const void *context)
{
    const struct vec2 *margin = context;
    cup->tip_offset_z -= margin->axial;
    cup->diameter_tolerance = 2 * margin->radial; // never the setup's: this bar has been measured
    cup->mc = MIDDLE_MC;
    cup->load_scale = 0; // the model alone
}

// The meter also reads what the drive spends on changing the spindle's speed.
static bool spindle_is_steady(struct gatherer *gatherer, double rpm, const struct trace *trace)
{
    if (trace->restarted)
        gatherer->fast_rpm = gatherer->slow_rpm = rpm;
    follow(&gatherer->fast_rpm, rpm, 0.02, trace->frame.period);
    follow(&gatherer->slow_rpm, rpm, 0.2, trace->frame.period);
    return fabs(gatherer->fast_rpm - gatherer->slow_rpm) < SURGE * rpm;
}

// The model's chip ends with the feed move, but a true one runs out over the next turn.
static bool chip_runs_out(struct gatherer *gatherer, const struct frame *frame, double period)
{
    gatherer->run_out -= frame->out.spindle_rpm * RPM * period;
    if (is_feed_move(frame->in.motion_type)) {
        gatherer->run_out = frame->out.power > 0 ? RUN_OUT : gatherer->run_out;
        return false;
    }
    return gatherer->run_out > 0;
}

// In a sphere the whole load comes at once, so the least error of the face would spoil the fit.
static bool enters_seat(const struct player *player)
{
    const struct state *state = &player->state;
    const struct tool_settings *cup = &state->job.cutter.settings;
    return scheme_of(cup)->engages_at_once && is_feed_move(player->frame.in.motion_type) &&
           fabs(state->motion.tip.axial - state->stock.face) <
               cup->stock_tolerance + player->frame.out.feed_per_rev;
}

// After these, the cut was not the one that the model describes.
static bool misleads(const struct outputs *out)
{
    // A cup that never rolls is cutting for a while before that is certain enough for a fault.
    if (out->slip >= 1)
        return true;
    int fault = out->fault_code;
    return fault == FAULT_STALL || fault == FAULT_NEVER_ROLLED || fault == FAULT_ENCODER_JUMPS ||
           fault == FAULT_BAD_INPUT || fault == FAULT_UNEXPECTED_STOCK;
}

// All samples are weighed with one geometry, and against one kind of meter.
static bool is_same_cup(const struct tool_settings *a, const struct tool_settings *b)
{
    return a->scheme == b->scheme && a->cutter_diameter == b->cutter_diameter &&
           a->inclination == b->inclination && a->sphere_diameter == b->sphere_diameter &&
           a->axis_angle == b->axis_angle && a->edge_offset == b->edge_offset &&
           a->band_outer_diameter == b->band_outer_diameter &&
           a->band_inner_diameter == b->band_inner_diameter && a->load_type == b->load_type &&
           a->cutter_drive == b->cutter_drive && a->tool_width == b->tool_width &&
           a->drill_diameter == b->drill_diameter;
}

// An insert's shape is settled when it first cuts, since a row of the tool table can change.
static bool has_same_shape(struct gatherer *gatherer)
{
    const struct job *job = &gatherer->players[STATED].state.job;
    const struct tool_description *now = &job->shape, *first = &gatherer->trial->shape;
    if (!gatherer->has_shape) {
        gatherer->trial->shape = *now;
        gatherer->trial->shape_guessed = job->cutter.outline.count && !job->cutter.outline.known;
    }
    gatherer->has_shape |= gatherer->players[STATED].frame.out.power > 0;
    return now->nose_diameter == first->nose_diameter && now->front_angle == first->front_angle &&
           now->back_angle == first->back_angle && now->orientation == first->orientation &&
           now->side == first->side;
}

// The model then takes the most that may be there, and so more than the meter can show.
static bool cuts_doubtful_stock(const struct player *player)
{
    const struct state *state = &player->state;
    // An edge of unknown shape is always unsure of what it has itself left.
    const struct tool_outline *outline = &state->job.cutter.outline;
    bool unsure =
        state->sums.summed.contact.sure_share < 1 && (outline->known || outline->count == 0);
    return player->frame.out.power > 0 && (unsure || state->thread.cutting);
}

// The tool's settings if it is the one to learn from, and else NULL.
static const struct tool_settings *choose_tool(struct gatherer *gatherer, const struct trace *trace)
{
    struct trial *trial = gatherer->trial;
    const struct setup *setup = trial->other ? trial->other : &trace->setup;
    int32_t tool = trace->frame.in.tool_number;
    const struct tool_settings *cup = setup->serial ? setup_find_tool(setup, tool) : NULL;
    if (!cup || (gatherer->chosen && tool != trial->tool))
        return NULL;
    bool same = !trial->has_cup || is_same_cup(cup, &trial->cup);
    if (gatherer->has_cut && !same)
        return NULL;
    if (tool != trial->tool || !same)
        trial->count = gatherer->resumed = 0;
    gatherer->broken |= trial->count == 0;
    gatherer->has_cut |= gatherer->players[STATED].frame.out.engaged;
    gatherer->chosen |= gatherer->has_cut;
    trial->tool = tool;
    trial->has_cup = true;
    trial->cup = *cup;
    return cup;
}

static void add_reading(struct gatherer *gatherer, const struct frame *frame,
                        const struct tool_settings *cup)
{
    struct sums *sums = &gatherer->sums;
    double reading = frame->in.load_in * cup->load_scale;
    if (!usable(reading))
        return;
    gatherer->unchanged = reading == gatherer->reading ? gatherer->unchanged + frame->period : 0;
    gatherer->reading = reading;
    // Between two readings a slow meter only repeats itself.
    if (gatherer->unchanged > 0 && gatherer->unchanged < 1.5 * cup->load_interval)
        return;
    sums->fresh++;
    sums->sample.reading += reading;
    sums->sample.when += sums->periods + 0.5;
}

// Of the first arc. Beside a straight edge the chip is as thick as the model has it.
static double round_share(const struct cutter *cutter, const struct engagement *found)
{
    struct range arc = found->contact.arcs[0];
    double round = 0;
    for (double along = arc.from; along < arc.to;) {
        struct edge_bend bend =
            cutter_scheme(cutter)->shape->bend(cutter, found->tip_radius, along);
        round += bend.radius > 0 ? lesser(bend.until, arc.to) - along : 0;
        along = bend.until;
    }
    return round > 0 ? round / (arc.to - arc.from) : 0;
}

// The true chip reaches half a feed past the tip, where the model's ends.
static double widening(const struct player *player, const struct blank *blank)
{
    const struct state *state = &player->state;
    const struct outputs *out = &player->frame.out;
    const struct cutter *cutter = &state->job.cutter;
    const struct engagement *found = &state->sums.found;
    if (!cutter_scheme(cutter)->shape || !(out->depth > 0))
        return 0;
    struct vec2 inwards = {cutter->setting.inwards.axial, cutter->setting.inwards.radial};
    if (!cutter_scheme(cutter)->rolls)
        inwards = cutter->outline.body;
    struct vec2 beside = vec2_left(found->heading);
    struct vec2 under_tip =
        vec2_add(state->motion.tip, beside, -copysign(BLANK_PITCH, vec2_dot(beside, inwards)));
    if (!(stock_depth_at(&state->stock, blank, BOUND_MAY, under_tip) > 0))
        return 0;
    double reach = contact_length(&found->contact) * cutter->inclination.cos;
    return round_share(cutter, found) *
           log1p(lesser(out->feed_per_rev / (2 * reach), MOST_WIDENING));
}

static void add_model(struct gatherer *gatherer, const struct tool_settings *cup,
                      const struct blank *blank)
{
    struct sums *sums = &gatherer->sums;
    const struct player *stated = &gatherer->players[STATED];
    const struct outputs *out = &stated->frame.out;
    double rate = out->spindle_rpm * RPM * TURN;
    double per_watt = cup->load_type == LOAD_TYPE_POWER ? 1 : 1 / rate;
    double chips[RUNS];
    for (int i = 0; i < RUNS; i++) {
        const struct outputs *run = &gatherer->players[i].frame.out;
        chips[i] = greater(run->power - run->power_flank, 0) * per_watt / cup->kc;
    }
    const struct tool_motion *motion = &stated->state.motion;
    double lever = cutter_lever(&stated->state.job.cutter, motion->tip.radial);
    sums->sample.rough_force += chips[STATED] / greater(lever, LEAST_LEVER);
    // An error across the feed changes the depth, which no meter can tell from KC.
    sums->sample.face_slope += ((chips[LONGER] - chips[STATED]) * square(motion->heading.axial) +
                                (chips[THICKER] - chips[STATED]) * square(motion->heading.radial)) /
                               FACE_STEP;
    sums->sample.spindle += rate;
    sums->sample.widening += widening(stated, blank);
    sums->sample.per_torque += rate * per_watt;
    sums->sample.rolled += out->cutter_rpm;
    if (out->power > 0) {
        struct engagement *engagement = &sums->sample.engagement;
        *engagement = stated->state.sums.summed;
        // Across a face, the middle of the true chip lies half a feed farther from the axis.
        engagement->tip_radius -= engagement->heading.radial * out->feed_per_rev / 2;
        sums->sample.feed += out->feed_per_rev;
        sums->sample.share++;
    }
}

static struct sample averaged(const struct sums *sums, double last_reading)
{
    const struct sample *sum = &sums->sample;
    const double periods = sums->periods;
    return (struct sample){
        .engagement = sum->engagement,
        .share = sum->share / periods,
        .feed = sum->feed / greater(sum->share, 1),
        .spindle = sum->spindle / periods,
        .widening = sum->widening / periods,
        .rough_force = sum->rough_force / periods,
        .face_slope = sum->face_slope / periods,
        .per_torque = sum->per_torque / periods,
        .reading = sums->fresh ? sum->reading / sums->fresh : last_reading,
        .when = sums->fresh ? sum->when / sums->fresh / periods - 0.5 : NAN,
        .rolled = sum->rolled / periods,
        .cutting = sum->share > 0,
    };
}

// A surge is noticed a little late, so the samples just before a break go too.
static void break_off(struct gatherer *gatherer)
{
    struct trial *trial = gatherer->trial;
    for (int i = 0; i < SURGE_SAMPLES && !gatherer->broken && trial->count > gatherer->resumed; i++)
        trial->count--;
    gatherer->broken = true;
}

static void keep_sample(struct gatherer *gatherer)
{
    struct trial *trial = gatherer->trial;
    struct sample sample = averaged(&gatherer->sums, gatherer->reading);
    gatherer->air =
        sample.cutting || gatherer->sums.spoilt ? 0 : gatherer->air + trial->sample_time;
    if (gatherer->sums.spoilt ||
        gatherer->air > (gatherer->all_air < ENOUGH_AIR ? LONG_AIR : SHORT_AIR)) {
        break_off(gatherer);
        return;
    }
    trial->full |= trial->count == MAX_SAMPLES;
    // The fit takes up the meter from a fresh reading.
    if (trial->full || (gatherer->broken && isnan(sample.when) && trial->cup.load_scale != 0 &&
                        gatherer->unchanged > 0))
        return;
    if ((sample.resumes = gatherer->broken))
        gatherer->resumed = trial->count;
    gatherer->broken = false;
    if (trial->count >= gatherer->resumed + STEADY_SAMPLES) {
        double earlier = trial->samples[trial->count - STEADY_SAMPLES].rough_force;
        sample.steady = fabs(sample.rough_force - earlier) < STEADY * sample.rough_force;
    }
    gatherer->all_air += sample.cutting ? 0 : trial->sample_time;
    trial->samples[trial->count++] = sample;
}

static void take_period(struct gatherer *gatherer, const struct trace *trace)
{
    struct trial *trial = gatherer->trial;
    const struct frame *frame = &trace->frame;
    const struct outputs *out = &gatherer->players[STATED].frame.out;
    struct sums *sums = &gatherer->sums;
    const struct tool_settings *cup = choose_tool(gatherer, trace);
    bool steady = spindle_is_steady(gatherer, out->spindle_rpm, trace);
    steady &= !chip_runs_out(gatherer, &gatherer->players[STATED].frame, frame->period);
    steady &= !enters_seat(&gatherer->players[STATED]);
    if (cup && misleads(out) && out->power > 0)
        trial->faulted += frame->period;
    sums->spoilt |= !cup || !steady || !out->stock_known || !frame->in.homed || trace->restarted ||
                    misleads(out) || !scheme_of(cup)->has_forces;
    if (cup && cuts_doubtful_stock(&gatherer->players[STATED])) {
        trial->unsure += frame->period;
        sums->spoilt = true;
    }
    sums->spoilt |= cup && !has_same_shape(gatherer);
    if (cup)
        add_reading(gatherer, frame, cup);
    if (cup && !sums->spoilt)
        add_model(gatherer, cup, &trace->blank);
    if (++sums->periods + 0.5 < SAMPLE_TIME / frame->period)
        return;
    trial->sample_time = sums->periods * frame->period;
    keep_sample(gatherer);
    *sums = (struct sums){0};
}

void trial_gather(struct trial *trial, struct trace *trace)
{
    struct gatherer *gatherer = allocated(calloc(1, sizeof *gatherer));
    gatherer->trial = trial;
    gatherer->chosen = !isnan(trial->tool);
    for (int i = 0; i < RUNS; i++) {
        gatherer->players[i].other = trial->other;
        gatherer->players[i].adjust = vary;
        gatherer->players[i].context = &margins[i];
    }
    while (!trial->full && trace_next(trace)) {
        for (int i = 0; i < RUNS; i++)
            player_step(&gatherer->players[i], trace);
        take_period(gatherer, trace);
    }
    free(gatherer);
}

double trial_seconds(const struct trial *trial, bool cutting)
{
    size_t count = 0;
    for (size_t i = 0; i < trial->count; i++)
        count += trial->samples[i].cutting == cutting;
    return (double)count * trial->sample_time;
}
