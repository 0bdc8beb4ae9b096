// SPDX-License-Identifier: GPL-2.0-or-later
// What is believed of the meter's response apart from its readings: at first, at a new speed, and
// after a trial.
#include "model/base/fast_math.h"
#include "model/control/meter_response.h"

// What is believed at first. Doubts are standard deviations.
#define SHORTEST_LAG 0.012     // s; less is lost within a tick
#define LAG_STEP 1.7           // from one lag that is tried to the next, which reaches 0.5 s
#define STATED_LAG_LEAD 3.0    // misfit by which LOAD_LAG starts ahead: odds of about 4 to 1
#define ANY_TORQUE 1000.0      // N m, and N m for each turn/s2: the lathe's size is not known yet
#define STATED_IDLE_DOUBT 0.25 // share of LOAD_IDLE, which was taken at one speed and warmth
#define USUAL_DRAG 0.18        // share of the limit; drag is seldom over half of it
#define IDLE_DOUBT 0.3         // likewise; wide, since air will soon show the truth
#define DRAG_DOUBT 0.17     // narrow for a current, where air does not tell drag from magnetising
#define USUAL_CURRENT 0.5   // share of the limit that a motor draws in air, give or take as much
#define SLOW_RUN_UP 4.0     // turns/s2; the full load seldom speeds up a spindle by less
#define VISCOUS_DOUBT 0.5   // share of the drag that may grow with the speed
#define HARDNESS_DOUBT 0.15 // catalogue constants read low by up to 28%

#define NEW_SPEED 1.25      // a speed that differs by this factor may have a drag of its own,
#define NEW_SPEED_DOUBT 0.1 // by this share of the drag

#define MOST_MISFIT 60.0 // a few wild readings undo this much, so any lag can come back
#define NO_WEIGHT 12.0   // misfit beyond which a lag counts for under 0.3%

void meter_response_weigh(struct meter_response *response, double forgetting)
{
    double best = INFINITY, total = 0;
    for (int i = 0; i < METER_LAGS; i++)
        best = lesser(response->lags[i].misfit, best);
    for (int i = 0; i < METER_LAGS; i++) {
        struct meter_lag *lag = &response->lags[i];
        lag->misfit = lesser(lag->misfit - best, MOST_MISFIT) * (1 - forgetting);
        total += lag->weight = lag->misfit < NO_WEIGHT ? exponential(-lag->misfit / 2) : 0;
    }
    for (int term = 0; term < METER_TERMS; term++)
        response->sizes[term] = 0;
    for (int i = 0; i < METER_LAGS; i++) {
        struct meter_lag *lag = &response->lags[i];
        lag->weight /= total;
        for (int term = 0; term < METER_TERMS; term++)
            response->sizes[term] += lag->weight * lag->filter.sizes[term];
    }
}

void meter_response_widen(struct meter_response *response, enum meter_term term, double doubt)
{
    for (int i = 0; i < METER_LAGS; i++)
        response->lags[i].filter.covariance[term][term] += square(doubt);
}

void meter_response_begin(struct meter_response *response, const struct tool_settings *settings)
{
    *response = (struct meter_response){.former_hardness = USUAL_HARDNESS,
                                        .forecast.lag = settings->load_lag};
    bool current = settings->load_type == LOAD_TYPE_CURRENT;
    double lag = SHORTEST_LAG;
    int nearest = 0;
    for (int i = 0; i < METER_LAGS; i++) {
        struct meter_lag *tried = &response->lags[i];
        tried->lag = lag;
        tried->filter.sizes[current ? METER_DRAG : METER_IDLE] = settings->load_idle;
        tried->filter.sizes[METER_HARDNESS] = USUAL_HARDNESS;
        nearest = lag < settings->load_lag * sqrt(LAG_STEP) ? i : nearest;
        lag *= LAG_STEP;
    }
    response->lags[nearest].lag = settings->load_lag;
    response->lags[nearest].misfit = -STATED_LAG_LEAD;
    bool stated = settings->load_idle > 0 && !current;
    meter_response_widen(response, METER_IDLE,
                         stated ? STATED_IDLE_DOUBT * settings->load_idle : ANY_TORQUE);
    meter_response_widen(response, METER_INERTIA, ANY_TORQUE);
    meter_response_widen(response, METER_HARDNESS, HARDNESS_DOUBT);
    meter_response_weigh(response, 0);
}

