// SPDX-License-Identifier: GPL-2.0-or-later
// A program's feed moves as the module takes them: straight pieces, kept in a file, and handed over
// a window at a time. `cupcut watch`, `cupcut simulate` and the rig all do it with these.
#ifndef CUPCUT_PROGRAM_PIECES_H
#define CUPCUT_PROGRAM_PIECES_H

#include <stdio.h>

#include "model/measure/path_follower.h"
#include "program/step.h"

// Starts as all zeros but for the first two fields.
struct piece_writer {
    FILE *file;
    double acceleration; // mm/s2, of the weaker axis
    uint32_t count;
    struct program_blank blank;

    int blanks;              // different ones so far
    struct xz blank_offset;  // the work offset under which the first was stated
    int32_t tool;            // that the program itself has loaded
    bool feeding;            // the step before was a feed move
    struct path_piece last;  // written
    double last_speed;       // mm/s, of its move
    uint8_t last_control;    // enum path_control, likewise
    double last_move_length; // mm
};

// Give it every step in turn.
void pieces_add(struct piece_writer *writer, const struct program_step *step);

// Fills a window with the pieces from `first` on, as far as the file has them, and gives it a new
// serial.
void pieces_read_window(int file, uint32_t first, struct path_window *window);

// Moves the window on once the tool has got well into it. True if it has changed.
bool pieces_slide_window(int file, const struct path_follower *follower,
                         struct path_window *window);

#endif
