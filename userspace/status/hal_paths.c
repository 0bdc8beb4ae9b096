// SPDX-License-Identifier: GPL-2.0-or-later
// Follows signals through a view of HAL.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "status/hal_view.h"

static bool share_signal(const struct hal_pin *a, const struct hal_pin *b)
{
    return a->signal && b->signal && strcmp(a->signal, b->signal) == 0;
}

bool hal_view_is_fed(const struct hal_view *view, const struct hal_pin *pin)
{
    for (int i = 0; i < view->pin_count; i++)
        if (view->pins[i].writes && share_signal(&view->pins[i], pin))
            return true;
    return false;
}

// An instance is what a pin's name has before its last point.
static int instance_length(const struct hal_pin *pin)
{
    const char *point = strrchr(pin->name, '.');
    return point ? (int)(point - pin->name) : 0;
}

static bool share_instance(const struct hal_pin *a, const struct hal_pin *b)
{
    int length = instance_length(a);
    return length == instance_length(b) && strncmp(a->name, b->name, (size_t)length) == 0;
}

// HAL gives each function a pin FUNCTION.time.
static bool is_idle(const struct hal_view *view, const struct hal_pin *pin)
{
    char instance[HAL_VIEW_NAME_SIZE];
    snprintf(instance, sizeof instance, "%.*s", instance_length(pin), pin->name);
    return hal_view_pin(view, instance, "time") && !hal_view_thread(view, instance).name;
}

// From an output along its signal; from an input to its instance's outputs of the same type.
static bool leads_to(const struct hal_view *view, const struct hal_pin *from,
                     const struct hal_pin *to)
{
    if (from->writes)
        return to->reads && share_signal(from, to);
    return to->writes && share_instance(from, to) && strcmp(from->type, to->type) == 0 &&
           !is_idle(view, from);
}

struct search {
    int *queue, count;
    bool *seen;
};

static void visit(struct search *search, int pin)
{
    search->seen[pin] = true;
    search->queue[search->count++] = pin;
}

bool hal_view_reaches(const struct hal_view *view, const struct hal_pin *from,
                      const struct hal_pin *to)
{
    struct search search = {.queue = calloc((size_t)view->pin_count, sizeof(int)),
                            .seen = calloc((size_t)view->pin_count, sizeof(bool))};
    if (search.queue && search.seen)
        visit(&search, (int)(from - view->pins));
    for (int next = 0; next < search.count; next++)
        for (int i = 0; i < view->pin_count; i++)
            if (!search.seen[i] &&
                leads_to(view, &view->pins[search.queue[next]], &view->pins[i]) &&
                !share_instance(from, &view->pins[i]))
                visit(&search, i);
    bool reached = search.seen && search.seen[to - view->pins];
    free(search.queue);
    free(search.seen);
    return reached;
}