// Leaves the drag at `speed` as sure as it is.
static void doubt_slope(struct meter_filter *filter, double speed, double doubt)
{
    filter->covariance[METER_IDLE][METER_IDLE] += square(doubt);
    filter->covariance[METER_IDLE][METER_VISCOUS] -= square(doubt) / speed;
    filter->covariance[METER_VISCOUS][METER_IDLE] -= square(doubt) / speed;
    filter->covariance[METER_VISCOUS][METER_VISCOUS] += square(doubt / speed);
}

static void expect(struct meter_lag *lag, enum meter_term term, double mean, double doubt)
{
    double causes[METER_TERMS] = {0};
    causes[term] = 1;
    lag->misfit += meter_filter_learn(&lag->filter, causes, (struct estimate){mean, square(doubt)});
}

static void set_drag(struct meter_response *response, struct estimate drag)
{
    for (int i = 0; i < METER_LAGS; i++)
        response->lags[i].filter.sizes[METER_DRAG] = drag.mean;
    response->drag_doubt = sqrt(drag.variance);
}

void meter_response_correct(struct meter_response *response, double speed, struct estimate idle,
                            struct estimate drag, struct estimate hardness)
{
    for (int i = 0; i < METER_LAGS; i++) {
        struct meter_filter *filter = &response->lags[i].filter;
        meter_filter_reset(filter, METER_VISCOUS, (struct estimate){0, 0});
        meter_filter_reset(filter, METER_IDLE, idle);
        meter_filter_reset(filter, METER_HARDNESS, hardness);
        doubt_slope(filter, speed, VISCOUS_DOUBT * idle.mean);
    }
    set_drag(response, drag);
    response->tried_speed = speed;
    meter_response_weigh(response, 0);
}

static struct estimate usual_drag(const struct tool_settings *settings,
                                  const struct meter_causes *causes)
{
    double limit = causes->full / causes->unit, stated = settings->load_idle;
    return stated > 0 ? (struct estimate){stated, square(STATED_IDLE_DOUBT * stated)}
                      : (struct estimate){USUAL_DRAG * limit, square(DRAG_DOUBT * limit)};
}

// In a current, too much drag would hide some of the cut.
static struct estimate first_drag(const struct tool_settings *settings,
                                  const struct meter_causes *causes)
{
    struct estimate drag = usual_drag(settings, causes);
    drag.mean /= settings->load_idle > 0 ? 1 : 2;
    return drag;
}

// The limit says what size of lathe this is, but a limit on power only once the speed is known.
static void take_first_speed(struct meter_response *response, const struct tool_settings *settings,
                             const struct meter_causes *causes, double reading)
{
    double limit = causes->full / causes->unit, size = greater(limit, reading / causes->unit);
    struct estimate drag = usual_drag(settings, causes);
    for (int i = 0; i < METER_LAGS; i++) {
        struct meter_lag *lag = &response->lags[i];
        if (settings->load_type == LOAD_TYPE_CURRENT) {
            expect(lag, METER_IDLE, USUAL_CURRENT * size, USUAL_CURRENT * size);
        } else {
            expect(lag, METER_IDLE, drag.mean, IDLE_DOUBT * size);
        }
        expect(lag, METER_INERTIA, 0, size / SLOW_RUN_UP);
        doubt_slope(&lag->filter, causes->speed,
                    VISCOUS_DOUBT * clamp(lag->filter.sizes[METER_IDLE], 0, size));
    }
}

void meter_response_note_speed(struct meter_response *response,
                               const struct tool_settings *settings,
                               const struct meter_causes *causes, double reading)
{
    double speed = causes->speed, known = response->known_speed;
    bool in_use = !causes->starting && reading > 0 && (causes->may_cut || causes->steady);
    if (!in_use || (speed < known * NEW_SPEED && known < speed * NEW_SPEED))
        return;
    if (known == 0)
        take_first_speed(response, settings, causes, reading);
    else
        meter_response_widen(response, METER_IDLE,
                             NEW_SPEED_DOUBT * response->forecast.idle / causes->unit);
    // In a run-up, a limit on power stands for any torque at all.
    if (settings->load_type == LOAD_TYPE_CURRENT && response->tried_speed == 0)
        set_drag(response, first_drag(settings, causes));
    response->known_speed = speed;
    meter_response_weigh(response, 0);
}
