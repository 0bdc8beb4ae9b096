// SPDX-License-Identifier: GPL-2.0-or-later
// The standard job, a stepped shaft, and its variants.
#include <string.h>

#include "model/base/units.h"
#include "rig/job.h"

#define TIP 40.0 // mm, the finished radius
#define FEED 0.8 // mm a turn

static void standard(struct rig_job *job)
{
    static const double steps[][2] = {{20, 0.5}, {20, 1.5}, {15, 0}, {20, 1}, {15, 2}};
    struct tool_settings *truth = &job->truth;
    truth->cutter_diameter = 27;
    truth->inclination = 25;
    truth->kc = 1700;
    truth->mc = 0.25;
    truth->speed_exponent = truth->rake = truth->flank_load = 0;
    truth->thrust_ratio = 0.5;
    truth->max_power = 2200;
    truth->spindle_counts = 4096;
    truth->cutter_counts = 64;
    truth->load_scale = 1;
    truth->load_lag = 0.05;
    job->lathe.load_noise = 0.02;
    for (size_t i = 0; i < sizeof steps / sizeof *steps; i++)
        outline_add(&job->blank, steps[i][0], 2 * (TIP + steps[i][1]), 2 * (TIP + steps[i][1]));
    job_state_truly(job);
    job->rpm = 500;
    job->blended = job->watched = true;
    job->start = (struct place){TIP, 8};
    job_feed(job, TIP, -100, FEED);
}

static void restart_at(struct rig_job *job, double x, double z)
{
    job->block_count = 0;
    job->start = (struct place){x, z};
}

static void plain_blank(struct rig_job *job, double length, double diameter)
{
    job->blank.count = 0;
    outline_add(&job->blank, length, diameter, diameter);
    job->stated_blank = job->blank;
}

static void another_pass(struct rig_job *job, double x)
{
    job_rapid(job, TIP + 5, job->blocks[job->block_count - 1].to.z);
    job_rapid(job, TIP + 5, 8);
    job_rapid(job, x, 8);
    job_feed(job, x, -100, FEED);
}

static void no_meter(struct rig_job *job)
{
    job->stated.load_scale = 0;
}

static void no_encoder(struct rig_job *job)
{
    job->stated.cutter_counts = job->truth.cutter_counts = 0;
}

static void hard_band(struct rig_job *job)
{
    job->stated.kc *= 0.8;
    job->lathe.hard_from = -60;
    job->lathe.hard_to = -70;
    job->lathe.hard_factor = 1.3;
}

static void early_blank(struct rig_job *job)
{
    job->blank.face += job->stated.stock_tolerance;
}

static void late_blank(struct rig_job *job)
{
    job->blank.face -= job->stated.stock_tolerance;
}

static void long_approach(struct rig_job *job)
{
    restart_at(job, TIP, 30);
    job_feed(job, TIP, -100, FEED);
}

static void long_blank(struct rig_job *job)
{
    long_approach(job);
    job->blank.face += 15;
}

static void thick_blank(struct rig_job *job)
{
    long_approach(job);
    for (int i = 0; i < job->blank.count; i++)
        job->blank.sections[i].end_diameter = job->blank.sections[i].diameter += 3;
}

static void missed_g43(struct rig_job *job)
{
    long_approach(job);
    job->missed_offset = (struct place){0.5, 12};
}

static void no_m52(struct rig_job *job)
{
    job->no_m52 = true;
}

static void spring_pass(struct rig_job *job)
{
    another_pass(job, TIP);
}

static void second_pass(struct rig_job *job)
{
    another_pass(job, TIP - 1);
}

static void towards_tailstock(struct rig_job *job)
{
    restart_at(job, TIP, -100);
    job_feed(job, TIP, 2, FEED);
}

static void plunge(struct rig_job *job)
{
    plain_blank(job, 90, 2 * TIP + 4);
    restart_at(job, TIP + 4, -30);
    job_feed(job, TIP, -30, 0.2);
    job_dwell(job, 0.3);
    job_rapid(job, TIP + 5, -30);
}

