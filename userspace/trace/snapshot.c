// SPDX-License-Identifier: GPL-2.0-or-later
// The model trusts its own state, so these are the promises that it makes to itself: flags, counts,
// rings, clocks, and the few lengths that become numbers of cells. Any other double may hold
// anything, and needs no line here. tests/unit/test_snapshot.c finds a field that lacks its line.
#include "trace/snapshot.h"

#include <string.h>

#define FARTHEST 1e30      // mm; beyond all that usable() inputs add up to, yet safe to square
#define LATEST (1LL << 60) // periods
#define UNIT_SLACK 1e-6

#define AT(field) offsetof(struct state, field)
// clang-format off
static const size_t flags[] = {
    AT(job.governed), AT(job.has_counts), AT(job.stock_new), AT(job.cylinder_waits),
    AT(latch.in_charge), AT(latch.rapid_held), AT(latch.reset),
    AT(job.cutter.outline.known),
    AT(cutting), AT(track_is_certain), AT(thread.indexed), AT(thread.cutting), AT(point.found),
    AT(sums.drives), AT(sums.too_deep), AT(stock.endless), AT(stock.in_doubt),
    AT(sums.current), AT(sums.fed), AT(sums.firm), AT(sums.divided),
    AT(ahead.stock_ahead), AT(ahead.surely_cutting), AT(ahead.surely_air),
    AT(control.chip_thin), AT(control.in_move), AT(control.starting),
    AT(programmed_feed.steady), AT(response.ignored), AT(response.in_move),
    AT(stall_monitor.slipping), AT(stall_monitor.rolled), AT(stall_monitor.driven),
    AT(bar.touch.slow), AT(bar.touch.started), AT(bar.sizing.off_size), AT(bar.as_stated),
    AT(bar.sizing.feared), AT(bar.entry.hold.waits), AT(stall_monitor.doubted), AT(meter.advice.sized),
    AT(bar.entry.touched), AT(bar.entry.leaving), AT(bar.survey.tally.off_size),
    AT(bar.survey.evidence.new_bar), AT(bar.survey.evidence.new_entry),
    AT(unexpected.doubt), AT(unexpected.warned),
    AT(stock.former_unseen),
    AT(rapid_guard.in_rapid), AT(stock.unsure), AT(watched_move), AT(rested), AT(track_is_thread),
    AT(job.call_has_axis), AT(job.call_lacks_axis),
    AT(work_offsets.holds_blank), AT(work_offsets.unseen_stop), AT(work_offsets.frame.running),
    AT(work_offsets.last.running),
    AT(tool_check.have_cut), AT(tool_check.from_table), AT(tool_check.missing_g43),
    AT(part_change.same_pin), AT(part_change.confirmed), AT(part_change.cut_unhomed),
    AT(back_off.faulted), AT(back_off.told_unready), AT(back_off.retract.due),
    AT(back_off.retract.search.stock_seen), AT(back_off.retract.search.either_side),
    AT(back_off.retract.search.under_lip[0]), AT(back_off.retract.search.under_lip[1]),
    AT(generating.tracking),
    AT(motion.jumped), AT(motion.has_heading), AT(motion.started),
    AT(lookahead.stale), AT(lookahead.ends[0].touches), AT(lookahead.ends[1].touches),
};
// clang-format on

// As a byte, since to read any other value as a bool is already undefined.
static bool is_flag(const void *flag)
{
    return *(const unsigned char *)flag <= 1;
}

static bool within(double value, double low, double high)
{
    return value >= low && value <= high;
}

static bool flags_are_sound(const struct state *state)
{
    for (size_t i = 0; i < sizeof flags / sizeof *flags; i++)
        if (!is_flag((const char *)state + flags[i]))
            return false;
    return true;
}

static bool cutter_is_sound(const struct cutter *cutter)
{
    return within(cutter->outline.count, 0, OUTLINE_SEGMENTS) && cutter->radius >= 0 &&
           within(cutter->reach.from, -BLANK_MAX_RADIUS, BLANK_MAX_RADIUS) &&
           within(cutter->reach.to, -BLANK_MAX_RADIUS, BLANK_MAX_RADIUS) &&
           cutter->settings.stock_tolerance >= 0 &&
           within(cutter->settings.stock_quality, 0, QUALITY_ROUGH);
}

// These turn the pins into the tip's place.
static bool job_is_sound(const struct job *job)
{
    return usable(job->mm_per_unit) && usable(job->cutter.settings.tip_offset_z) &&
           job->stock_tolerance >= 0 && within(job->shape.side, -1, 1) &&
           cutter_is_sound(&job->cutter);
}

