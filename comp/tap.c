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

// These four return true once the recorder has all of it.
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

static bool send_path(struct tap *tap, const struct path_window *path)
{
    if (!path || path->serial == tap->path_serial)
        return true;
    if (!put(tap, TAP_PATH, path, 0, path_window_size(path)))
        return false;
    tap->path_serial = path->serial;
    return true;
}

static bool send_blank(struct tap *tap, const struct blank *blank, size_t most)
{
    if (!blank || blank->serial == 0)
        return true;
    if (blank->serial != tap->blank_serial)
        tap->blank_bytes = 0;
    tap->blank_serial = blank->serial;
    // The bores follow the radii, after the room for cells that this blank does not have.
    size_t row = (size_t)clamp(blank->cell_count, 0, BLANK_MAX_CELLS) * sizeof *blank->radius;
    size_t ends[] = {offsetof(struct blank, radius) + row, offsetof(struct blank, bore) + row};
    for (int part = 0; part < 2 && most > 0; part++) {
        if (tap->blank_bytes >= ends[part])
            continue;
        size_t size = ends[part] - tap->blank_bytes < most ? ends[part] - tap->blank_bytes : most;
        if (!put(tap, TAP_BLANK, blank, tap->blank_bytes, size))
            return false;
        most -= size;
        tap->blank_bytes += size;
        if (tap->blank_bytes == ends[0])
            tap->blank_bytes = offsetof(struct blank, bore);
    }
    return tap->blank_bytes >= ends[1];
}

static bool send_piece(struct tap *tap, const struct state *state, const void *piece, size_t size)
{
    return put(tap, TAP_STATE, state, (size_t)((const char *)piece - (const char *)state), size);
}

struct page_range {
    int first, end;
};

// Those that have been cut since they were last sent. False if there are more than `*most`.
static bool send_pages(struct tap *tap, const struct state *state, struct page_range range,
                       int *most)
{
    const struct stock *stock = &state->stock;
    for (enum stock_bound bound = 0; bound < BOUND_COUNT; bound++) {
        int end = (int)lesser(range.end, stock->bounds[bound].end_cut);
        for (int page = (int)greater(range.first, stock->bounds[bound].first_cut); page < end;
             page++) {
            const struct page_summary *summary = &stock->summaries[bound][page];
            if (!stock_cut_page(stock, bound, page) ||
                tap->page_revisions[bound][page] == summary->revision)
                continue;
            if ((*most)-- == 0 || !send_piece(tap, state, summary, sizeof *summary) ||
                !send_piece(tap, state, &stock->pages[bound][page], sizeof(struct stock_page)))
                return false;
            tap->page_revisions[bound][page] = summary->revision;
        }
    }
    return true;
}

// The next step may well cut these again.
static struct page_range pages_by_tool(const struct state *state)
{
    const struct stock *stock = &state->stock;
    double tip = state->motion.tip.axial;
    double first = stock_cell_at(stock, tip + state->job.cutter.reach.from) / PAGE_CELLS - 1;
    double end = stock_cell_at(stock, tip + state->job.cutter.reach.to) / PAGE_CELLS + 2;
    return (struct page_range){(int)clamp(first, 0, STOCK_PAGES), (int)clamp(end, 0, STOCK_PAGES)};
}

// What lies still goes a little in each period. What changes goes last, all in one.
static bool send_start(struct tap *tap, const struct state *state, const struct config *config)
{
    struct page_range tool = pages_by_tool(state);
    int far = PAGES_A_PERIOD, near = BOUND_COUNT * STOCK_PAGES;
    return send_blank(tap, config->blank, BLANK_BYTES_A_PERIOD) && send_path(tap, config->path) &&
           send_pages(tap, state, (struct page_range){0, tool.first}, &far) &&
           send_pages(tap, state, (struct page_range){tool.end, STOCK_PAGES}, &far) &&
           far > PAGES_A_PERIOD / 2 && send_pages(tap, state, tool, &near) &&
           send_setup(tap, config->setup) &&
           put(tap, TAP_STATE, state, 0, offsetof(struct state, stock.summaries)) &&
           put(tap, TAP_START, state, 0, 0);
}

void tap_before(struct tap *tap, uint32_t session, const struct state *state,
                const struct config *config)
{
    if (session != tap->session) {
        tap->session = session;
        tap->streaming = tap->starting = false;
        tap->setup_serial = tap->blank_serial = tap->path_serial = 0;
    }
    // With less than half of the ring free, the recorder is still stuck, or dead.
    if (tap->streaming || (!tap->starting && ring_fill(tap) > TAP_RING_SIZE / 2))
        return;
    if (!tap->starting)
        memset(tap->page_revisions, 0, sizeof tap->page_revisions);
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
        tap->streaming = send_setup(tap, config->setup) && send_path(tap, config->path) &&
                         send_blank(tap, config->blank, sizeof *config->blank) &&
                         put(tap, TAP_FRAME, &frame, 0, sizeof frame);
    }
    atomic_store_explicit(&tap->periods, number + 1, memory_order_release);
}
