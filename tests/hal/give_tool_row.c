// SPDX-License-Identifier: GPL-2.0-or-later
// Usage: give_tool_row NAME D I J Q
// Hands an instance a tool table with a row for tool 1, as `cupcut watch` does, where there is no
// LinuxCNC to ask. Run it before the thread starts: its one heartbeat lasts for WATCH_LIFETIME.
#include <stdlib.h>

#include "link/link.h"

int main(int argc, char **argv)
{
    static struct watch_block block = {.status = {.g5x_index = 1,
                                                  .adaptive_feed_enabled = true,
                                                  .feed_hold_enabled = true,
                                                  .program_running = true},
                                       .table.count = 1};
    struct link link;
    if (argc != 6 || !link_open(&link, argv[1]) || !link_become_watcher(&link))
        return EXIT_FAILURE;
    block.table.tools[0] = (struct watch_tool){.number = 1,
                                               .diameter = strtod(argv[2], NULL),
                                               .front_angle = strtod(argv[3], NULL),
                                               .back_angle = strtod(argv[4], NULL),
                                               .orientation = (int32_t)strtol(argv[5], NULL, 10)};
    link_offer_watch(&link, &block);
    link_beat(&link, link.mailbox->periods - 1); // a beat of 0 would not be a new one
    link_close(&link);
    return EXIT_SUCCESS;
}
