// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/monitor/bar_survey.h"

#define USUAL_SWEEP 0.05   // s
#define STEP_TIME 0.001    // s; a slower servo thread takes several steps in a period
#define SWEEPS_AHEAD 1.5   // a verdict takes one to reach, and stands for another
#define LONGEST_LEAD 4.0   // times what the present feed needs
#define TOUCH_DOUBT 0.05   // mm, beside what the tool travels in a sweep
#define STEP_DOUBT 0.1     // mm more at a step of the blank, which may fall anywhere in a slice
#define ERROR_LENGTH 0.7   // mm of feed along which the readings share their errors
#define INDEPENDENT 0.6    // share of them that is new each time; the lag's error, for one, is not
#define LEFTOVER_DOUBT 0.4 // share by which the reading of the cut before may fade otherwise
#define RULED_OUT 1e-7     // chance from which a row does not come back

enum step { FIND_AHEAD, WEIGH_AHEAD, SLICE_AHEAD, FIND_NOW, WEIGH_NOW, SLICE_NOW, FIRST_ROW };
enum { MOST_STEPS = 5 };

void bar_survey_begin(struct bar_survey *survey, const struct cycle_data *cycle,
                      struct bar_sensors sensors)
{
    const struct meter *meter = sensors.meter;
    struct bar_evidence *evidence = &survey->evidence;
    survey->step = FIND_AHEAD;
    survey->start = evidence->ahead.distance = cycle->motion->distance;
    survey->since = survey->sweep_time = USUAL_SWEEP;
    survey->unheard = 0;
    survey->leftover = meter ? meter_expected_load(meter) : 0;
    evidence->touch = survey->touch = (struct range){-INFINITY, INFINITY};
    evidence->hardness =
        meter ? greater(meter_ratio(meter), greater(sensors.usual_hardness, USUAL_HARDNESS)) : 1;
    evidence->new_entry = true;
}

bool bar_survey_is_sensed(const struct bar_survey *survey, const struct cycle_data *cycle,
                          struct bar_sensors sensors)
{
    return sensors.meter || (cup_must_roll(cycle) && (sensors.cup->slow || sensors.cup->started ||
                                                      isfinite(survey->touch.to)));
}

static void follow_cup(struct bar_survey *survey, const struct cycle_data *cycle,
                       const struct cup_touch *cup)
{
    if (isfinite(survey->touch.to) || !cup_must_roll(cycle))
        return;
    if (cup->started)
        survey->touch = cup->travel;
    else if (cup->slow && (cycle->cut.drives || !cycle->cut.firm))
        survey->touch.from = greater(cup_untouched_until(cup, cycle), survey->touch.from);
}

static void hear_cup(struct bar_survey *survey, const struct cycle_data *cycle)
{
    struct bar_evidence *evidence = &survey->evidence;
    double now = cycle->motion->distance;
    double half_sweep = evidence->new_entry ? 0 : (now - evidence->now.distance) / 2;
    if (!bar_survey_has_touch(survey))
        evidence->touch_doubt =
            TOUCH_DOUBT + half_sweep + (cycle->stock->source == STOCK_SHAPED ? STEP_DOUBT : 0);
    evidence->touch_at = now - half_sweep - survey->start;
    // A cup that starts as the tool sets out may have been in the cut all along.
    double from = survey->touch.from > survey->start ? survey->touch.from : -INFINITY;
    evidence->touch = (struct range){from - survey->start, survey->touch.to - survey->start};
}

// A first-order lag, `time` into a `span` in which its input changes evenly.
static struct lag_shares lag_shares(double time, double span, double lag)
{
    double kept = exponential(greater(-time / lag, -20)), ramp = (time - lag * (1 - kept)) / span;
    return (struct lag_shares){(float)kept, (float)(1 - kept - ramp), (float)ramp};
}

static void hear_meter(struct bar_survey *survey, const struct cycle_data *cycle,
                       const struct meter *meter)
{
    struct bar_evidence *evidence = &survey->evidence;
    struct meter_shown shown = meter_shown(meter);
    double span = survey->sweep_time;
    double errors_last =
        greater(meter_delay(meter), ERROR_LENGTH / (fabs(cycle->motion->speed) + 1e-9));
    survey->unheard += span;
    if (shown.count != survey->readings) {
        evidence->share = lesser(survey->unheard / errors_last, 1) * INDEPENDENT;
        survey->readings = shown.count;
        survey->unheard = 0;
    }
    evidence->until_now = lag_shares(span, span, shown.lag);
    evidence->until_read = lag_shares(greater(span - shown.age, 0), span, shown.lag);
    double leftover = survey->leftover * exponential(lesser(shown.age / shown.lag, 10));
    shown.load -= leftover;
    shown.doubt = sqrt(square(shown.doubt) + square(LEFTOVER_DOUBT * leftover));
    evidence->shown = shown;
    evidence->full = meter_full_torque(meter, cycle);
}

