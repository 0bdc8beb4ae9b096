// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/monitor/stall_and_slip.h"

#include "model/measure/bar_geometry.h"

enum { MISSED_COUNTS = 3, START_TURNS = 4, SLIP_TURNS = 2 };
#define START_TIME 0.15 // s that a heavy cup may take to get going, however fast the spindle
#define ROLLING 0.5     // share of the ideal speed that counts as rolling
#define PROGRESS 0.1    // and the share below which it counts as stalled
#define MOST_LEAD \
    0.25 // share by which a cup in the cut may outrun the theory; any faster, it coasts

#define FADES 1.5    // meter delays: the time constant with which its reading falls at the latest
#define SLIGHT 0.02  // share of the limit that is as good as no load
#define SHOWN_BY 3.0 // meter delays after which it has shown any cut

// The cup's turns per spindle turn if all is well. A driven cup whose command is not wired can only
// be expected not to stand still.
static double expected_rolling(const struct cycle_data *cycle)
{
    bool commanded = cutter_is_driven(cycle->cutter) && cycle->cup_command > 0;
    return commanded ? cycle->cup_command / greater(cycle->spindle->speed, 1e-3) : cycle->cut.ideal;
}

static void mark_progress(struct stall_monitor *watch, const struct cycle_data *cycle)
{
    watch->mark = cycle->cup_encoder->turns;
    watch->owed = watch->still_turns = watch->still_time = 0;
}

// The counts that a cup misses are those of its own speed, which may be above the theory's.
static void note_lead(struct stall_monitor *watch, const struct cycle_data *cycle)
{
    watch->lead = clamp(cycle->cut.rolling / expected_rolling(cycle) - 1, 0, MOST_LEAD);
}

static void watch_slip(struct stall_monitor *watch, const struct cycle_data *cycle, double turned)
{
    const struct tool_settings *settings = &cycle->cutter->settings;
    double expected = expected_rolling(cycle);
    double shortfall = expected - cycle->cut.rolling;
    // A motor is at fault only if it is too slow.
    if (cutter_is_driven(cycle->cutter) && (shortfall < 0 || cycle->cup_command == 0))
        shortfall = 0;
    bool slipping = fabs(shortfall) > settings->max_slip * expected;
    watch->slip_turns = slipping == watch->slipping ? 0 : watch->slip_turns + turned;
    // A coarse encoder takes some counts, and any encoder some periods, to show a new speed.
    double wait = greater(cycle->cup_encoder->window, watch->rolled ? 0 : START_TIME);
    double patience =
        SLIP_TURNS + 2 / (expected * settings->cutter_counts + 1e-9) + wait * cycle->spindle->speed;
    if (watch->slip_turns > patience)
        watch->slipping = slipping;
}

// It is judged by the spindle's counted angle, since encoders that report late are silent together.
static enum fault judge_stillness(const struct stall_monitor *watch, const struct cycle_data *cycle)
{
    const struct tool_settings *settings = &cycle->cutter->settings;
    // The spindle's first count since the mark may have been all but due.
    double surely_owed = watch->owed - expected_rolling(cycle) / settings->spindle_counts;
    if (surely_owed * (1 + watch->lead) * settings->cutter_counts < MISSED_COUNTS)
        return FAULT_NONE;
    double late = cycle->spindle->burst;
    if (watch->rolled)
        return watch->still_time > settings->stall_time + late + cycle->period / 2 ? FAULT_STALL
                                                                                   : FAULT_NONE;
    bool waited = watch->still_turns > START_TURNS &&
                  watch->still_time > greater(START_TIME, settings->stall_time);
    return waited ? FAULT_NEVER_ROLLED : FAULT_NONE;
}

static bool may_roll(const struct cycle_data *cycle)
{
    const struct current_cut *cut = &cycle->cut;
    const struct tool_settings *settings = &cycle->cutter->settings;
    bool turned =
        cutter_is_driven(cycle->cutter) ? cut->firm : cut->drives && cut->chip > settings->min_chip;
    return settings->cutter_counts > 0 && cycle->feeding && turned && expected_rolling(cycle) > 0;
}

