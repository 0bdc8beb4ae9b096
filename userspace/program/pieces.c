// SPDX-License-Identifier: GPL-2.0-or-later
#include "program/pieces.h"

#include <unistd.h>

#define CHORD_SAG 0.001     // mm between an arc and its chords
#define CHORD_TURN 0.02     // radians from one chord to the next
#define SHORTEST_CHORD 0.02 // mm; a nose's corner under G42 would otherwise fill a window
#define SHARP 0.1           // radians that make a corner
// LinuxCNC rounds a corner for the highest feed override, with this share of the acceleration.
#define MOST_OVERRIDE 2.0
#define BEND_SHARE 0.4
enum {
    MOST_CHORDS = 4096,
    SLIDE_AFTER = PATH_PIECES / 4,
};

static struct vec2 in_work(const struct program_step *step, struct xz joints)
{
    struct xz work = work_offset(&step->modes), tool = step->modes.tool_offset;
    return (struct vec2){work.z + tool.z - joints.z, joints.x - work.x - tool.x};
}

// mm/s, at most.
static double programmed_speed(const struct program_step *step)
{
    return step->modes.feed * (step->modes.per_turn ? step->modes.spindle.speed : 1);
}

// The arc of G64 keeps within half of each move, within its P, and is no wider than the speed
// needs.
static double rounding_of(const struct piece_writer *writer, const struct program_step *step,
                          double turn)
{
    if (writer->last_control != PATH_BLENDED)
        return 0;
    double speed = MOST_OVERRIDE * greater(programmed_speed(step), writer->last_speed);
    double radius = square(speed) / (BEND_SHARE * writer->acceleration);
    if (writer->last.stray > 0)
        radius = lesser(writer->last.stray / (1 - cos(turn / 2) + 1e-12), radius);
    return lesser(radius * tan(turn / 2),
                  lesser(writer->last_move_length, path_length(&step->path)) / 2);
}

static void join(const struct piece_writer *writer, const struct program_step *step,
                 struct path_piece *piece)
{
    struct vec2 before = writer->last.heading;
    double turn = fabs(atan2(vec2_cross(before, piece->heading), vec2_dot(before, piece->heading)));
    piece->flags |= turn > SHARP ? PIECE_CORNER : 0;
    piece->rounding = rounding_of(writer, step, turn);
}

static int chords_of(const struct step_path *path)
{
    double length = path_length(path), angle = fabs(path->angle);
    double wanted = greater(sqrt(length * angle / (8 * CHORD_SAG)),
                            lesser(angle / CHORD_TURN, length / SHORTEST_CHORD));
    return (int)clamp(ceil(wanted), 1, MOST_CHORDS);
}

static void add_move(struct piece_writer *writer, const struct program_step *step)
{
    const struct modes *modes = &step->modes;
    // The module places a skipped blank by the offsets that it finds in force.
    struct xz offset = work_offset(modes);
    if (offset.x != writer->blank_offset.x || offset.z != writer->blank_offset.z)
        writer->blank = (struct program_blank){0};
    bool joins = writer->feeding && !step->after_rest;
    int chords = chords_of(&step->path);
    double start = writer->last.start + writer->last.length + (joins ? 0 : PATH_GAP);
    double move_end = start + path_length(&step->path);
    for (int i = 0; i < chords; i++) {
        struct vec2 from = in_work(step, path_place(&step->path, (double)i / chords));
        struct vec2 way =
            vec2_from_to(from, in_work(step, path_place(&step->path, (i + 1.0) / chords)));
        double length = vec2_length(way);
        struct path_piece piece = {
            .start = start,
            .move_end = move_end,
            .from = from,
            .heading = length > 0 ? vec2_scale(way, 1 / length) : writer->last.heading,
            .length = length,
            .feed = modes->feed,
            .stray = modes->path_control == PATH_BLENDED ? modes->tolerance : 0,
            .tool = writer->tool,
            .flags = (joins || i > 0 ? PIECE_JOINS : 0) | (modes->per_turn ? PIECE_PER_TURN : 0) |
                     (modes->adaptive_feed ? PIECE_M52 : 0)};
        if (joins && i == 0)
            join(writer, step, &piece);
        fwrite(&piece, sizeof piece, 1, writer->file);
        writer->last = piece;
        writer->count++;
        start += length;
    }
    writer->last_speed = programmed_speed(step);
    writer->last_control = modes->path_control;
    writer->last_move_length = path_length(&step->path);
}

static void add_blank(struct piece_writer *writer, const struct program_step *step)
{
    struct program_blank blank = {2 * step->blank.outside, step->blank.face, step->blank.length,
                                  2 * step->blank.bore, step->modes.work_system};
    const struct program_blank *first = &writer->blank;
    if (blank.diameter == first->diameter && blank.face == first->face &&
        blank.length == first->length && blank.bore == first->bore &&
        blank.work_system == first->work_system)
        return;
    bool is_only = writer->blanks++ == 0 && writer->count == 0;
    writer->blank_offset = work_offset(&step->modes);
    writer->blank = is_only ? blank : (struct program_blank){0};
}

void pieces_add(struct piece_writer *writer, const struct program_step *step)
{
    // A move of the other axes alone, or one that is out of all bounds, only breaks the path.
    double length = step->kind == STEP_FEED ? path_length(&step->path) : 0;
    bool feeds = length > 0 && usable(length) && usable(step->modes.feed);
    if (feeds)
        add_move(writer, step);
    else if (step->kind == STEP_BLANK)
        add_blank(writer, step);
    else if (step->kind == STEP_TOOL && step->line != 0)
        writer->tool = step->modes.tool;
    writer->feeding = feeds;
}

void pieces_read_window(int file, uint32_t first, struct path_window *window)
{
    ssize_t size = pread(file, window->pieces, sizeof window->pieces,
                         (off_t)first * (off_t)sizeof *window->pieces);
    window->serial += window->serial == UINT32_MAX ? 2 : 1;
    window->first = first;
    window->count = size > 0 ? (int32_t)((size_t)size / sizeof *window->pieces) : 0;
}

bool pieces_slide_window(int file, const struct path_follower *follower, struct path_window *window)
{
    uint32_t piece = follower->piece, passed = piece - window->first;
    bool due = follower->reading == window->reading && window->count == PATH_PIECES &&
               passed >= SLIDE_AFTER && passed < PATH_PIECES;
    if (due)
        pieces_read_window(file, piece - 1, window); // the corner behind still counts
    return due;
}
