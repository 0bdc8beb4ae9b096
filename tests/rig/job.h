// SPDX-License-Identifier: GPL-2.0-or-later
// A job for the rig: what is true of the lathe, what cupcut is told, and the program. Lengths are
// in mm, and places are those of the tip, with X as a radius.
#ifndef CUPCUT_RIG_JOB_H
#define CUPCUT_RIG_JOB_H

#include "model/base/settings.h"
#include "plant/signals.h"

#define PERIOD 0.001 // s
enum { MAX_SECTIONS = 64, MAX_BLOCKS = 256, MAX_TOOLS = 16, MAX_EVENTS = 8 };

struct place {
    double x, z;
};

struct outline {
    double face;
    int count;
    struct plant_section sections[MAX_SECTIONS];
};

// D, I, J and Q of a tool table.
struct table_row {
    double diameter, front_angle, back_angle;
    int orientation;
};

// Every tool that is no cup has SCHEME_INSERT, governed or not.
struct rig_tool {
    int number;
    bool governed; // it is in TOOLS
    bool rear;     // it stands at -X of the axis
    struct tool_settings truth, stated;
    struct table_row shape; // the true one, as if the tool stood at +X
    struct table_row row;   // what the tool table says, likewise
    struct place offset;    // in machine X, on top of the lathe's own
    double cutter_rpm;      // of a driven cup
};

enum block_kind { BLOCK_RAPID, BLOCK_FEED, BLOCK_DWELL, BLOCK_THREAD, BLOCK_CHANGE };

struct spindle_speed {
    double rpm;           // in G96, the highest
    double surface_speed; // m/min; 0: G97
};

struct block {
    enum block_kind kind;
    struct place from, to;
    double length;
    double feed;                // mm a turn; in G94, that at the job's rpm
    double seconds;             // of a dwell or a tool change
    double bend;                // 1/mm: an arc's curvature, positive if it turns from +Z towards +X
    int tool;                   // an index into the job's tools
    struct spindle_speed speed; // an rpm of 0: the job's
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

// What the watcher has read of the program.
enum reading { READING_TRUE, READING_NONE, READING_WRONG };

// NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): grouped by meaning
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

    // With no tools the job has one cup, given by `truth`, `stated` and `rear_post`. With some,
    // `truth` and `stated` still give the lathe's axes and meter, and the first tool is in use.
    int tool_count;
    struct rig_tool tools[MAX_TOOLS];
    bool ideal;   // the bound sets the feed, and the model is not heeded
    bool watched; // `cupcut watch` runs
    enum reading reading;
    struct spindle_speed speed; // of the blocks that are added next
};

// Defaults, with no cutter, blank or program.
void job_begin(struct rig_job *job, const char *name);
// Tells cupcut the truth.
void job_state_truly(struct rig_job *job);
void job_rapid(struct rig_job *job, double x, double z);
void job_feed(struct rig_job *job, double x, double z, double feed);
void job_dwell(struct rig_job *job, double seconds);
// Less than half a circle. A positive radius turns from +Z towards +X.
void job_arc(struct rig_job *job, double x, double z, double radius, double feed);
// A pass that follows the spindle from its index, whatever the override and the hold say.
void job_thread(struct rig_job *job, double x, double z, double pitch);
// Adds a tool with the job's material, sensors and limits, for the caller to fill in.
struct rig_tool *job_add_tool(struct rig_job *job, int number, enum scheme scheme);
// The axes stay where they are, so the new tip is elsewhere, perhaps across the axis.
void job_change_tool(struct rig_job *job, const struct rig_tool *tool);
struct rig_tool job_tool(const struct rig_job *job, int index);
// The tool table and the shape keys tell all that the job's tools cut, and none cuts a thread.
bool job_is_fully_described(const struct rig_job *job);
struct place job_last_place(const struct rig_job *job);
double job_feed_travel(const struct rig_job *job);
// The spindle's command, in turns/s, with the tip at a radius.
double job_spindle(const struct rig_job *job, double x);
double job_block_spindle(const struct rig_job *job, const struct block *block, double x);
// The programmed speed, in mm/s, with the spindle at `spindle` turns/s.
double job_block_speed(const struct rig_job *job, const struct block *block, double spindle);
struct place block_place(const struct block *block, double along);
// The direction of travel there, in radians from +Z towards +X.
double block_heading(const struct block *block, double along);
bool block_feeds(const struct block *block);
// The row of the same tool on the other side of the axis.
struct table_row table_row_mirrored(struct table_row row);

void outline_add(struct outline *outline, double length, double diameter, double end_diameter);
// Bores every section so far.
void outline_bore(struct outline *outline, double diameter);
double outline_length(const struct outline *outline);

// named_jobs.c. Both return false past the last job, or for an unknown name.
bool named_job_at(int index, struct rig_job *job);
bool named_job(const char *name, struct rig_job *job);

// named_parts.c, likewise. named_job() finds these too.
bool named_part_at(int index, struct rig_job *job);

// contours.c, likewise: paths that turn into the stock, or raise F in it.
bool named_contour_at(int index, struct rig_job *job);
// The same kinds, seeded.
void random_contour(int seed, struct rig_job *job);

// random_parts.c
void random_part(int seed, struct rig_job *job);
// The same part at the bound's own feed, which tries the plant against the theory.
void ideal_part(int seed, struct rig_job *job);

// rough_jobs.c
void rough_job(int seed, struct rig_job *job);
void rough_encoder_job(int seed, struct rig_job *job);
void high_spot_job(int seed, struct rig_job *job);
void rough_seizure_job(int seed, struct rig_job *job);

// random_jobs.c
void random_job(int seed, struct rig_job *job);
// The same job, with LOAD_IDLE and LOAD_LAG left at their defaults.
void untaught_job(int seed, struct rig_job *job);
void mishap_job(int seed, struct rig_job *job);
// The same job, by the model alone: cupcut is told of no load meter.
void unmetered_job(int seed, struct rig_job *job);

#endif
