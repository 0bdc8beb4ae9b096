// SPDX-License-Identifier: GPL-2.0-or-later
#include "rig/show.h"

#include <stdlib.h>

#include "rig/lathe.h"
#include "settings/read.h"

static void show_tool(const struct rig_job *job, const struct rig_tool *tool)
{
    static const char *const schemes[SCHEME_COUNT] = {"turning cup", "sphere",     "generating",
                                                      "facing cup",  "boring cup", "insert"};
    const struct tool_settings *truth = &tool->truth;
    printf("# T%d: %s, %s, at %s", tool->number, schemes[truth->scheme],
           tool->governed ? "governed" : "not governed", tool->rear ? "-X" : "+X");
    if (truth->drill_diameter > 0)
        printf("; a drill of %g", truth->drill_diameter);
    if (truth->tool_width > 0)
        printf("; a blade of %g", truth->tool_width);
    if (tool->cutter_rpm > 0)
        printf("; driven at %g rev/min", tool->cutter_rpm);
    const struct table_row *rows[] = {&tool->shape, &tool->row};
    for (int i = 0; i <= job->watched && tool->shape.orientation; i++)
        printf("; %s D%g I%g J%g Q%d", i ? "listed as" : "seen at +X, truly", rows[i]->diameter,
               rows[i]->front_angle, rows[i]->back_angle, rows[i]->orientation);
    printf("\n");
}

static void show_block(const struct rig_job *job, int index)
{
    static const char *const kinds[] = {"rapid", "feed", "dwell", "thread", "change"};
    const struct block *b = &job->blocks[index];
    printf("# %d: T%d %s to x %g z %g", index, job_tool(job, b->tool).number, kinds[b->kind],
           b->to.x, b->to.z);
    if (b->bend != 0)
        printf(" on a radius of %g", 1 / b->bend);
    if (block_feeds(b))
        printf(", %g mm a turn at %.0f rev/min%s", b->feed, 60 * job_block_spindle(job, b, b->to.x),
               b->speed.surface_speed > 0 ? " (G96)" : "");
    printf("\n");
}

int show_job(const struct rig_job *job)
{
    struct lathe *lathe = lathe_new();
    lathe_begin(lathe, job);
    lathe_step(lathe);
    struct setup setup = *lathe_setup(lathe);
    free(lathe);
    setup.mm_per_unit = 1;
    setup_write(stdout, &setup);
    printf("# true KC %g; meter noise %g; encoder interval %g s; rolling factor %g\n",
           job->truth.kc, job->lathe.load_noise, job->lathe.encoder_interval,
           job->lathe.rolling_factor);
    printf("# %s, %s at %g rev/min, %s; mishap %d after %g mm; %s\n",
           job->per_minute ? "G94" : "G95", job->surface_speed ? "G96" : "G97", job->rpm,
           job->blended ? "G64" : "G61", job->mishap, job->mishap_travel,
           job->watched ? "watched" : "no watcher");
    const struct plant_section *first = job->blank.sections;
    printf("# true face at z %g\n", job->blank.face);
    for (const struct plant_section *s = first; s < first + job->blank.count; s++)
        printf("# %g mm from diameter %g to %g, bore %g\n", s->length, s->diameter, s->end_diameter,
               s->bore);
    for (int i = 0; i < job->tool_count; i++)
        show_tool(job, &job->tools[i]);
    for (int i = 0; i < job->block_count; i++)
        show_block(job, i);
    for (const struct event *e = job->events; e < job->events + job->event_count; e++)
        printf("# after %g mm: knob %g, pause %g s\n", e->travel, e->knob, e->pause);
    return EXIT_SUCCESS;
}
