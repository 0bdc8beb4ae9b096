// SPDX-License-Identifier: GPL-2.0-or-later
// A job for the rig: what is true of the lathe, what cupcut is told, and the program. Lengths are
// in mm, and places are those of the tip, with X as a radius.
#ifndef CUPCUT_RIG_JOB_H
#define CUPCUT_RIG_JOB_H

#include "model/base/settings.h"
#include "plant/signals.h"

#define PERIOD 0.001 // s
enum { MAX_SECTIONS = 64, MAX_BLOCKS = 48, MAX_EVENTS = 8 };

struct place {
    double x, z;
};

struct outline {
    double face;
    int count;
    struct plant_section sections[MAX_SECTIONS];
};

enum block_kind { BLOCK_RAPID, BLOCK_FEED, BLOCK_DWELL };

struct block {
    enum block_kind kind;
    struct place from, to;
    double length;
    double feed;    // mm a turn; in G94, that at the job's rpm
    double seconds; // of a dwell
};

// What the operator does once the feed moves have covered `travel`.
struct event {
    double travel;
    double knob;
    double pause;   // s
    double spindle; // the spindle's override; 0: as before
};

enum mishap {
    MISHAP_NONE,
    MISHAP_SEIZURE,
    MISHAP_DRAG,
    MISHAP_BROKEN_WIRE,
    MISHAP_DEAD_METER,
    MISHAP_FROZEN_METER,
    MISHAP_SPINDLE_G94,
    MISHAP_SPINDLE_G95,
    MISHAP_WRONG_BLANK,
    MISHAP_KILLED_LOADER,
    MISHAP_COUNT
};

struct rig_job {
    char name[32];
    struct tool_settings truth, stated;
    struct outline blank, stated_blank;
    // The rest of the truth: units, offsets, hard band, inertias, noise.
    struct plant_inputs lathe;
    struct place missed_offset; // part of the tool's offset that the control does not know of
    bool rear_post, reversed;
    double scale_step;   // of the trembling scales that cupcut reads; 0: it reads the commands
    double speed_ripple; // share by which the spindle speed that G95 follows is off, once a turn

    double rpm;           // in G96, the highest
    double surface_speed; // m/min; 0: G97
    bool per_minute;      // G94
    bool blended;         // G64
    bool no_m52;
    struct place start;
    int block_count;
    struct block blocks[MAX_BLOCKS];
    int event_count;
    struct event events[MAX_EVENTS]; // in order

    enum mishap mishap;
    double mishap_travel; // mm of feed moves before it strikes
    double mishap_size;   // 0..1
};

// Defaults, with no cutter, blank or program.
void job_begin(struct rig_job *job, const char *name);
// Tells cupcut the truth.
void job_state_truly(struct rig_job *job);
void job_rapid(struct rig_job *job, double x, double z);
void job_feed(struct rig_job *job, double x, double z, double feed);
void job_dwell(struct rig_job *job, double seconds);
double job_feed_travel(const struct rig_job *job);
// The spindle's command, in turns/s, with the tip at a radius.
double job_spindle(const struct rig_job *job, double x);
// The programmed speed, in mm/s, with the spindle at `spindle` turns/s.
double job_block_speed(const struct rig_job *job, const struct block *block, double spindle);
struct place block_place(const struct block *block, double along);

void outline_add(struct outline *outline, double length, double diameter, double end_diameter);
double outline_length(const struct outline *outline);

// named_jobs.c. Both return false past the last job, or for an unknown name.
bool named_job_at(int index, struct rig_job *job);
bool named_job(const char *name, struct rig_job *job);

// random_jobs.c
void random_job(int seed, struct rig_job *job);
// The same job, with LOAD_IDLE and LOAD_LAG left at their defaults.
void untaught_job(int seed, struct rig_job *job);
void mishap_job(int seed, struct rig_job *job);
// The same job, by the model alone: cupcut is told of no load meter.
void unmetered_job(int seed, struct rig_job *job);

#endif
