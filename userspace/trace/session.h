// SPDX-License-Identifier: GPL-2.0-or-later
// A recorder's hold on the tap of a running instance.
#ifndef CUPCUT_TRACE_SESSION_H
#define CUPCUT_TRACE_SESSION_H

#include "link/link.h"
#include "shared_instance.h"
#include "trace/drain.h"

// Starts as all zeros.
struct session {
    struct link link;
    struct shared_instance *instance;
    int lock;
    struct drain drain;
};

// Becomes the instance's one recorder. On failure it has said why.
bool session_open(struct session *session, const char *name);
void session_start(struct session *session, struct trace_writer *writer, double most_seconds);
// False once LinuxCNC has exited.
bool session_is_alive(const struct session *session);
// Takes the last periods, and lets the module rest.
void session_stop(struct session *session);
void session_close(struct session *session);

#endif
