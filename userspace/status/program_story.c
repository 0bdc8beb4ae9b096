// SPDX-License-Identifier: GPL-2.0-or-later
#include "status/program_story.h"

#define STRAIGHT ", so the look-ahead goes straight on."

static struct path_story before_the_cut(enum program_stage stage)
{
    if (stage == PROGRAM_CHECKING)
        return (struct path_story){"checking",
                                   "The program's path is known, and is being checked."};
    if (stage == PROGRAM_PARTLY_CHECKED)
        return (struct path_story){"known", "The program's path is known, and has been checked in "
                                            "part; 'cupcut simulate' checks all of it."};
    return (struct path_story){"known", "The program's path is known, and has been checked."};
}

struct path_story path_story(const struct snapshot *now)
{
    const struct path_follower *follower = &now->shared->state.run.follower;
    enum program_stage stage = now->report.stage;
    if (!now->watched)
        return (struct path_story){"no-watcher", "No watcher reads the program" STRAIGHT};
    if (follower->on_path)
        return (struct path_story){"followed", "The look-ahead follows the program's path."};
    if (now->in_mdi)
        return (struct path_story){"mdi", "An MDI move has no known path" STRAIGHT};
    if (stage == PROGRAM_NONE)
        return (struct path_story){"no-program", "No program is open" STRAIGHT};
    if (stage == PROGRAM_READING)
        return (struct path_story){"reading", "The program is still being read" STRAIGHT};
    if (stage == PROGRAM_UNREADABLE)
        return (struct path_story){"unreadable", "The program could not be read" STRAIGHT};
    // Finding the tool takes a few periods at the start of each pass.
    if (follower->searched > PATH_PIECES)
        return (struct path_story){"left",
                                   "The tool is not on the program's path as it was read" STRAIGHT};
    return before_the_cut(stage);
}
