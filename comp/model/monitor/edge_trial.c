// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/monitor/edge_trial.h"

#define TRIAL_FEED 0.5    // share of the feed; the chip's load falls by two fifths
#define TRIAL_STEADY 0.4  // s of steady load that are wanted before it, and at the lower feed
#define TRIAL_NOISE 0.008 // share of the load for which that is enough;
#define NOISY_TRIAL 4.0   // a noisier meter gets up to this many times as long
#define WEAR_TRIAL 3.0    // and MAX_WEAR, which needs more precision than MAX_FORCE, this many
#define SETTLING 4.0      // meter delays; a load that is still changing then will go on so
#define SPOILT 0.2    // share by which the cut may change before the two feeds cannot be compared
#define TRIAL_GAP 3.0 // lengths of a trial between it and the next at least, and
#define TRIAL_SHARE 0.01 // share of the edge's time so far
#define SAME_ANSWER 5.0  // such gaps, if nothing has changed
#define WORTH_WEAR 0.1   // share of MAX_WEAR that a doubt must reach to be worth a trial
#define NEARLY_WORN 3.0  // standard deviations from MAX_WEAR within which any doubt is

static bool wear_is_in_doubt(const struct edge_record *record, const struct tool_settings *settings)
{
    if (settings->max_wear == 0 || edge_is_worn(&record->counts, settings))
        return false;
    double doubt = edge_wear_doubt(&record->wear, &record->counts);
    // The first trial shows what the new edge is like, and what the stated MC is off by.
    return record->wear.untried < 0 || doubt > WORTH_WEAR * settings->max_wear ||
           edge_wear_likely(&record->wear, &record->counts) + NEARLY_WORN * doubt >
               settings->max_wear;
}

static bool is_due(const struct edge_force *force, const struct cycle_data *cycle,
                   const struct edge_load *load, const struct edge_record *record)
{
    const struct tool_settings *settings = &cycle->cutter->settings;
    const struct edge_wear *wear = &record->wear;
    double gap =
        greater(TRIAL_GAP * wear->trial_time, TRIAL_SHARE * record->counts.minutes * MINUTE);
    bool rested = wear->untried < 0 || wear->untried > gap;
    // A free cup must still be driven by the thinner chip.
    bool thick = square(TRIAL_FEED) * cycle->cut.chip > settings->min_chip;
    bool just_learnt = load->followed > 0 && load->unfollowed == 0;
    if (!rested || !thick || cycle->override_off || !just_learnt)
        return false;
    // The feed is about to fall anyway, so the trial does not wait. But to ask the same question
    // again soon would only get the same answer.
    bool news = wear->untried < 0 || wear->calm < wear->untried ||
                wear->blank_time < wear->untried || wear->untried > SAME_ANSWER * gap;
    return (force->loss > WORTH_FORCE && news) ||
           (load->steady > TRIAL_STEADY && wear_is_in_doubt(record, settings));
}

// It has shown what it can, or will show no more.
static bool is_over(const struct edge_trial *trial, const struct cycle_data *cycle,
                    const struct edge_load *load)
{
    double least = cycle->cutter->settings.max_wear > 0 ? WEAR_TRIAL : 1;
    double noise = load->now.noise / (TRIAL_NOISE * load->now.measured);
    double wanted = TRIAL_STEADY * clamp(square(noise), least, NOISY_TRIAL);
    bool done = load->steady > wanted && load->steady < trial->time;
    bool spoilt = fabs(load->full_chip - trial->full_chip) > SPOILT * trial->full_chip;
    return done || spoilt || trial->time > wanted + SETTLING * load->delay ||
           load->unfollowed > BLIND;
}

void edge_trial_step(struct edge_trial *trial, const struct edge_force *force,
                     const struct cycle_data *cycle, const struct edge_load *load,
                     struct edge_record *record, double tick)
{
    if (trial->feed == 0) {
        if (is_due(force, cycle, load, record)) {
            trial->feed = TRIAL_FEED * cycle->cut.feed / lesser(cycle->knob + 1e-9, 1);
            trial->full_chip = load->full_chip;
            edge_split_open(&record->wear);
        }
        trial->time = 0;
        return;
    }
    trial->time += tick;
    if (is_over(trial, cycle, load)) {
        edge_wear_end_trial(&record->wear, &record->counts, trial->time);
        trial->feed = 0;
    }
    if (!cycle->feeding || !cycle->cut.engaged || cycle->override_off)
        trial->feed = 0;
}