static void take_readings(struct bar_survey *survey, const struct cycle_data *cycle,
                          const struct meter *meter)
{
    struct bar_evidence *evidence = &survey->evidence;
    survey->sweep_time = evidence->new_entry ? USUAL_SWEEP : survey->since;
    survey->since = 0;
    hear_cup(survey, cycle);
    evidence->shown = (struct meter_shown){0};
    evidence->full = INFINITY;
    evidence->share = 0;
    if (meter)
        hear_meter(survey, cycle, meter);
}

// mm/s that the tool may reach before a verdict on this look. Until one fears a cut, nothing keeps
// it from gathering speed; but with no F to go by, it is taken to double at most.
static double speed_to_come(const struct bar_survey *survey, const struct cycle_data *cycle)
{
    bool held = !survey->evidence.new_entry && survey->verdict.feared.chip > 0;
    double gain = held ? 0 : tool_motion_gain(cycle->motion, cycle->period);
    double speed = greater(cycle->motion->speed, 0);
    return speed + lesser(gain * survey->sweep_time, speed);
}

// Slowing down must not take the bar out of sight again, so the place hardly moves back.
static double place_ahead(const struct bar_survey *survey, const struct cycle_data *cycle)
{
    double speed = speed_to_come(survey, cycle);
    double lead = SWEEPS_AHEAD * survey->sweep_time * speed + stopping_distance(cycle, speed) +
                  cycle->cut.feed / 2;
    double before = survey->evidence.ahead.distance - cycle->motion->distance;
    return cycle->motion->distance + clamp(before, lead, LONGEST_LEAD * lead);
}

// Until even the largest bar is in sight, there is only a look now and then.
static bool look_ahead(struct bar_survey *survey, const struct cycle_data *cycle)
{
    struct bar_evidence *evidence = &survey->evidence;
    if (evidence->new_entry && survey->since < 2 * ROUND)
        return false;
    bar_cut_find(&evidence->ahead, cycle, place_ahead(survey, cycle));
    if (evidence->new_entry)
        survey->since = 0;
    return !evidence->new_entry || bar_cut_touches(&evidence->ahead);
}

static bool prepare_cuts(struct bar_survey *survey, const struct cycle_data *cycle,
                         const struct meter *meter)
{
    struct bar_cut *cut = survey->step < FIND_NOW ? &survey->evidence.ahead : &survey->evidence.now;
    if (survey->step == FIND_AHEAD)
        return look_ahead(survey, cycle);
    if (survey->step == FIND_NOW) {
        take_readings(survey, cycle, meter);
        bar_cut_find(cut, cycle, cycle->motion->distance);
    } else if (survey->step == WEIGH_AHEAD || survey->step == WEIGH_NOW) {
        bar_cut_weigh(cut, cycle);
    } else {
        bar_cut_slice(cut, cycle);
    }
    return true;
}

// False if no row is left in this sweep.
static bool weigh_next_row(struct bar_survey *survey, const struct cycle_data *cycle)
{
    const struct bar_evidence *evidence = &survey->evidence;
    while (survey->step - FIRST_ROW < (uint32_t)bar_row_count(cycle->stock)) {
        int number = (int)(survey->step++ - FIRST_ROW);
        struct bar_row *row = &survey->rows[number];
        if (!evidence->new_entry && row->total < RULED_OUT * survey->verdict.odds) {
            row->total = 0;
            continue;
        }
        struct row_findings found;
        bar_row_weigh(row, &found, number, survey->verdict.odds, evidence, cycle);
        struct cut_shares ahead = bar_cut_shares(&evidence->ahead, cycle, found.place);
        bar_tally_add(&survey->tally, row, &found, &ahead);
        return true;
    }
    return false;
}

static bool take_step(struct bar_survey *survey, const struct cycle_data *cycle,
                      const struct meter *meter, bool off_size)
{
    struct bar_evidence *evidence = &survey->evidence;
    if (survey->step < FIRST_ROW) {
        survey->step += cycle->schedule.free && prepare_cuts(survey, cycle, meter);
        if (survey->step == FIRST_ROW)
            survey->tally =
                bar_tally_begin(evidence->new_entry ? NULL : &survey->verdict, off_size);
        return false;
    }
    if (weigh_next_row(survey, cycle))
        return false;
    survey->verdict = bar_tally_conclude(&survey->tally, &evidence->ahead.demand);
    survey->step = FIND_AHEAD;
    evidence->new_bar = evidence->new_entry = false;
    return true;
}

bool bar_survey_step(struct bar_survey *survey, const struct cycle_data *cycle,
                     struct bar_sensors sensors, bool off_size)
{
    survey->since += cycle->period;
    if (sensors.meter && survey->leftover != 0)
        follow(&survey->leftover, 0, meter_shown(sensors.meter).lag, cycle->period);
    follow_cup(survey, cycle, sensors.cup);
    int steps = (int)clamp(cycle->period / STEP_TIME, 1, MOST_STEPS);
    for (int i = 0; i < steps; i++)
        if (take_step(survey, cycle, sensors.meter, off_size))
            return true;
    return false;
}
