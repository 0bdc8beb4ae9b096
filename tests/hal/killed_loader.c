// SPDX-License-Identifier: GPL-2.0-or-later
// Usage: killed_loader INI
// Loads a setup as `cupcut load` does, but is killed in the middle of writing it: a page of its
// copy is made unreadable, and the fault ends in SIGKILL.
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "link/link.h"
#include "settings/read.h"

static void die(int number)
{
    (void)number;
    raise(SIGKILL);
}

int main(int argc, char **argv)
{
    struct setup *setup =
        mmap(NULL, sizeof *setup, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    struct link link;
    if (argc != 2 || setup == MAP_FAILED || !setup_read(argv[1], setup) ||
        !link_open(&link, LINK_DEFAULT_NAME) || !link_lock(&link))
        return EXIT_FAILURE;
    size_t page = (size_t)getpagesize();
    signal(SIGSEGV, die);
    mprotect((char *)setup + sizeof *setup / 2 / page * page, page, PROT_NONE);
    link_offer_setup(&link, setup);
    return EXIT_FAILURE;
}