// A plunge, widened both ways, and then a pass that crosses it.
static void groove(struct rig_job *job)
{
    plunge(job);
    job->block_count = 1;
    job_feed(job, TIP, -40, FEED);
    job_feed(job, TIP, -22, FEED);
    another_pass(job, TIP + 1);
}

static void changing_feed(struct rig_job *job)
{
    restart_at(job, TIP, 8);
    job_feed(job, TIP, -25, 0.3);
    job_feed(job, TIP, -60, FEED);
    job_feed(job, TIP, -75, 0.4);
    job_feed(job, TIP, -100, 1);
}

static void per_minute(struct rig_job *job)
{
    job->per_minute = true;
}

static void operator_at_work(struct rig_job *job)
{
    static const struct event events[] = {
        {15, 0.5, 0, 0}, {30, 1, 0, 0}, {36, 1, 2, 0}, {65, 1.2, 0, 0}, {85, 1.2, 0.3, 0}};
    memcpy(job->events, events, sizeof events);
    job->event_count = sizeof events / sizeof *events;
}

// Halved, doubled, and raised by a fifth, all in the 1.5 mm cut.
static void spindle_knob(struct rig_job *job)
{
    static const struct event events[] = {
        {27, 1, 0, 0.5}, {32, 1, 0, 1}, {36, 1, 0, 1.2}, {40, 1, 0, 1}};
    memcpy(job->events, events, sizeof events);
    job->event_count = sizeof events / sizeof *events;
}

static void fine_scale(struct rig_job *job)
{
    job->scale_step = 0.001;
}

static void coarse_scale(struct rig_job *job)
{
    job->scale_step = 0.005;
}

static void rippling_speed(struct rig_job *job)
{
    job->speed_ripple = 0.05;
}

// Ten times the length and the rows, with the same cut.
static void ten_times(struct rig_job *job)
{
    for (int i = 0; i < 45; i++)
        outline_add(&job->stated_blank, 18, 2 * TIP - 2 - i % 2, 2 * TIP - 4);
}

static const struct {
    const char *name;
    void (*changes[2])(struct rig_job *job);
} variants[] = {
    {"standard", {NULL}},
    {"no-meter", {no_meter}},
    {"hard-band", {hard_band}},
    {"early-blank", {early_blank}},
    {"late-blank", {late_blank}},
    {"long-blank-meter", {long_blank, no_encoder}},
    {"long-blank-encoder", {long_blank, no_meter}},
    {"thick-blank-meter", {thick_blank, no_encoder}},
    {"thick-blank-encoder", {thick_blank, no_meter}},
    {"missed-g43-meter", {missed_g43, no_encoder}},
    {"missed-g43-encoder", {missed_g43, no_meter}},
    {"no-m52", {no_m52}},
    {"spring-pass", {spring_pass}},
    {"second-pass", {second_pass}},
    {"towards-tailstock", {towards_tailstock}},
    {"plunge", {plunge}},
    {"groove", {groove}},
    {"changing-feed", {changing_feed}},
    {"per-minute", {per_minute}},
    {"operator", {operator_at_work}},
    {"spindle-knob", {spindle_knob}},
    {"spindle-knob-g94", {spindle_knob, per_minute}},
    {"fine-scale", {fine_scale}},
    {"coarse-scale", {coarse_scale}},
    {"rippling-speed", {rippling_speed}},
    {"ten-times", {ten_times}},
};

bool named_job_at(int index, struct rig_job *job)
{
    if (index >= (int)(sizeof variants / sizeof *variants))
        return false;
    job_begin(job, variants[index].name);
    standard(job);
    for (int i = 0; i < 2 && variants[index].changes[i]; i++)
        variants[index].changes[i](job);
    return true;
}

bool named_job(const char *name, struct rig_job *job)
{
    for (int i = 0; named_job_at(i, job); i++)
        if (strcmp(job->name, name) == 0)
            return true;
    for (int i = 0; named_part_at(i, job); i++)
        if (strcmp(job->name, name) == 0)
            return true;
    for (int i = 0; named_contour_at(i, job); i++)
        if (strcmp(job->name, name) == 0)
            return true;
    return false;
}
