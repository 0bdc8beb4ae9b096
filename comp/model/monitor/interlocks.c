// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/monitor/interlocks.h"

#include "model/cutting/contact.h"

#define RAPID_BITE 0.05 // mm that a rapid may graze

void guards_track_spindle(struct guards *guards, const struct scene *scene)
{
    if (scene->spindle->gained > 0 || !scene->feeding) {
        guards->unturned = guards->unturned_cut = 0;
        return;
    }
    guards->unturned += scene->path->advance;
    if (scene->cut.engaged)
        guards->unturned_cut += scene->path->advance;
}

// mm that a feed which runs down with the spindle may still make after its last count.
static double run_out(const struct scene *scene)
{
    double feed = lesser(vec2_length(scene->path->feed), 1);
    return 0.005 + 2 * scene->path->resolution +
           feed * (0.2 + 3.0 / scene->cup->settings.spindle_counts);
}

bool guards_feeding_at_rest(const struct guards *guards, const struct scene *scene)
{
    return scene->spindle_stuck && guards->unturned > run_out(scene) / 2;
}

bool guards_cutting_at_rest(const struct guards *guards, const struct scene *scene)
{
    return scene->spindle_stuck && guards->unturned_cut > run_out(scene);
}

// Nothing tells where a rapid will end, so this can only stop one that has reached the stock. One
// that starts inside the blank, as after a new blank is stated, is free to leave it.
bool guards_rapid_into_stock(struct guards *guards, const struct scene *scene)
{
    if (!scene->rapid || !scene->stock_known) {
        guards->in_rapid = false;
        return false;
    }
    struct vec2 margin = {-scene->cup->settings.stock_tolerance, 0};
    double overlap =
        contact_overlap(scene->stock, scene->blank, scene->cup, scene->path->tip, margin);
    bool fresh = !guards->in_rapid || scene->path->jumped;
    guards->least_overlap = fresh ? overlap : lesser(guards->least_overlap, overlap);
    guards->in_rapid = true;
    return overlap > guards->least_overlap + RAPID_BITE;
}

bool guards_too_deep(const struct scene *scene)
{
    double max_depth = scene->cup->settings.max_depth;
    return scene->feeding && scene->path->advance > 0 && scene->cut.engaged &&
           (scene->cut.too_deep || (max_depth > 0 && scene->cut.depth > 1.01 * max_depth));
}

bool guards_overload(const struct scene *scene, const struct meter *meter)
{
    const struct cup_settings *settings = &scene->cup->settings;
    return settings->load_scale != 0 && settings->load_max > 0 && scene->feeding &&
           !meter->speeding_up && meter->gross - meter->run_up > settings->load_max;
}
