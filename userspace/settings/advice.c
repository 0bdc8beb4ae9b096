// SPDX-License-Identifier: GPL-2.0-or-later
// The warnings of `cupcut check`: settings that are allowed, but seldom what was meant.
#include "model/cutting/rolling_speed.h"
#include "model/cutting/scheme.h"
#include "settings/draft.h"

#define SMALL_POWER 20.0 // W; less was surely meant as kW
#define FAR_ROLLING 0.1  // half of MAX_SLIP's default

#define WARN(draft, id, ...) caution((draft)->problems, draft_place(draft, id), __VA_ARGS__)

static void advise_on_limits(const struct draft *draft)
{
    const struct tool_settings *cup = &draft->settings;
    bool generating = cup->scheme == SCHEME_GENERATING;
    bool by_meter = cup->max_power || cup->max_torque;
    if (generating && by_meter && !cup->load_scale)
        WARN(draft, cup->max_power ? KEY_MAX_POWER : KEY_MAX_TORQUE,
             "a generating cutter's limits are held by the load meter alone, and there is none; "
             "set LOAD_SCALE");
    if (!by_meter && (generating || !(cup->max_force || cup->max_chip)))
        caution(draft->problems, draft->own->place,
                "no limit is set, so the programmed feed is never lowered; set %s",
                generating ? "LOAD_SCALE, and MAX_POWER or MAX_TORQUE"
                           : "MAX_POWER, MAX_TORQUE, MAX_FORCE or MAX_CHIP");
    if (cup->max_power && cup->max_power < SMALL_POWER)
        WARN(draft, KEY_MAX_POWER, "MAX_POWER is only %g W; if that is in kW, write kW after it",
             cup->max_power);
    if (cup->load_max && !cup->load_scale)
        WARN(draft, KEY_LOAD_MAX, "LOAD_MAX does nothing without a load meter; set LOAD_SCALE");
    if ((ROLLING_CUP & 1U << cup->scheme) && cup->max_chip && cup->max_chip <= cup->min_chip)
        WARN(draft, KEY_MAX_CHIP,
             "MAX_CHIP holds the chip under MIN_CHIP, where no stall is judged; raise it");
}

static const char *loss_without_encoder(const struct draft *draft)
{
    if (draft->settings.scheme == SCHEME_GENERATING)
        return "lost steps go unseen";
    if (draft->settings.cutter_drive == CUTTER_DRIVE_FREE)
        return "free rolling is assumed, and slip and a stall go unseen";
    return draft->from[KEY_CUTTER_RPM_SIGNAL]
               ? "the drive is taken to follow its command, and a stall goes unseen"
               : "a driven cup's speed is known only from CUTTER_RPM_SIGNAL, which is not set";
}

static void advise_on_encoder(const struct draft *draft)
{
    if (draft->settings.cutter_counts == 0 && draft->settings.scheme != SCHEME_INSERT)
        WARN(draft, KEY_CUTTER_COUNTS,
             "CUTTER_COUNTS is 0: with no cutter encoder, %s; one magnet on the cup is a start",
             loss_without_encoder(draft));
}

static void advise_on_meter(const struct draft *draft)
{
    if (draft->settings.load_type == LOAD_TYPE_CURRENT)
        WARN(draft, KEY_LOAD_TYPE,
             "motor current shows a heavy cut or a jam, but hardly a light cut, since most of it "
             "then only magnetises the motor; wire the drive's power or torque if it gives one");
}

static void advise_on_material(const struct draft *draft)
{
    if (draft->from[KEY_MATERIAL] && !draft->from[KEY_KC] && !draft->settings.load_scale &&
        draft->settings.scheme != SCHEME_GENERATING)
        WARN(draft, KEY_MATERIAL,
             "catalogue constants have read up to 28%% low against measured cuts; leave a margin "
             "in the limits, or find KC with 'cupcut teach' or 'cupcut fit'");
}

// The spindle hardly feels a flank load, so no meter makes up for it.
static void advise_on_flank(const struct draft *draft)
{
    const struct tool_settings *cup = &draft->settings;
    if (cup->max_force && !cup->flank_load && scheme_of(cup)->has_forces)
        WARN(draft, KEY_MAX_FORCE,
             "with no FLANK_LOAD the force has read 13 to 22%% low against measured cuts, even on "
             "a new edge; find it with 'cupcut teach' or 'cupcut fit', or leave a margin in "
             "MAX_FORCE");
}

static void advise_on_rake(const struct draft *draft)
{
    const struct tool_settings *cup = &draft->settings;
    double least_ratio = -tan(cup->rake * DEGREE);
    if (cup->scheme != SCHEME_GENERATING && cup->thrust_ratio < least_ratio)
        WARN(draft, KEY_RAKE,
             "with RAKE %g and THRUST_RATIO %g, friction on the rake face comes out negative; "
             "raise THRUST_RATIO above %.3g",
             cup->rake, cup->thrust_ratio, least_ratio);
}

static void advise_on_rolling(const struct draft *draft)
{
    if (draft->settings.scheme != SCHEME_SPHERE || draft->settings.rolling != ROLLING_NOMINAL ||
        draft->from[KEY_ROLLING_FACTOR] || draft->settings.cutter_drive == CUTTER_DRIVE_DRIVEN)
        return;
    struct cutter cup;
    cutter_prepare(&cup, &draft->settings);
    double ratio = rolling_nominal(&cup, 0) / cup.band.rolling;
    if (fabs(ratio - 1) > FAR_ROLLING)
        WARN(draft, KEY_ROLLING,
             "the nominal rolling speed is %.3g times the balance speed here, which will show as "
             "false slip; write ROLLING = balance, or teach ROLLING_FACTOR",
             ratio);
}

// Only the tool's own section: [CUPCUT] may serve cups of several schemes.
static void advise_on_unused(const struct draft *draft)
{
    for (enum key_id id = 0; id < KEY_COUNT; id++) {
        bool own = draft->own->tool >= 0 && draft->own->entries[id].text;
        bool is_limit = id == KEY_MAX_FORCE || id == KEY_MAX_CHIP || id == KEY_MAX_DEPTH;
        bool changed = key_has_field(id) && key_get(&draft->settings, id) != keys[id].fallback;
        if ((own || is_limit) && changed && !(keys[id].used & 1U << draft->settings.scheme))
            WARN(draft, id, "%s has no effect on a tool with SCHEME = %s", keys[id].name,
                 key_word(KEY_SCHEME, draft->settings.scheme).text);
    }
}

void draft_advise(const struct draft *draft)
{
    advise_on_encoder(draft);
    advise_on_limits(draft);
    advise_on_meter(draft);
    advise_on_material(draft);
    advise_on_flank(draft);
    advise_on_rake(draft);
    advise_on_rolling(draft);
    advise_on_unused(draft);
}
