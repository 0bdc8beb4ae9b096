// SPDX-License-Identifier: GPL-2.0-or-later
#include "trace/session.h"

#include <errno.h>
#include <sys/shm.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "cli/options.h"
#include "trace/start.h"

// A name in the abstract namespace, which the kernel frees however its holder ends. Nothing
// listens on it.
static bool take_lock(struct session *session)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    snprintf(address.sun_path + 1, sizeof address.sun_path - 1, "cupcut-record-%d",
             session->link.segment);
    session->lock = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (session->lock >= 0 && bind(session->lock, (struct sockaddr *)&address, sizeof address) == 0)
        return true;
    if (errno == EADDRINUSE)
        cli_error("'%s' is being recorded already; end that recorder first", session->link.name);
    else
        cli_error("cannot claim '%s': %s", session->link.name, strerror(errno));
    return false;
}

static bool is_same_build(const struct session *session)
{
    const struct shared_instance *instance = session->instance;
    if (session->link.size >= sizeof *instance && instance->size == sizeof *instance &&
        instance->tap.model_tag == model_tag)
        return true;
    cli_error("the module '%s' is from another build than this command; install both from one, "
              "and restart LinuxCNC",
              session->link.name);
    return false;
}

bool session_open(struct session *session, const char *name)
{
    session->lock = -1;
    if (!link_open(&session->link, name))
        return false;
    session->instance = (struct shared_instance *)session->link.mailbox;
    if (is_same_build(session) && take_lock(session))
        return true;
    session_close(session);
    return false;
}

void session_start(struct session *session, struct trace_writer *writer, double most_seconds)
{
    struct drain *drain = &session->drain;
    drain->tap = &session->instance->tap;
    drain->writer = writer;
    drain->most_seconds = most_seconds;
    do
        drain->session = ++drain->tap->last_session;
    while (drain->session == 0);
    atomic_store(&drain->tap->taken, atomic_load(&drain->tap->written));
    atomic_store(&session->instance->tap_session, drain->session);
}

bool session_is_alive(const struct session *session)
{
    return link_is_loaded(&session->link) &&
           atomic_load(&session->instance->tap_session) == session->drain.session;
}

void session_stop(struct session *session)
{
    uint32_t own = session->drain.session;
    if (atomic_compare_exchange_strong(&session->instance->tap_session, &own, 0))
        drain_finish(&session->drain);
    else
        session->drain.garbled = true;
}

void session_close(struct session *session)
{
    // RTAPI removes a segment only if nobody else is attached, so the last one out must. Each
    // leaves before it looks, or two that leave together would each see the other.
    struct shmid_ds status;
    link_close(&session->link);
    if (shmctl(session->link.segment, IPC_STAT, &status) == 0 && status.shm_nattch == 0)
        shmctl(session->link.segment, IPC_RMID, NULL);
    if (session->lock >= 0)
        close(session->lock);
}
