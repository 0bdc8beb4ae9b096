// SPDX-License-Identifier: GPL-2.0-or-later
// Left to itself, ASan gives each input fresh pages, and most of the time goes on page faults.
// The linker sends the fuzzers' malloc, calloc and free here.
#include <malloc.h>
#include <sanitizer/asan_interface.h>
#include <stdlib.h>
#include <string.h>

enum { LARGE = 100000, SLOTS = 8 }; // about the bytes above which ASan maps each block anew

// NOLINTBEGIN(bugprone-reserved-identifier): the names are ASan's and the linker's
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void __real_free(void *memory);

// One input frees far less than this; the default is 256 MB.
const char *__asan_default_options(void)
{
    return "quarantine_size_mb=4:malloc_context_size=6:allocator_release_to_os_interval_ms=-1";
}

// Large blocks that were freed. They stay poisoned, and keep their red zones, until used again.
static struct spare {
    void *memory;
    size_t size;
} spares[SLOTS];

static void *reuse(size_t size)
{
    for (struct spare *spare = spares; size >= LARGE && spare < spares + SLOTS; spare++)
        if (spare->size == size) {
            void *memory = spare->memory;
            *spare = (struct spare){0};
            ASAN_UNPOISON_MEMORY_REGION(memory, size);
            return memory;
        }
    return NULL;
}

void *__wrap_malloc(size_t size)
{
    void *memory = reuse(size);
    return memory ? memory : __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size)
{
    void *memory = count == 1 ? reuse(size) : NULL;
    return memory ? memset(memory, 0, size) : __real_calloc(count, size);
}

void __wrap_free(void *memory)
{
    static int next;
    size_t size = malloc_usable_size(memory);
    if (size < LARGE) {
        __real_free(memory);
        return;
    }
    (void)*(volatile char *)memory; // ASan reports this if the block was freed before
    ASAN_POISON_MEMORY_REGION(memory, size);
    __real_free(spares[next].memory);
    spares[next] = (struct spare){memory, size};
    next = (next + 1) % SLOTS;
}
// NOLINTEND(bugprone-reserved-identifier)
