// SPDX-License-Identifier: GPL-2.0-or-later
// Finds the tool on the program's path, and checks in every period that it is still there. Line
// numbers cannot tell, so it goes by the tip's place, its heading, and what motion has left to go.
#ifndef CUPCUT_MODEL_MEASURE_PATH_FOLLOWER_H
#define CUPCUT_MODEL_MEASURE_PATH_FOLLOWER_H

#include "model/base/path_window.h"
#include "model/measure/cycle_data.h"

// Where work coordinates lie in the frame of the tip.
struct work_frame {
    struct vec2 origin;
    double side; // 1 if the tool works at +X of the spindle's axis, -1 at -X
};

// All in work coordinates and mm.
struct tool_sighting {
    struct vec2 place, heading;
    double heading_error; // radians, at most
    double to_go;         // of motion's move
};

struct path_follower {
    uint32_t reading;   // of the program that the pieces' numbers belong to
    uint32_t piece;     // under way, or else the last that was
    uint32_t searched;  // pieces from it on that have been tried in vain in this move
    uint32_t announced; // the first piece whose F does not count yet
    uint32_t findings;  // counts the times that the tool has been found on the path
    uint32_t on_path;   // 1 if it is there now
    uint32_t disagreed; // periods for which motion's move has ended elsewhere
    double along;       // mm, as path_piece.start
    double checked_end; // mm, likewise: where motion's move was last seen to end
    double feed;        // mm a turn: the highest F that an override put out now may meet
    struct tool_sighting sighting;
    struct work_frame frame;
};

struct pose {
    struct vec2 tip, heading;
};

// What the path does where motion's present move ends.
enum path_junction {
    JUNCTION_UNFORESEEN, // it has no move that ends there, or the feed stops
    JUNCTION_SMOOTH,
    JUNCTION_CORNER,
};

// `window` is NULL if no program is running, or its path is not known. It sets cycle->path and
// cycle->follower for as long as the tool is on the path.
void path_follower_step(struct path_follower *follower, struct cycle_data *cycle,
                        const struct path_window *window, struct work_frame frame);

// Whether a piece could be the one under way. `cupcut watch` searches the whole program with it.
bool path_piece_may_hold(const struct path_piece *piece, const struct tool_sighting *sighting);

// The rest is for a tool that is on the path.
const struct path_piece *path_piece_now(const struct cycle_data *cycle);
// Where the tool will be, so many mm on. Past a stop, or all that is known, it goes straight on.
struct pose path_ahead(const struct cycle_data *cycle, double distance);
// mm ahead of the first corner in a range of mm ahead; infinite if there is none.
double path_corner_within(const struct cycle_data *cycle, struct range ahead);
// The tool heads between two pieces, so it has yet to show that it takes the path's corner.
bool path_is_turning(const struct cycle_data *cycle);
// mm ahead that the window tells of; infinite if the feed stops before the window ends.
double path_in_sight(const struct cycle_data *cycle);
enum path_junction path_junction_ahead(const struct cycle_data *cycle);

#endif
