// SPDX-License-Identifier: GPL-2.0-or-later
// Any bytes as a setup. What is accepted must be fit for the model, and must write and read back
// to the same bits.
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "settings/read.h"
#include "steady/steady.h"

static void check_cup(const struct tool_settings *settings)
{
    struct cutter cup;
    cutter_prepare(&cup, settings);
    assert(settings->spindle_counts > 0 && usable(cup.cutting_load));
    assert(settings->scheme != SCHEME_SPHERE || usable(1 / cup.band.rolling));
    assert(settings->scheme != SCHEME_TURNING || usable(steady_rake_drift(&cup, 50, 1)));
}

static void check_round_trip(const struct setup *setup)
{
    static struct setup again;
    char *text;
    size_t length;
    FILE *out = open_memstream(&text, &length);
    setup_write(out, setup);
    fclose(out);
    bool good = setup_read_text("written", text, length, &again);
    assert(good && memcmp((const char *)setup, (const char *)&again, sizeof again) == 0);
    free(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct setup setup;
    if (!setup_read_text("fuzz", (const char *)data, size, &setup))
        return 0;
    for (int i = 0; i < setup.tool_count; i++)
        check_cup(&setup.tools[i].settings);
    check_round_trip(&setup);
    return 0;
}
