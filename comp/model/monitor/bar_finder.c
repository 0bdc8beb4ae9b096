// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/monitor/bar_finder.h"

#define SAME_WAY 0.7 // cosine of the angle within which a feed counts as going on the same way

// Chances that the bar is as stated.
#define PROBABLY 0.8  // from this the meter may learn from the model's cut
#define SETTLED 0.97  // at the end of an entry along its outside, this settles the matter
#define CERTAIN 0.997 // and this does at any time: the others would not slow the feed

// When an entry is over.
#define STEADY 0.03       // share by which the width of the cut may still grow,
#define STEADY_DOUBT 0.2  // beside this much of its standard deviation,
#define STEADY_LENGTH 1.0 // in so many mm
#define STEADY_DELAYS 2.0 // and meter delays
#define WANING 0.6        // share of its widest, below which the edge is leaving the bar again
#define PATIENCE 3.0      // meter delays in which it has shown any cut
#define ON_SKIN 0.95      // share of the largest bar's cut; any more, and the size hardly matters

#define SKIMMED_RISE 1.5 // factor; a new blank is entered with at most this much caution
#define TOO_HARD 1.25    // factor on the hardness from which the bar was not so thin after all
#define PLAIN 0.25       // share of the limit that any meter would show
#define DENIED 0.1       // s, beyond the meter's delay, for which air must be shown

static bool is_same_bar(const struct bar_finder *bar, const struct stock *stock)
{
    enum stock_bound bound = stock_may_bound(stock);
    return bar->bound == (int32_t)bound && bar->generation == stock->bounds[bound].generation;
}

static void end_survey(struct bar_finder *bar, struct meter *meter)
{
    // A light cut has not shown the hardness, and a heavier one may follow.
    if (bar->entry.ratio > 0 && meter_load(meter).likely < PLAIN)
        meter_restart(meter);
    bar->entry.state = ENTRY_OVER;
    bar->entry.ratio = 0;
    bar_hold_release(&bar->entry.hold);
}

static void end_entry(struct bar_finder *bar, struct meter *meter)
{
    end_survey(bar, meter);
    // In a skimming cut, a slightly thick bar reads as a high ratio that no deeper cut will have.
    if (bar->entry.deep_ratio > 0 && meter_ratio(meter) > SKIMMED_RISE * bar->entry.deep_ratio)
        meter_restart(meter);
    meter_advise(meter, (struct meter_advice){.doubt = CUT_AS_MODELLED});
    bar->entry = (struct bar_entry){0};
    bar->sizing.thinnest = INFINITY;
}

static void start_bar(struct bar_finder *bar, const struct stock *stock)
{
    bar->bound = stock_may_bound(stock);
    bar->generation = stock->bounds[bar->bound].generation;
    bar->sizing = (struct bar_sizing){.thinnest = INFINITY};
    bar->as_stated = false;
    bar_survey_forget(&bar->survey);
}

static void note_progress(struct bar_entry *entry, const struct bar_survey *survey,
                          const struct cycle_data *cycle)
{
    const struct bar_verdict *verdict = &survey->verdict;
    double largest = survey->evidence.ahead.width, width = verdict->share_ahead * largest;
    entry->steady_time += survey->sweep_time;
    double slack = STEADY * width + STEADY_DOUBT * verdict->doubt.oversize;
    entry->cut_time += entry->touched ? survey->sweep_time : 0;
    if (!entry->touched || width - entry->width > slack ||
        fabs(entry->size.oversize - entry->oversize) > slack) {
        entry->oversize = entry->size.oversize;
        entry->width = width;
        entry->steady_time = 0;
        entry->steady_from = cycle->motion->distance;
    }
    // Not by the place ahead, which comes nearer as the tool slows down.
    entry->widest = greater(entry->widest, survey->evidence.now.width);
    entry->leaving = entry->touched && survey->evidence.now.width < WANING * entry->widest;
    bool explained = verdict->unexplained < LIKELY;
    entry->unexplained = explained ? 0 : entry->unexplained + survey->sweep_time;
}

static bool has_been_steady(const struct bar_entry *entry, const struct cycle_data *cycle,
                            double time)
{
    return entry->steady_time > time &&
           cycle->motion->distance - entry->steady_from > STEADY_LENGTH;
}

static bool has_shown_all(const struct bar_entry *entry, const struct cycle_data *cycle,
                          const struct meter *meter)
{
    if (!meter)
        return entry->touched || entry->unexplained > 0;
    double delay = meter_delay(meter);
    return (has_been_steady(entry, cycle, STEADY_DELAYS * delay) && !meter_is_on_trial(meter)) ||
           entry->leaving || entry->unexplained > PATIENCE * delay;
}

// True if the stock has changed.
static bool conclude(struct bar_finder *bar, const struct cycle_data *cycle, bool metered)
{
    const struct bar_verdict *verdict = &bar->survey.verdict;
    if (!bar->entry.touched || bar->sizing.off_size)
        return false;
    bar->as_stated |= verdict->as_stated > SETTLED && cycle->stock->tolerance == 0 &&
                      runs_along_axis(bar->entry.heading) && verdict->share_ahead < ON_SKIN;
    return bar_accept_as_stated(&bar->sizing, verdict, cycle, metered);
}

