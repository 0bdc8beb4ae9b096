// SPDX-License-Identifier: GPL-2.0-or-later
#include "rig/path.h"

#include <stdlib.h>
#include <string.h>

#include "model/base/units.h"
#include "rig/bound.h"
#include "settings/read.h"

// Samples are joined into one straight block for as long as they keep within STRAY of it, and
// their feed and speed within DRIFT of its mean. A block under SHORT may drift by JUMP, so that a
// measured speed's noise does not cut the path to pieces.
#define STRAY 0.002 // mm
#define SHORT 0.25  // mm
#define DRIFT 0.005
#define JUMP 0.2

struct reader {
    struct setup setup;
    struct rig_job job;
    struct bound bound;
    bool begun;
    struct block block;        // being joined; its feed and speed are means
    double bearing, low, high; // radians: its first heading, and how far from that it may end
};

static struct rig_tool *find_tool(struct reader *reader, int number)
{
    struct rig_job *job = &reader->job;
    for (int i = 0; i < job->tool_count; i++)
        if (job->tools[i].number == number)
            return &job->tools[i];
    if (job->tool_count == MAX_TOOLS)
        return NULL;
    struct rig_tool *tool = job_add_tool(job, number, SCHEME_INSERT);
    const struct tool_settings *settings = setup_find_tool(&reader->setup, number);
    tool->governed = settings != NULL;
    if (settings)
        tool->truth = *settings;
    tool->truth.tool_width = setup_find_shape(&reader->setup, number).tool_width;
    tool->truth.drill_diameter = setup_find_shape(&reader->setup, number).drill_diameter;
    tool->stated = tool->truth;
    return tool;
}

static void end_block(struct reader *reader)
{
    struct block *block = &reader->block;
    if (block->length > 0)
        bound_add(&reader->bound, &reader->job, block);
    *block = (struct block){.from = block->to, .to = block->to, .tool = block->tool};
}

static double bearing_of(const struct reader *reader, struct place to)
{
    struct place from = reader->block.from;
    return remainder(atan2(to.x - from.x, to.z - from.z) - reader->bearing, TURN);
}

static bool continues(const struct reader *reader, const struct block *move)
{
    const struct block *block = &reader->block;
    double drift = block->length < SHORT ? JUMP : DRIFT, bearing = bearing_of(reader, move->to);
    bool alike = move->kind == BLOCK_RAPID ||
                 (fabs(move->feed - block->feed) <= drift * block->feed &&
                  fabs(move->speed.rpm - block->speed.rpm) <= drift * block->speed.rpm);
    return move->kind == block->kind && alike && bearing >= reader->low &&
           bearing <= reader->high &&
           hypot(move->to.x - block->from.x, move->to.z - block->from.z) > block->length;
}

static void join(struct reader *reader, const struct block *move)
{
    struct block *block = &reader->block;
    if (block->length == 0 || !continues(reader, move)) {
        end_block(reader);
        reader->bearing += bearing_of(reader, move->to);
        reader->low = -M_PI;
        reader->high = M_PI;
    }
    double length = hypot(move->to.x - block->from.x, move->to.z - block->from.z);
    double share = 1 - block->length / length, play = asin(lesser(STRAY / length, 1));
    reader->low = greater(bearing_of(reader, move->to) - play, reader->low);
    reader->high = lesser(bearing_of(reader, move->to) + play, reader->high);
    block->kind = move->kind;
    block->to = move->to;
    block->length = length;
    block->feed += share * (move->feed - block->feed);
    block->speed.rpm += share * (move->speed.rpm - block->speed.rpm);
}