// A slow meter goes on showing a cut that has ended, while the cup coasts to rest.
static void follow_meter(struct stall_monitor *watch, const struct cycle_data *cycle,
                         const struct stall_evidence *evidence)
{
    struct load_range load = meter_load(evidence->meter);
    double delay = meter_delay(evidence->meter);
    if (!evidence->touch->slow)
        watch->fading = load.likely;
    else if (cycle->cup_encoder->idle > delay / 2)
        follow(&watch->fading, 0, FADES * delay, cycle->period);
    bool loaded = meter_shows_cut(evidence->meter) && load.least > watch->fading + SLIGHT;
    watch->loaded = loaded ? watch->loaded + cycle->period : 0;
}

static bool meter_judges(const struct stall_evidence *evidence)
{
    return evidence->meter && meter_is_readable(evidence->meter);
}

static bool is_sure(const struct cycle_data *cycle, const struct stall_evidence *evidence)
{
    return cycle->cut.firm && evidence->ahead->surely_cutting;
}

// With no meter, a cut that is too shallow to be sure of is taken to be there once the edge is well
// along it. But a light pass may well miss a bar that is said to be rough.
static bool is_buried(const struct cycle_data *cycle, const struct stall_evidence *evidence)
{
    enum burial burial = bar_burial(cycle, evidence->contact);
    return bar_quality(cycle) == QUALITY_ROUGH ? burial == BURIED_IN_ANY_BAR : burial != BURIED_NOT;
}

// Whether there is a cut, for all that the bar may be thinner or shorter than stated.
static bool cut_is_there(const struct stall_monitor *watch, const struct cycle_data *cycle,
                         const struct stall_evidence *evidence)
{
    if (meter_judges(evidence))
        return watch->loaded > 0 &&
               is_firm_length(cycle->cutter, contact_length(&evidence->contact->contact));
    return is_sure(cycle, evidence) && !bar_may_have_ended(cycle) && is_buried(cycle, evidence);
}

// Nothing can tell whether a still cup is seized or in air, so the operator is asked to look.
static bool may_be_seized(const struct cycle_data *cycle, const struct stall_evidence *evidence)
{
    return !meter_judges(evidence) && is_sure(cycle, evidence) && !bar_may_have_ended(cycle) &&
           bar_burial(cycle, evidence->contact) != BURIED_NOT;
}

// The cup has stood still for too long. Is that its own doing?
static bool is_seized(const struct stall_monitor *watch, const struct cycle_data *cycle,
                      const struct stall_evidence *evidence)
{
    if (cutter_is_driven(cycle->cutter) || !bar_applies(cycle))
        return is_sure(cycle, evidence) &&
               !(meter_judges(evidence) && !watch->rolled && !cutter_is_driven(cycle->cutter) &&
                 meter_reads_no_cut(evidence->meter));
    enum cup_stop stop = watch->rolled ? cup_stop_kind(evidence->touch, cycle) : STOP_GRADUAL;
    if (stop == STOP_ABRUPT)
        return true;
    bool in_air = meter_judges(evidence) && meter_reads_no_cut(evidence->meter) &&
                  watch->cut_time > SHOWN_BY * meter_delay(evidence->meter);
    if (stop == STOP_UNKNOWN && watch->driven && is_sure(cycle, evidence) && !in_air &&
        !bar_may_have_ended(cycle))
        return true;
    return cut_is_there(watch, cycle, evidence);
}

// A cup that comes to the bar still coasting from the pass before is not yet driven by it.
static void note_driven(struct stall_monitor *watch, const struct cycle_data *cycle,
                        const struct stall_evidence *evidence)
{
    if (cutter_is_driven(cycle->cutter) || !bar_applies(cycle))
        watch->driven = true;
    else if (!watch->driven && cycle->schedule.sums && !evidence->touch->slow)
        watch->driven = is_buried(cycle, evidence);
}