// `readable` is the meter, or NULL if there is none that can be read.
static bool size_bar(struct bar_finder *bar, const struct cycle_data *cycle, struct meter *readable)
{
    struct bar_entry *entry = &bar->entry;
    struct bar_verdict verdict = bar->survey.verdict;
    double lag = readable && entry->touched ? meter_delay(readable) / 2 : 0;
    follow(&entry->size.oversize, verdict.size.oversize, lag, bar->survey.sweep_time);
    follow(&entry->size.overhang, verdict.size.overhang, lag, bar->survey.sweep_time);
    verdict.size = entry->size;
    bool changed = entry->touched && !(readable && meter_needs_steady_cut(readable)) &&
                   bar_take_verdict(&bar->sizing, &verdict, cycle, readable);
    if (changed && readable)
        meter_doubt_size(readable);
    // A load that is being put down to the bar's size must not go into the ratio too.
    bool sized = entry->touched && readable &&
                 (bar_is_sized(&bar->sizing, cycle->stock, readable) ||
                  (entry->ratio > 0 && entry->unexplained > 0));
    // Nor has it then shown the hardness of a bar that turns out to be as stated.
    if (readable && entry->ratio > 0 && !sized)
        meter_restart(readable);
    // Only a meter in good order may lower it.
    double least = sized && !meter_is_believed(readable) ? meter_ratio(readable) : 0;
    entry->ratio = sized ? greater(bar_load_ratio(&verdict, cycle), least) : 0;
    return changed;
}

// Without M52 it could not slow the feed, but only stop it.
static bool may_hold_back(const struct bar_finder *bar, const struct cycle_data *cycle)
{
    return (bar_quality(cycle) != QUALITY_EXACT || bar->sizing.off_size) && !cycle->override_off;
}

static bool take_verdict(struct bar_finder *bar, const struct cycle_data *cycle,
                         struct meter *meter, struct meter *readable)
{
    struct bar_entry *entry = &bar->entry;
    entry->touched |= bar_survey_has_touch(&bar->survey);
    bool awaited = !entry->touched && may_hold_back(bar, cycle);
    bool too_soon = bar_hold_wait(&entry->hold, &bar->survey, cycle, awaited ? readable : NULL);
    entry->touched |= readable && !too_soon && meter_shows_cut(readable);
    bool changed = size_bar(bar, cycle, readable);
    if (may_hold_back(bar, cycle))
        bar_hold_follow(&entry->hold, &bar->survey, cycle, readable, entry->touched);
    else
        bar_hold_release(&entry->hold);

    note_progress(entry, &bar->survey, cycle);
    bar->as_stated = entry->touched && bar->survey.verdict.as_stated > CERTAIN &&
                     cycle->stock->tolerance == 0 && !bar->sizing.off_size;
    if (bar->as_stated || has_shown_all(entry, cycle, readable)) {
        changed |= conclude(bar, cycle, readable);
        end_survey(bar, meter);
    }
    return changed;
}

// A reading that stands still through an entry would pass for a bar that is hardly touched.
static bool can_be_read(const struct meter *meter, const struct bar_entry *entry)
{
    return meter_is_readable(meter) &&
           !(entry->cut_time > STEADY_DELAYS * meter_delay(meter) && meter_may_be_frozen(meter));
}

static bool follow_entry(struct bar_finder *bar, const struct cycle_data *cycle,
                         struct meter *meter, bool metered)
{
    struct bar_entry *entry = &bar->entry;
    bool sets_out =
        entry->state == ENTRY_NONE || vec2_dot(entry->heading, cycle->motion->heading) < SAME_WAY;
    if (!sets_out && entry->state == ENTRY_OVER)
        return false;
    struct meter *readable = metered && can_be_read(meter, entry) ? meter : NULL;
    struct bar_sensors sensors = {readable, &bar->touch, bar->usual_hardness};
    if (sets_out) {
        end_entry(bar, meter);
        entry->heading = cycle->motion->heading;
        // A feed that begins in the stock shows neither the touch nor the meter's reading in air.
        entry->state = bar->as_stated || cycle->cut.engaged ? ENTRY_OVER : ENTRY_SURVEYING;
        bar_survey_begin(&bar->survey, cycle, sensors);
    }
    bool unseen = entry->state == ENTRY_OVER || !bar_survey_is_sensed(&bar->survey, cycle, sensors);
    bool changed = bar_note_unseen(&bar->sizing, cycle, unseen);
    if (unseen) {
        bar_hold_release(&entry->hold);
        entry->ratio = 0;
        return changed;
    }
    bool off_size = bar->sizing.off_size ||
                    (!bar->survey.evidence.new_bar && bar->survey.verdict.as_stated < LIKELY_NOT);
    if (bar_survey_step(&bar->survey, cycle, sensors, off_size))
        changed |= take_verdict(bar, cycle, meter, readable);
    return changed;
}

