// SPDX-License-Identifier: GPL-2.0-or-later
#include "watch/path_feeder.h"

#include "shared_instance.h"

enum {
    WINDOWS_A_POLL = 32, // that a search goes through: a fraction of a millisecond
    REST_POLLS = 10,     // in which the module can try the window that a search has found
};

void path_feeder_begin(struct path_feeder *feeder, struct link *link, int file,
                       uint32_t piece_count, struct program_blank blank)
{
    feeder->file = piece_count ? file : -1;
    feeder->piece_count = piece_count;
    feeder->window.blank = blank;
    path_feeder_rewind(feeder, link);
}

void path_feeder_rewind(struct path_feeder *feeder, struct link *link)
{
    struct path_window *window = &feeder->window;
    // The numbers go on from those of any watcher before this one.
    window->serial = link_newest_path(link)->serial;
    window->reading = link_newest_path(link)->reading + 1;
    feeder->left = 0;
    pieces_read_window(feeder->file, 0, window);
    link_offer_path(link, window);
}

// Goes on round the program from the window's end. True if it has moved the window.
static bool search_further(struct path_feeder *feeder)
{
    static struct path_window trial;
    for (int i = 0; i < WINDOWS_A_POLL && feeder->left > 0; i++) {
        pieces_read_window(feeder->file, feeder->next % feeder->piece_count, &trial);
        if (trial.count == 0)
            feeder->left = 0;
        for (int at = 0; at < trial.count && feeder->left > 0; at++, feeder->left--)
            if (path_piece_may_hold(&trial.pieces[at], &feeder->sought)) {
                pieces_read_window(feeder->file, trial.first + at, &feeder->window);
                feeder->left = 0;
                return true;
            }
        feeder->next = trial.first + trial.count;
    }
    return false;
}

static bool search(struct path_feeder *feeder, const struct path_follower *follower)
{
    const struct path_window *window = &feeder->window;
    if (follower->on_path)
        feeder->left = 0;
    if (feeder->left == 0) {
        bool is_lost = !follower->on_path && follower->searched > (uint32_t)window->count;
        if (!is_lost || feeder->rest-- > 0)
            return false;
        feeder->sought = follower->sighting;
        feeder->next = window->first + window->count;
        feeder->left = feeder->piece_count - window->count;
        feeder->rest = REST_POLLS;
    }
    return search_further(feeder);
}

void path_feeder_poll(struct path_feeder *feeder, struct link *link)
{
    // It may change as it is copied. The module checks whatever window that leads to.
    struct path_follower follower =
        ((const struct shared_instance *)link->mailbox)->state.run.follower;
    if (feeder->piece_count > 0 && (pieces_slide_window(feeder->file, &follower, &feeder->window) ||
                                    search(feeder, &follower)))
        link_offer_path(link, &feeder->window);
}
