// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/monitor/unexpected_stock.h"

#include "model/measure/bar_geometry.h"
#include "model/monitor/bar_touch.h"

#define SPED_UP 0.25  // share of the rolling speed
#define LOADED 0.2    // share of the full load
#define LASTS 0.4     // s
#define SETTLING 0.15 // s
#define FORGIVEN 5.0  // s
// mm past STOCK_TOLERANCE, and above the surface, that still count as near the blank.
#define NEAR_AXIAL 0.3
#define NEAR_RADIAL 0.1

// A speed that was gained in the stock takes a little while to show in full.
static bool has_settled(struct unexpected_stock *unexpected, const struct cycle_data *cycle)
{
    if (cycle->cut.engaged || cycle->spindle->speed == 0)
        unexpected->settled = unexpected->settled_counts = 0;
    unexpected->settled += cycle->period;
    unexpected->settled_counts +=
        cycle->spindle->gained * cycle->cut.ideal * cycle->cutter->settings.cutter_counts;
    return unexpected->settled > SETTLING && unexpected->settled_counts > 3;
}

// A free cup only slows down. One that speeds up is being driven.
static bool cup_sped_up(struct unexpected_stock *unexpected, const struct cycle_data *cycle)
{
    double speed = cycle->cup_encoder->speed;
    double rolling = cycle->cut.rolling;
    double margin = SPED_UP * cycle->cut.ideal;
    bool judged = has_settled(unexpected, cycle) && cycle->feeding;
    bool sped_up = judged && rolling > unexpected->least_rolling + margin &&
                   speed > unexpected->least_speed + margin * cycle->spindle->speed;
    if (sped_up && bar_may_be_near(cycle, (struct vec2){NEAR_AXIAL, NEAR_RADIAL})) {
        unexpected->settled = unexpected->settled_counts = 0;
        judged = sped_up = false;
    }
    unexpected->least_speed = judged ? lesser(unexpected->least_speed, speed) : speed;
    unexpected->least_rolling = judged ? lesser(unexpected->least_rolling, rolling) : rolling;
    return sped_up;
}

static bool load_rose(struct unexpected_stock *unexpected, const struct cycle_data *cycle,
                      const struct meter *meter, const struct lookahead_summary *ahead)
{
    bool judged = ahead->surely_air && cycle->spindle->speed > 0;
    double load = meter_load(meter).likely;
    unexpected->least_load = judged ? lesser(unexpected->least_load, load) : load;
    // A meter that comes alive rises to the idle load, and one that lags still shows the last cut.
    bool rose = load > unexpected->least_load + LOADED && meter_surplus(meter) > LOADED;
    if (rose && !unexpected->warned &&
        bar_may_be_near(cycle, (struct vec2){NEAR_AXIAL, NEAR_RADIAL}))
        unexpected->least_load = load;
    return rose && load > unexpected->least_load;
}

enum fault unexpected_stock_step(struct unexpected_stock *unexpected,
                                 const struct cycle_data *cycle, const struct meter *meter,
                                 const struct lookahead_summary *ahead)
{
    const struct tool_settings *settings = &cycle->cutter->settings;
    bool evidence = cup_shows_touch(cycle) && cup_sped_up(unexpected, cycle);
    if (settings->load_scale != 0)
        evidence |= load_rose(unexpected, cycle, meter, ahead);
    evidence &= cycle->stock_known && cycle->feeding && !cycle->threading;

    // A lower feed takes the load away, so evidence that comes back with the feed has lasted too.
    bool returned = evidence && unexpected->warned && !unexpected->doubt;
    unexpected->lasted = evidence ? unexpected->lasted + cycle->period : 0;
    unexpected->quiet = evidence ? 0 : unexpected->quiet + cycle->period;
    unexpected->warned =
        evidence || (unexpected->warned && unexpected->quiet < FORGIVEN && cycle->feeding);
    unexpected->doubt = unexpected->warned && unexpected->quiet < LASTS;
    return returned || unexpected->lasted > LASTS ? FAULT_UNEXPECTED_STOCK : FAULT_NONE;
}