// A meter that shows air and a cup that does not roll agree: what must be there is wrong.
static bool follow_air(struct bar_finder *bar, const struct cycle_data *cycle,
                       const struct meter *meter)
{
    bool agreed = cup_shows_touch(cycle) ? bar->touch.slow : meter_is_believed(meter);
    bool denied =
        agreed && cycle->cut.firm && meter_reads_no_cut(meter) &&
        cycle->cut.torque * cycle->cut.sure_load > PLAIN * meter_full_torque(meter, cycle);
    bar->entry.air_time = denied ? bar->entry.air_time + bar->unadvised : 0;
    if (bar->entry.air_time <= DENIED + meter_delay(meter))
        return false;
    bar->entry.air_time = 0;
    return bar_take_air(cycle);
}

static enum cut_doubt cut_doubt(const struct bar_finder *bar, const struct cycle_data *cycle,
                                const struct meter *meter)
{
    const struct bar_survey *survey = &bar->survey;
    if (bar->entry.hold.waits)
        return CUT_NOT_BEGUN;
    if (bar->touch.slow && cup_must_roll(cycle))
        return CUT_MAYBE_ABSENT;
    // A meter that has never shown a load must not be excused for ever.
    bool unsized = bar->entry.state == ENTRY_SURVEYING &&
                   (bar->entry.touched || meter_is_believed(meter)) &&
                   (survey->evidence.new_entry || survey->verdict.as_stated < PROBABLY) &&
                   !has_been_steady(&bar->entry, cycle, meter_delay(meter));
    return unsized && !meter_needs_steady_cut(meter) ? CUT_OF_UNKNOWN_SIZE : CUT_AS_MODELLED;
}

// N m. It must not be learnt as drag.
static double early_load(const struct bar_finder *bar)
{
    const struct bar_survey *survey = &bar->survey;
    bool awaited = bar->entry.state == ENTRY_SURVEYING && !bar->entry.hold.waits &&
                   !survey->evidence.new_entry;
    return awaited ? survey->verdict.share_ahead * survey->evidence.ahead.torque / METRE : 0;
}

static bool advise_meter(struct bar_finder *bar, const struct cycle_data *cycle,
                         struct meter *meter)
{
    meter_advise(meter, (struct meter_advice){cut_doubt(bar, cycle, meter), bar->entry.ratio,
                                              bar->entry.ratio > 0 || bar->sizing.off_size,
                                              early_load(bar)});
    if (bar->entry.deep_ratio == 0 || cycle->cut.depth > BAR_RUNOUT)
        bar->entry.deep_ratio = meter_ratio(meter);
    bool changed = follow_air(bar, cycle, meter);
    bar->unadvised = 0;
    if (bar->entry.state == ENTRY_OVER && bar_trim(&bar->sizing, cycle, meter)) {
        meter_doubt_size(meter);
        changed = true;
    }
    // Only a meter in good order may keep the feed above what the stated blank allows, and only
    // while it goes on reading as light as it did.
    bool refuted = bar->entry.state == ENTRY_OVER &&
                   meter_ratio(meter) > TOO_HARD * greater(bar->survey.verdict.hardness, 1);
    if ((!refuted && !meter_is_suspect(meter)) || !bar_take_back(&bar->sizing, cycle))
        return changed;
    if (refuted)
        meter_restart(meter);
    return true;
}

bool bar_finder_step(struct bar_finder *bar, const struct cycle_data *cycle, struct meter *meter)
{
    bool metered = cycle->cutter->settings.load_scale != 0;
    bool new_bar = !is_same_bar(bar, cycle->stock), fed = cycle->feeding && bar_applies(cycle);
    if (new_bar || (!fed && bar->entry.state != ENTRY_NONE))
        end_entry(bar, meter);
    if (new_bar)
        start_bar(bar, cycle->stock);
    if (cup_shows_touch(cycle))
        cup_touch_step(&bar->touch, cycle);
    if (!fed || !cycle->motion->has_heading || !cycle->place_known)
        return false;
    bool changed = follow_entry(bar, cycle, meter, metered);
    bar->unadvised += cycle->period;
    if (metered && (changed || cycle->schedule.ahead))
        changed |= advise_meter(bar, cycle, meter);
    return changed;
}

struct bar_size bar_finder_found(const struct bar_finder *bar, const struct stock *stock)
{
    return is_same_bar(bar, stock) ? bar->sizing.found : (struct bar_size){0, 0};
}

// The stock's face has been moved to the bar's, but its steps and its far end have not.
double bar_finder_tolerance(const struct bar_finder *bar, const struct cycle_data *cycle)
{
    const struct stock *stock = cycle->stock;
    if (bar->sizing.shift == 0 || !is_same_bar(bar, stock))
        return 0;
    if (cycle->motion->tip.axial <= stock->face + BAR_OVERHANG)
        return bar->sizing.face_doubt;
    // A plain bar has only the steps that were cut into it, and those are known.
    return stock->source == STOCK_SHAPED || bar_end_is_near(cycle) ? bar->sizing.shift : 0;
}
