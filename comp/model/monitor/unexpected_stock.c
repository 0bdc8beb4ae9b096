// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/monitor/unexpected_stock.h"

#include "model/cutting/contact.h"

#define SPED_UP 0.25  // share of the rolling speed
#define LOADED 0.2    // share of the full load
#define LASTS 0.4     // s
#define SETTLING 0.15 // s
#define FORGIVEN 5.0  // s
// mm past STOCK_TOLERANCE, and above the surface, that still count as near the blank.
#define NEAR_AXIAL 0.3
#define NEAR_RADIAL 0.1

static bool is_near_stock(const struct scene *scene)
{
    struct vec2 margin = {scene->cup->settings.stock_tolerance + NEAR_AXIAL, NEAR_RADIAL};
    return contact_overlap(scene->stock, scene->blank, scene->cup, scene->path->tip, margin) > 0;
}

// A speed that was gained in the stock takes a little while to show in full.
static bool has_settled(struct stray *stray, const struct scene *scene)
{
    if (scene->cut.engaged || scene->spindle->speed == 0)
        stray->settled = stray->settled_counts = 0;
    stray->settled += scene->period;
    stray->settled_counts +=
        scene->spindle->gained * scene->cut.ideal * scene->cup->settings.cutter_counts;
    return stray->settled > SETTLING && stray->settled_counts > 3;
}

// A free cup only slows down. One that speeds up is being driven.
static bool cup_sped_up(struct stray *stray, const struct scene *scene)
{
    double speed = scene->cutter->speed;
    double rolling = scene->cut.rolling;
    double margin = SPED_UP * scene->cut.ideal;
    bool judged = has_settled(stray, scene) && scene->feeding;
    bool sped_up = judged && rolling > stray->least_rolling + margin &&
                   speed > stray->least_speed + margin * scene->spindle->speed;
    if (sped_up && is_near_stock(scene)) {
        stray->settled = stray->settled_counts = 0;
        judged = sped_up = false;
    }
    stray->least_speed = judged ? lesser(stray->least_speed, speed) : speed;
    stray->least_rolling = judged ? lesser(stray->least_rolling, rolling) : rolling;
    return sped_up;
}

static bool load_rose(struct stray *stray, const struct scene *scene, const struct meter *meter,
                      const struct outlook *outlook)
{
    bool judged = outlook->surely_air && scene->spindle->speed > 0 && !meter->speeding_up &&
                  !meter->slowing_down;
    stray->least_load = judged ? lesser(stray->least_load, meter->net) : meter->net;
    // A meter that comes alive rises to the idle load, and one that lags still shows the last cut.
    double expected = greater(stray->least_load, meter->ratio * meter->smooth.high);
    return meter->net > expected + LOADED * meter->full;
}

enum fault stray_step(struct stray *stray, const struct scene *scene, const struct meter *meter,
                      const struct outlook *outlook)
{
    const struct cup_settings *settings = &scene->cup->settings;
    bool evidence = settings->cutter_counts > 0 && cup_sped_up(stray, scene);
    if (settings->load_scale != 0)
        evidence |= load_rose(stray, scene, meter, outlook);
    evidence &= scene->stock_known && scene->feeding;

    // A lower feed takes the load away, so evidence that comes back with the feed has lasted too.
    bool returned = evidence && stray->warned && !stray->doubt;
    stray->lasted = evidence ? stray->lasted + scene->period : 0;
    stray->quiet = evidence ? 0 : stray->quiet + scene->period;
    stray->warned = evidence || (stray->warned && stray->quiet < FORGIVEN && scene->feeding);
    stray->doubt = stray->warned && stray->quiet < LASTS;
    return returned || stray->lasted > LASTS ? FAULT_UNEXPECTED_STOCK : FAULT_NONE;
}
