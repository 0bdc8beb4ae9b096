// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/control/override_response.h"

#define OVER 1.02          // load, or feed, over its limit that counts as exceeding it
#define MOST_EXCESS 0.0005 // the excess times its duration: 2.5% for 20 ms
#define ANSWER_TIME 0.05   // s that the feed gets to answer, beyond its time to brake
#define SAME_FEED 0.1      // share within which the feed has not answered
// A feed that is capped by the axes' top speed ignores a small fall too. So the override must fall
// to the first share of what it was, or to the second if MIN_OVERRIDE stands in the way.
#define FAR_FALL 0.25
#define LEAST_FALL 0.7

static void watch_for_answer(struct override_response *response, const struct cycle_data *cycle,
                             const struct programmed_feed *programmed, double override)
{
    double feed = programmed->sampled_feed;
    if (override >= response->anchor_override ||
        !(fabs(feed - response->anchor_feed) < SAME_FEED * feed)) {
        response->anchor_override = override;
        response->anchor_feed = feed;
        response->unanswered = 0;
        return;
    }
    double far = clamp(cycle->cutter->settings.min_override, FAR_FALL * response->anchor_override,
                       LEAST_FALL * response->anchor_override);
    response->unanswered = override <= far ? response->unanswered + programmed->sampled_time : 0;
    response->ignored |= response->unanswered > ANSWER_TIME + braking_time(cycle);
}

// A limit exceeded at the lowest override means either that it is not low enough, or that nothing
// is listening. The feed must stop in both cases, and whether it does tells them apart.
static enum fault try_stopping(struct override_response *response, struct feed_control *control,
                               const struct cycle_data *cycle)
{
    control->override = 0;
    control->limit = LIMIT_FAULT;
    response->trial_time += cycle->period;
    if (cycle->motion->speed < response->trial_speed / 2)
        return FAULT_LIMIT_UNMET;
    return response->trial_time > ANSWER_TIME + braking_time(cycle) ? FAULT_OVERRIDE_IGNORED
                                                                    : FAULT_NONE;
}

static enum fault watch_excess(struct override_response *response, struct feed_control *control,
                               const struct cycle_data *cycle, const struct feed_request *request)
{
    double speed = cycle->motion->speed;
    double spindle = cycle->spindle->speed;
    bool at_lowest = control->override <= starting_override(cycle);
    response->lowest_time = at_lowest ? response->lowest_time + cycle->period : 0;
    // The chip remembers a turn's travel, and slip adds load: neither is the present feed's doing.
    bool too_fast = speed > (1 - SAME_FEED) * cycle->cut.feed * spindle &&
                    speed > request->allowed.feed * spindle;
    bool over = request->in_charge && request->limit_use > OVER && too_fast &&
                response->lowest_time > braking_time(cycle);
    response->excess = over ? response->excess + (request->limit_use - 1) * cycle->period : 0;
    if (response->trial_time == 0) {
        if (response->excess < MOST_EXCESS)
            return FAULT_NONE;
        response->trial_speed = speed;
    }
    return try_stopping(response, control, cycle);
}

// The allowed feed is the highest from which the axes can still brake in time.
static bool must_brake_now(const struct cycle_data *cycle, struct feed_limit allowed)
{
    return cycle->spindle->speed > 0 &&
           cycle->motion->speed > OVER * allowed.feed * cycle->spindle->speed;
}

enum fault override_response_step(struct override_response *response, struct feed_control *control,
                                  const struct cycle_data *cycle,
                                  const struct programmed_feed *programmed,
                                  const struct feed_request *request)
{
    // The warning outlasts its move, so that it can be read, but not the next M52 P1.
    if (!cycle->feeding || cycle->threading) {
        *response = (struct override_response){.ignored = response->ignored};
        return FAULT_NONE;
    }
    response->ignored &= response->in_move;
    response->in_move = true;
    if (programmed->sampled_time > 0)
        watch_for_answer(response, cycle, programmed, control->override);
    enum fault fault = watch_excess(response, control, cycle, request);
    if (cycle->override_off && request->in_charge && must_brake_now(cycle, request->allowed))
        fault = FAULT_OVERRIDE_IGNORED;
    response->ignored |= fault == FAULT_OVERRIDE_IGNORED;
    return fault;
}

// A click of the wheel is fast but short, so it is the chip that it would leave that counts.
bool jog_is_too_fast(const struct cycle_data *cycle, const struct lookahead_summary *ahead)
{
    double speed = cycle->motion->speed;
    double chip = cycle->cut.feed + speed * braking_time(cycle);
    return cycle->jogging && must_brake_now(cycle, ahead->allowed) && chip > ahead->least_feed;
}