// Near the axis the material's speed changes much along the edge, and the balance is a small
// difference between large frictions.
static bool shows_slip(const struct stall_monitor *watch, const struct cycle_data *cycle,
                       const struct stall_evidence *evidence)
{
    if (!is_sure(cycle, evidence) || cutter_is_driven(cycle->cutter) || !bar_applies(cycle))
        return is_sure(cycle, evidence);
    bool near_axis = faces_near_axis(cycle, evidence->contact);
    return (watch->driven || watch->loaded > 0) && !near_axis && !bar_may_have_ended(cycle);
}

static void rest(struct stall_monitor *watch, const struct cycle_data *cycle)
{
    watch->rolled = watch->slipping = false;
    watch->slip_turns = watch->lead = watch->cut_time = 0;
    watch->driven &= cycle->feeding;
    watch->doubted &= cycle->feeding;
    if (cycle->cut.sure_load == 0)
        watch->entry = cycle->motion->distance;
    mark_progress(watch, cycle);
}

enum fault stall_monitor_step(struct stall_monitor *watch, const struct cycle_data *cycle,
                              const struct stall_evidence *evidence)
{
    const struct current_cut *cut = &cycle->cut;
    const struct tool_motion *motion = cycle->motion;
    double turned = cycle->spindle->gained;
    if (evidence->meter && cup_shows_touch(cycle))
        follow_meter(watch, cycle, evidence);
    watch->driven |= evidence->touch->started;
    // While CHIP_BREAK thins the chip the cup owes no turns, but what is known of it stands.
    if (cycle->chip_parts) {
        if (cycle->cup_encoder->gained > 0)
            mark_progress(watch, cycle);
        return FAULT_NONE;
    }
    if (!may_roll(cycle)) {
        rest(watch, cycle);
        return FAULT_NONE;
    }
    double expected = expected_rolling(cycle);
    watch->owed += turned * expected;
    watch->still_turns += turned;
    watch->still_time += cycle->period;
    watch->cut_time += cycle->period;
    bool rolls = cycle->cup_encoder->gained > 0 && cut->rolling > ROLLING * expected;
    bool was_rolling = watch->rolled;
    watch->rolled |= rolls;
    note_driven(watch, cycle, evidence);
    // Stock that only may be there owes no turns, unless the meter shows that it is.
    if (!watch->rolled && cut->sure_load == 0 && watch->loaded == 0)
        watch->entry = motion->distance;
    // A quick meter shows a cut before a coarse encoder can, so the counts are owed from then on.
    if (!watch->rolled && watch->loaded == 0 && meter_judges(evidence) && cup_shows_touch(cycle))
        watch->owed = 0;
    // Within the tolerance of its stated face, the blank may not have begun, unless a load shows.
    bool inside = watch->rolled || watch->loaded > 0 ||
                  motion->distance - watch->entry > tolerance_ahead(cycle);
    bool progressed = (rolls && !was_rolling) || evidence->touch->started ||
                      (cycle->cup_encoder->gained > 0 &&
                       cycle->cup_encoder->turns - watch->mark >= PROGRESS * watch->owed);
    if (progressed)
        note_lead(watch, cycle);
    if (progressed || !inside)
        mark_progress(watch, cycle);
    if (inside && shows_slip(watch, cycle, evidence))
        watch_slip(watch, cycle, turned);

    if (watch->slipping && cutter_is_driven(cycle->cutter) && progressed)
        return FAULT_DRIVE_SHORT;

    bool advancing = motion->speed > PROGRESS * cut->feed * cycle->spindle->speed;
    enum fault fault = advancing ? judge_stillness(watch, cycle) : FAULT_NONE;
    if (fault == FAULT_NONE || is_seized(watch, cycle, evidence))
        return fault;
    watch->doubted = watch->doubted || may_be_seized(cycle, evidence);
    // What it did not turn in air is not owed.
    watch->owed =
        lesser(watch->owed, (MISSED_COUNTS + 1.0) / cycle->cutter->settings.cutter_counts +
                                expected * cycle->spindle->speed * START_TIME);
    return FAULT_NONE;
}
