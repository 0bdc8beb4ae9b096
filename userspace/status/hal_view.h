// SPDX-License-Identifier: GPL-2.0-or-later
// HAL's pins, signals and threads at one moment. They come from halcmd, because LinuxCNC's library
// for this changes from one release to the next, and halcmd's script output hardly does.
#ifndef CUPCUT_STATUS_HAL_VIEW_H
#define CUPCUT_STATUS_HAL_VIEW_H

#include <stdbool.h>

enum { HAL_VIEW_NAME_SIZE = 256 };

struct hal_pin {
    const char *type, *name;
    const char *signal; // NULL: on none
    bool reads, writes;
    double value;
};

struct hal_view {
    char *text; // everything else points into it
    struct hal_pin *pins;
    int pin_count;
    char **thread_words;
};

// On failure it has said why. Free the view in either case.
bool hal_view_read(struct hal_view *view);
void hal_view_free(struct hal_view *view);

// The pin OWNER.NAME, or NULL.
const struct hal_pin *hal_view_pin(const struct hal_view *view, const char *owner,
                                   const char *name);

// Whether some pin writes the signal that `pin` is on.
bool hal_view_is_fed(const struct hal_view *view, const struct hal_pin *pin);

// Whether the output `from` can bear on the input `to`, straight or through other components. A
// component whose function is in no thread passes nothing on.
bool hal_view_reaches(const struct hal_view *view, const struct hal_pin *from,
                      const struct hal_pin *to);

struct hal_thread {
    const char *name; // NULL: the function is in no thread
    double period;    // s
};
struct hal_thread hal_view_thread(const struct hal_view *view, const char *function);

#endif