// The functions that take a line return what is wrong with it, or NULL.
static const char *take_sample(struct reader *reader, enum block_kind kind, const double *values)
{
    const struct rig_tool *tool = find_tool(reader, (int)values[0]);
    if (!tool || reader->job.blank.count == 0)
        return tool ? "the blank's sections must come first" : "too many tools";
    struct block move = {.kind = values[3] > 0 ? kind : BLOCK_RAPID,
                         .to = {tool->rear ? -values[1] : values[1], values[2]},
                         .feed = values[3],
                         .speed.rpm = fabs(values[4]),
                         .tool = (int)(tool - reader->job.tools)};
    if (!reader->begun)
        bound_begin(&reader->bound, &reader->job);
    if (!reader->begun || move.tool != reader->block.tool) {
        end_block(reader);
        reader->block =
            (struct block){.kind = BLOCK_CHANGE, .from = move.to, .to = move.to, .tool = move.tool};
        bound_add(&reader->bound, &reader->job, &reader->block);
    }
    reader->begun = true;
    double step = hypot(move.to.x - reader->block.to.x, move.to.z - reader->block.to.z);
    if (step == 0)
        return NULL;
    if (block_feeds(&move) && reader->bound.stock.edge.node_count == 0)
        return "this tool has no shape; give it a tool line with D, or with I and J";
    if (block_feeds(&move) && move.speed.rpm == 0)
        return "a feed move with the spindle at rest has no bound";
    if (reader->bound.travel + reader->block.length + step > BOUND_MAX_STEPS * BOUND_STEP)
        return "the path is too long";
    join(reader, &move);
    return NULL;
}

static const char *take_tool(struct reader *reader, const double *values, int count)
{
    struct rig_tool *tool = find_tool(reader, (int)values[0]);
    if (!tool || fabs(values[1]) != 1 || values[2] < 0 || values[5] < 0 || values[5] > 9)
        return tool ? "SIDE is 1 or -1, D is not negative, and Q is 0 to 9" : "too many tools";
    struct table_row row = {values[2], values[3], values[4], (int)values[5]};
    tool->rear = values[1] < 0;
    tool->shape = tool->rear ? table_row_mirrored(row) : row;
    tool->cutter_rpm = count > 6 ? values[6] : 0;
    return NULL;
}

static const char *take_section(struct outline *blank, const double *values)
{
    if (blank->count == MAX_SECTIONS || values[0] <= 0 || values[2] < 0 || values[1] <= values[2] ||
        outline_length(blank) + values[0] > THEORY_CELLS * THEORY_PITCH)
        return "a section needs a length and a diameter above its bore, and all must fit in 1000 "
               "mm";
    blank->sections[blank->count++] =
        (struct plant_section){values[0], values[1], values[1], values[2]};
    return NULL;
}

static const char *take_line(struct reader *reader, char *line)
{
    static const char *const unknown = "not a line of a path; see tests/rig/path.h";
    double values[7];
    int count = 0;
    line[strcspn(line, "#")] = '\0';
    const char *word = strtok(line, " \t\r\n");
    for (char *text, *end; (text = strtok(NULL, " \t\r\n")); count++) {
        double value = strtod(text, &end);
        if (count == 7 || *end || !isfinite(value) || fabs(value) > 1e6)
            return unknown;
        values[count] = value;
    }
    if (!word)
        return NULL;
    if (count == 5 && (strcmp(word, "at") == 0 || strcmp(word, "thread") == 0))
        return take_sample(reader, *word == 'a' ? BLOCK_FEED : BLOCK_THREAD, values);
    if (reader->begun)
        return "only samples may follow the first sample";
    if (count >= 6 && strcmp(word, "tool") == 0)
        return take_tool(reader, values, count);
    if (count == 3 && strcmp(word, "section") == 0)
        return take_section(&reader->job.blank, values);
    if (count != 1 || strcmp(word, "face") != 0)
        return unknown;
    reader->job.blank.face = values[0];
    return NULL;
}

int print_path_bound(const char *ini_name, const char *path_name)
{
    static struct reader reader;
    job_begin(&reader.job, "path");
    if (!setup_read(ini_name, &reader.setup))
        return EXIT_FAILURE;
    FILE *file = fopen(path_name, "r");
    if (!file) {
        perror(path_name);
        return EXIT_FAILURE;
    }
    const char *problem = NULL;
    int number = 0;
    for (char line[512]; !problem && fgets(line, sizeof line, file); number++)
        problem = take_line(&reader, line);
    fclose(file);
    if (problem || !reader.begun) {
        fprintf(stderr, "%s:%d: %s\n", path_name, number, problem ? problem : "there is no sample");
        return EXIT_FAILURE;
    }
    end_block(&reader);
    const struct bound *bound = &reader.bound;
    printf("bound %g s\ngoverned-bound %g s\nleast-override %g\nrapid-cut %g mm2\n", bound->seconds,
           bound->governed_seconds, bound->least_override, bound->rapid_cut);
    return EXIT_SUCCESS;
}
