// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/cycle/edge_care.h"

#define TICK 0.016     // s; no meter or cup tells more in less
#define FLANK_STEP 2.0 // N/mm by which the model's flank load follows; less is not worth new probes

static struct edge_record *record_of(struct edge_state *edge)
{
    return &edge->records.records[edge->record % EDGE_RECORDS];
}

// The meter's ratio scales all of the model, so the flank's load goes in over the hardness.
static void put_flank_in_model(struct state *state)
{
    struct edge_state *edge = &state->edge;
    struct tool_settings *settings = &state->job.cutter.settings;
    struct load_split shown = {1, 0};
    if (settings->load_scale != 0)
        shown = edge_split_shown(&record_of(edge)->wear);
    bool worn = shown.flank > 0;
    edge->flank_load = edge->stated_flank + (worn ? shown.flank : 0);
    double flank = edge->stated_flank;
    if (worn)
        flank =
            greater(edge->flank_load / greater(shown.hardness, settings->min_load_ratio), flank);
    if (worn ? fabs(flank - settings->flank_load) > FLANK_STEP : flank != settings->flank_load) {
        settings->flank_load = flank;
        lookahead_renew(&state->lookahead);
    }
}

static void read_record(struct state *state)
{
    struct edge_state *edge = &state->edge;
    const struct tool_settings *settings = &state->job.cutter.settings;
    const struct edge_counts *counts = &record_of(edge)->counts;
    state->bar.usual_hardness = edge_wear_usual_hardness(&record_of(edge)->wear);
    edge->wear = edge_counts_wear(counts);
    edge->life_used = edge_life_used(counts, settings);
    edge->bearing_drag = bearing_drag_ratio(counts);
    edge->warnings = (edge_is_worn(counts, settings) ? WARN_EDGE : 0) |
                     (bearing_is_worn(counts, settings) ? WARN_BEARING : 0);
    edge->told &= edge->warnings;
    put_flank_in_model(state);
}

static void release_feed(struct edge_state *edge)
{
    edge->force = (struct edge_force){0};
    edge->trial = (struct edge_trial){0};
}

static void forget_cut(struct edge_state *edge)
{
    release_feed(edge);
    edge->load = (struct edge_load){0};
    edge->breakage = (struct edge_break){0};
    edge->bearing = (struct bearing_watch){0};
}

static void take_tool(struct state *state)
{
    struct edge_state *edge = &state->edge;
    const struct job *job = &state->job;
    if (job->tool != edge->tool || !job->governed) {
        forget_cut(edge);
        edge->told = 0;
    }
    edge->setup_serial = job->setup_serial;
    edge->tool = job->tool;
    edge->stated_flank = job->cutter.settings.flank_load;
    if (job->governed)
        edge->record = edge_records_take(&edge->records, job->tool);
}

#define COPY_STORED(type, field, ...) .field = in->stored_##field,

void edge_care_begin(struct state *state, const struct inputs *in)
{
    struct edge_state *edge = &state->edge;
    const struct job *job = &state->job;
    bool other = job->setup_serial != edge->setup_serial || job->tool != edge->tool;
    bool renewed = in->edge_new && !edge->new_pin && job->governed;
    edge->new_pin = in->edge_new;
    if (!other && !renewed && !in->counts_stored)
        return;
    if (other)
        take_tool(state);
    if (in->counts_stored)
        edge_records_restore(&edge->records, &(struct edge_counts){EDGE_COUNTS(COPY_STORED, , )});
    if (renewed) {
        edge_record_renew(record_of(edge));
        release_feed(edge);
    }
    if (job->governed)
        read_record(state);
}

// The generating scheme knows no stock, so there any feed with the spindle turning counts.
static bool is_cutting(const struct cycle_data *cycle)
{
    bool engaged = cycle->cut.engaged || !cutter_scheme(cycle->cutter)->has_forces;
    return engaged && cycle->cut.feed > 0 && (cycle->feeding || cycle->jogging);
}

static void count_cut(struct edge_counts *counts, const struct outputs *out, double tick)
{
    double minutes = tick / MINUTE;
    counts->minutes += minutes;
    if (!usable(out->removal_rate + out->power + out->cutter_rpm))
        return;
    counts->volume += greater(out->removal_rate, 0) * minutes;
    counts->work += greater(out->power, 0) * tick;
    counts->turns += greater(out->cutter_rpm, 0) * minutes;
}