static bool contact_is_sound(const struct contact *contact)
{
    return within(contact->count, 0, MAX_ARCS) && is_flag(&contact->too_deep);
}

static bool cut_is_sound(const struct chip_section *cut)
{
    return within(cut->count, 0, MAX_PIECES);
}

static bool section_is_sound(const struct cut_sums *sums)
{
    return contact_is_sound(&sums->found.contact) && contact_is_sound(&sums->summed.contact) &&
           cut_is_sound(&sums->cut);
}

static bool survey_is_sound(const struct bar_evidence *evidence)
{
    return contact_is_sound(&evidence->now.engagement.contact) &&
           contact_is_sound(&evidence->ahead.engagement.contact);
}

static bool encoder_is_sound(const struct encoder *encoder)
{
    bool sound = is_flag(&encoder->jumpy) && is_flag(&encoder->started) &&
                 encoder->next - encoder->oldest <= ENCODER_MARKS &&
                 within((double)encoder->now, 0, LATEST) &&
                 within((double)encoder->changed, 0, LATEST);
    for (int i = 0; i < ENCODER_JUMPS - 1; i++)
        sound &= within((double)encoder->jumps[i], 0, LATEST);
    for (int i = 0; i < ENCODER_MARKS; i++)
        sound &= within((double)encoder->marks[i].when, 0, LATEST);
    return sound;
}

// Nearly all of the path bears on where the edge is, so each word but the ring's counters is held
// to the bound. Its flags read as tiny numbers.
static bool path_is_near(const struct tool_motion *motion)
{
    _Static_assert(offsetof(struct tool_motion, oldest) % sizeof(double) == 0,
                   "the ring's two counters must share a word");
    for (size_t at = 0; at < sizeof *motion; at += sizeof(double)) {
        double value;
        memcpy(&value, (const char *)motion + at, sizeof value);
        if (at != offsetof(struct tool_motion, oldest) && !(fabs(value) < FARTHEST))
            return false;
    }
    return true;
}

static bool path_is_sound(const struct tool_motion *motion)
{
    struct vec2 heading = motion->heading;
    return motion->next - motion->oldest <= MOTION_MARKS && path_is_near(motion) &&

           (fabs(vec2_length(heading) - 1) < UNIT_SLACK ||
            (heading.axial == 0 && heading.radial == 0));
}

static bool ahead_is_sound(const struct lookahead *lookahead)
{
    uint32_t length = lookahead->next - lookahead->oldest;
    bool sound = length <= LOOKAHEAD_PROBES && lookahead->here - lookahead->oldest <= length &&
                 contact_is_sound(&lookahead->found.contact) &&
                 contact_is_sound(&lookahead->weighed.contact) && cut_is_sound(&lookahead->cut);
    for (int i = 0; i < LOOKAHEAD_PROBES; i++)
        sound &= is_flag(&lookahead->probes[i].touches) && is_flag(&lookahead->probes[i].firm) &&
                 is_flag(&lookahead->probes[i].sure);
    return sound;
}

static bool stock_is_sound(const struct stock *stock)
{
    bool sound = within(stock->cell_count, 0, STOCK_CELLS - STOCK_FACE_CELL) &&
                 within(stock->cylinder, 0, BLANK_MAX_RADIUS) && usable(stock->face) &&
                 within(stock->bore, 0, BLANK_MAX_RADIUS) &&
                 within(stock->tolerance, 0, MOST_OVERSIZE);
    for (const struct bound_state *bound = stock->bounds; bound < stock->bounds + BOUND_COUNT;
         bound++)
        sound &= within(bound->first_cut, 0, STOCK_PAGES) &&
                 within(bound->end_cut, 0, STOCK_PAGES) &&
                 within(bound->oversize, -MOST_OVERSIZE, MOST_OVERSIZE);
    return sound;
}

bool snapshot_is_sound(const struct state *state)
{
    return flags_are_sound(state) && within(state->schedule, 0, INT32_MAX - 1) &&
           job_is_sound(&state->job) && section_is_sound(&state->sums) &&
           encoder_is_sound(&state->spindle) && encoder_is_sound(&state->cup_encoder) &&
           path_is_sound(&state->motion) && ahead_is_sound(&state->lookahead) &&
           within(state->side, -1, 1) && within(state->rapid_guard.straight, 0, INT16_MAX) &&
           within(state->track.count, 0, TRACK_CORNERS - 1) &&
           survey_is_sound(&state->bar.survey.evidence) && stock_is_sound(&state->stock);
}
