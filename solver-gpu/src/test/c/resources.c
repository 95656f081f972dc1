/* Tracks simulated memory, streams and handles, and checks ownership, bounds, and races between streams. */
#include "machine.h"
#include <stdlib.h>
#include <string.h>

static const char *const NAMES[] = {"device memory", "pinned memory", "stream", "cuBLAS handle", "cuSOLVER handle"};

static struct resource *resources;

/* The next simulated device address. These addresses are never reused, and the CPU cannot dereference them. */
static uintptr_t next_address = (uintptr_t)1 << 60;

struct resource *create(enum kind kind, size_t bytes) {
    if (!REQUIRE(current_device() >= 0)) {
        return NULL;
    }
    struct resource *made = malloc(sizeof *made);
    *made = (struct resource){.kind = kind, .device = current_device(), .bytes = bytes, .next = resources};
    made->data = memset(malloc(bytes + 1), 0xff, bytes);
    made->address = kind == PINNED_MEMORY ? (uintptr_t)made->data : next_address;
    next_address += (bytes / 4096 + 2) * 4096;
    machine.contexts[made->device].used += kind == DEVICE_MEMORY ? bytes : 0;
    return resources = made;
}

/*
 * Returns the live resource of the given kind that contains the address. If there is none, or the current context may
 * not use it, records a violation and returns NULL.
 */
struct resource *find(enum kind kind, uintptr_t address) {
    for (struct resource *each = resources; each; each = each->next) {
        if (each->kind == kind && address >= each->address && address <= each->address + each->bytes) {
            if (current_device() == each->device || (each->portable && current_device() >= 0)) {
                return each;
            }
            violation("%s of device %d is used in the context of %d", NAMES[kind], each->device, current_device());
            return NULL;
        }
    }
    violation("there is no %s at %#lx", NAMES[kind], (unsigned long)address);
    return NULL;
}

/* Returns true if a stream other than own_stream has a pending operation that conflicts with the memory access. */
static bool races(const struct touch *access, const struct resource *own_stream) {
    for (const struct resource *stream = resources; stream; stream = stream->next) {
        for (const struct work *work = stream == own_stream ? NULL : stream->queue; work; work = work->next) {
            for (const struct touch *other = work->touches; other < work->touches + MOST_TOUCHES; other++) {
                if (other->bytes > 0 && (other->writes || access->writes) &&
                    other->data < access->data + access->bytes && access->data < other->data + other->bytes) {
                    return true;
                }
            }
        }
    }
    return false;
}

static void unlink_and_free(struct resource *gone) {
    struct resource **link = &resources;
    while (*link != gone) {
        link = &(*link)->next;
    }
    *link = gone->next;
    machine.contexts[gone->device].used -= gone->kind == DEVICE_MEMORY ? gone->bytes : 0;
    drain(gone, false);
    free(gone->data);
    free(gone);
}

bool destroy(enum kind kind, uintptr_t address) {
    struct resource *gone = find(kind, address);
    if (!gone || !REQUIRE(address == gone->address)) {
        return false;
    }
    if (gone->queue || races(&(struct touch){gone->data, gone->bytes, true}, NULL)) {
        return violation("%s is released while work waits for it", NAMES[kind]);
    }
    for (const struct resource *each = resources; each; each = each->next) {
        if (each->stream == gone) {
            return violation("a stream is destroyed before its %s", NAMES[each->kind]);
        }
    }
    unlink_and_free(gone);
    return true;
}

void destroy_all(int device) {
    for (struct resource *each = resources, *next; each; each = next) {
        next = each->next;
        if (each->device == device) {
            unlink_and_free(each);
        }
    }
}

bool bind_stream(enum kind kind, uintptr_t handle, uintptr_t stream) {
    struct resource *owner = find(kind, handle);
    return owner && (owner->stream = find(STREAM, stream));
}

int resource_count(void) {
    int count = 0;
    for (const struct resource *each = resources; each; each = each->next) {
        count++;
    }
    return count;
}

bool touch(struct touch *result, enum kind kind, uintptr_t address, size_t bytes, bool writes) {
    const struct resource *memory = find(kind, address);
    if (!memory || !REQUIRE(address + bytes <= memory->address + memory->bytes)) {
        return false;
    }
    *result = (struct touch){memory->data + (address - memory->address), bytes, writes};
    return true;
}

static void note_overlap(void) {
    long busy = 0;
    for (const struct resource *stream = resources; stream; stream = stream->next) {
        bool factors = false;
        for (const struct work *work = stream->queue; work; work = work->next) {
            factors |= work->is_factorization;
        }
        busy += factors;
    }
    machine.most_overlapping = busy > machine.most_overlapping ? busy : machine.most_overlapping;
}

bool enqueue(struct resource *stream, struct work work) {
    if (!REQUIRE(stream != NULL)) {
        return false;
    }
    for (int k = 0; k < MOST_TOUCHES; k++) {
        if (work.touches[k].bytes > 0 && races(&work.touches[k], stream)) {
            return violation("two streams race for the same memory");
        }
    }
    struct work **end = &stream->queue;
    while (*end) {
        end = &(*end)->next;
    }
    *end = memcpy(malloc(sizeof work), &work, sizeof work);
    note_overlap();
    return true;
}

void drain(struct resource *stream, bool perform) {
    while (stream->queue) {
        struct work *work = stream->queue;
        stream->queue = work->next;
        if (perform) {
            work->perform(work);
        }
        free(work);
    }
}
