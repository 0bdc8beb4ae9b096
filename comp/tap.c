// SPDX-License-Identifier: GPL-2.0-or-later
#include "tap.h"

// What one period may copy while a recording starts, so that a long blank makes no spike.
enum { PAGES_A_PERIOD = 32, BLANK_BYTES_A_PERIOD = 8192 };

static uint32_t ring_fill(const struct tap *tap)
{
    return atomic_load_explicit(&tap->written, memory_order_relaxed) -
           atomic_load_explicit(&tap->taken, memory_order_acquire);
}

static void copy_in(struct tap *tap, uint32_t position, const void *bytes, size_t size)
{
    size_t straight = tap_straight(position, size);
    memcpy(&tap->ring[position % TAP_RING_SIZE], bytes, straight);
    memcpy(tap->ring, (const char *)bytes + straight, size - straight);
}

// Sends `size` bytes of `whole` from `offset` on, or nothing if they do not fit.
static bool put(struct tap *tap, enum tap_kind kind, const void *whole, size_t offset, size_t size)
{
    struct tap_message message = {tap->session, kind, (uint32_t)offset, (uint32_t)size};
    if (ring_fill(tap) > TAP_RING_SIZE - sizeof message - size)
        return false;
    uint32_t position = atomic_load_explicit(&tap->written, memory_order_relaxed);
    copy_in(tap, position, &message, sizeof message);
    position += sizeof message;
    copy_in(tap, position, (const char *)whole + offset, size);
    atomic_store_explicit(&tap->written, position + message.size, memory_order_release);
    return true;
}

// These three return true once the recorder has all of it.
static bool send_setup(struct tap *tap, const struct setup *setup)
{
    if (!setup || setup->serial == tap->setup_serial)
        return true;
    size_t tools = (size_t)clamp(setup->tool_count, 0, SETUP_MAX_TOOLS);
    if (!put(tap, TAP_SETUP, setup, 0,
             offsetof(struct setup, tools) + tools * sizeof *setup->tools))
        return false;
    tap->setup_serial = setup->serial;
    return true;
}

static bool send_blank(struct tap *tap, const struct blank *blank, size_t most)
{
    if (!blank || blank->serial == 0)
        return true;
    if (blank->serial != tap->blank_serial)
        tap->blank_bytes = 0;
    tap->blank_serial = blank->serial;
    size_t cells = (size_t)clamp(blank->cell_count, 0, BLANK_MAX_CELLS);
    size_t whole = offsetof(struct blank, radius) + cells * sizeof *blank->radius;
    if (tap->blank_bytes >= whole)
        return true;
    size_t size = whole - tap->blank_bytes < most ? whole - tap->blank_bytes : most;
    if (put(tap, TAP_BLANK, blank, tap->blank_bytes, size))
        tap->blank_bytes += size;
    return tap->blank_bytes == whole;
}

static bool send_pages(struct tap *tap, const struct state *state, int first, int end, int most)
{
    const struct stock *stock = &state->stock;
    const size_t size = STOCK_PAGE_CELLS * sizeof *stock->cells;
    for (int page = first; page < end; page++) {
        if (stock->pages[page].generation != stock->generation ||
            tap->page_generations[page] == stock->generation)
            continue;
        if (most-- == 0 ||
            !put(tap, TAP_STATE, state, offsetof(struct state, stock.cells) + page * size, size))
            return false;
        tap->page_generations[page] = stock->generation;
    }
    return true;
}

static int page_at(const struct stock *stock, double axial)
{
    return (int)clamp((axial - stock->face) / (BLANK_PITCH * STOCK_PAGE_CELLS), 0, STOCK_PAGES - 1);
}

struct page_range {
    int first, end;
};

// The last step may have cut these, so they must be sent again.
static struct page_range forget_pages_by_edge(struct tap *tap, const struct state *state)
{
    const struct stock *stock = &state->stock;
    double tip = state->motion.tip.axial;
    double low = lesser(tip, tap->last_tip), high = greater(tip, tap->last_tip);
    for (int i = 0; i < stock->crumb_count; i++) {
        low = lesser(low, stock->crumbs[i].axial);
        high = greater(high, stock->crumbs[i].axial);
    }
    tap->last_tip = tip;
    double reach = state->job.cutter.half_width + 4 * BLANK_PITCH;
    struct page_range range = {page_at(stock, low - reach), page_at(stock, high + reach) + 1};
    for (int page = range.first; page < range.end; page++)
        tap->page_generations[page] = 0;
    return range;
}

// What lies still goes a little in each period. What changes goes last, all in one.
static bool send_start(struct tap *tap, const struct state *state, const struct config *config)
{
    struct page_range edge = forget_pages_by_edge(tap, state);
    return send_blank(tap, config->blank, BLANK_BYTES_A_PERIOD) &&
           send_pages(tap, state, 0, edge.first, PAGES_A_PERIOD) &&
           send_pages(tap, state, edge.end, STOCK_PAGES, PAGES_A_PERIOD) &&
           send_pages(tap, state, edge.first, edge.end, STOCK_PAGES) &&
           send_setup(tap, config->setup) &&
           put(tap, TAP_STATE, state, 0, offsetof(struct state, stock.cells)) &&
           put(tap, TAP_START, state, 0, 0);
}

void tap_before(struct tap *tap, uint32_t session, const struct state *state,
                const struct config *config)
{
    if (session != tap->session) {
        tap->session = session;
        tap->streaming = tap->starting = false;
        tap->setup_serial = tap->blank_serial = 0;
    }
    // A start needs under half of the ring. With less room, the recorder is still stuck, or dead.
    if (tap->streaming || (!tap->starting && ring_fill(tap) > TAP_RING_SIZE / 2))
        return;
    if (!tap->starting) {
        memset(tap->page_generations, 0, sizeof tap->page_generations);
        tap->last_tip = state->motion.tip.axial;
    }
    tap->streaming = send_start(tap, state, config);
    tap->starting = !tap->streaming && ring_fill(tap) <= TAP_RING_SIZE / 4 * 3;
}

void tap_after(struct tap *tap, const struct config *config, const struct inputs *in,
               const struct outputs *out)
{
    uint64_t number = atomic_load_explicit(&tap->periods, memory_order_relaxed);
    if (tap->streaming) {
        struct frame frame = {number, config->period, *in, *out};
        // A new blank goes at once, since this frame needs it. The tool is not cutting then.
        tap->streaming = send_setup(tap, config->setup) &&
                         send_blank(tap, config->blank, sizeof *config->blank) &&
                         put(tap, TAP_FRAME, &frame, 0, sizeof frame);
    }
    atomic_store_explicit(&tap->periods, number + 1, memory_order_release);
}