static void follow_meter(struct state *state, const struct cycle_data *cycle, double tick)
{
    struct edge_state *edge = &state->edge;
    struct edge_record *record = record_of(edge);
    if (edge->blank != cycle->stock->generation) {
        edge->blank = cycle->stock->generation;
        edge->breakage = (struct edge_break){0};
        for (int i = 0; i < EDGE_RECORDS; i++)
            edge_wear_take_blank(&edge->records.records[i].wear);
    }
    struct edge_block block = edge_load_step(&edge->load, cycle, &state->sums, &state->meter, tick);
    block.on_trial = edge->trial.feed > 0;
    if (block.time > 0) {
        edge_wear_learn(&record->wear, &record->counts, &block, edge->stated_flank);
        edge_split_follow(&record->wear, &block);
    }
    edge_split_note_use(&record->wear, &record->counts);
    edge_force_step(&edge->force, cycle, &state->sums, &edge->load, &record->wear,
                    edge->stated_flank, tick);
    if (state->latch.in_charge)
        edge_trial_step(&edge->trial, &edge->force, cycle, &edge->load, record, tick);
    else
        edge->trial.feed = 0;
    bool broken =
        edge_break_step(&edge->breakage, cycle, &state->sums, &edge->load, &state->meter, tick);
    latch_raise_if(&state->latch, broken, FAULT_EDGE_BROKEN);
}

// Only a tool that cuts on is spoken of: a program may load a worn one just to ask.
static void tell_operator(struct edge_state *edge, bool cutting)
{
    uint32_t untold = cutting ? edge->warnings & ~edge->told : 0;
    if (untold) {
        edge->notice = untold & WARN_EDGE ? NOTICE_EDGE_WORN : NOTICE_BEARING_WORN;
        edge->told |= untold & WARN_EDGE ? WARN_EDGE : WARN_BEARING;
    }
}

static void end_tick(struct state *state, const struct cycle_data *cycle, const struct outputs *out)
{
    struct edge_state *edge = &state->edge;
    struct edge_record *record = record_of(edge);
    double tick = edge->tick;
    edge->tick = 0;
    if (is_cutting(cycle))
        count_cut(&record->counts, out, tick);
    if (cycle->cutter->settings.load_scale != 0 && cutter_scheme(cycle->cutter)->has_forces)
        follow_meter(state, cycle, tick);
    else
        release_feed(edge);
    if (cup_shows_touch(cycle))
        bearing_watch_step(&edge->bearing, cycle, &record->bearing, &record->counts, tick);
    read_record(state);
    tell_operator(edge, is_cutting(cycle));
}

void edge_care_step(struct state *state, const struct cycle_data *cycle, struct outputs *out)
{
    struct edge_state *edge = &state->edge;
    edge->tick += cycle->period;
    if (tick_is_due(edge->tick, TICK) && cycle->schedule.wear)
        end_tick(state, cycle, out);
    out->wear = edge->wear;
    out->life_used = edge->life_used;
    out->worn = edge->warnings & WARN_EDGE;
    out->flank_load = edge->flank_load;
    out->bearing_drag = edge->bearing_drag;
    out->bearing_worn = edge->warnings & WARN_BEARING;
    if (!(edge->told & (edge->notice == NOTICE_EDGE_WORN ? WARN_EDGE : WARN_BEARING)))
        edge->notice = NOTICE_NONE;
    if (out->notice == NOTICE_NONE)
        out->notice = edge->notice;
    // The load is missing from the cut, and not from the meter.
    out->meter_suspect &= state->latch.fault != FAULT_EDGE_BROKEN;
}

enum fault edge_care_explain(const struct state *state, enum fault fault)
{
    const struct edge_state *edge = &state->edge;
    const struct edge_counts *counts = &edge->records.records[edge->record % EDGE_RECORDS].counts;
    bool untouched = fault == FAULT_STALL && bearing_coasts_freely(&edge->bearing, counts);
    return untouched ? FAULT_EDGE_BROKEN : fault;
}
