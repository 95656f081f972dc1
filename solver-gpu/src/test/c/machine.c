/* The state of the simulated machine, and the functions that reset it, inject failures and read its counters. */
#include "machine.h"
#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { DEEPEST_STACK = 8 };

struct machine machine;

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static char violations[4096];
static char failing_call[64];
static long calls_until_failure, calls, pushed_contexts;
static bool failure_sticks;
static __thread int stack[DEEPEST_STACK], depth;

void lock_machine(void) {
    pthread_mutex_lock(&mutex);
}

void unlock_machine(const bool *unused) {
    (void)unused;
    pthread_mutex_unlock(&mutex);
}

/* Appends a printf-style message to the log of API misuse. Always returns false. */
bool violation(const char *format, ...) {
    size_t used = strlen(violations);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(violations + used, sizeof violations - used - 1, format, arguments);
    va_end(arguments);
    if (strlen(violations) < sizeof violations - 2) {
        strcat(violations, "\n");
    }
    return false;
}

/*
 * Counts a call of the named function, and returns true if it must report an injected failure. After a sticky failure,
 * every later call fails too, as after a kernel fault on a real device.
 */
bool fails(const char *call) {
    calls++;
    bool due = strncmp(call, failing_call, strlen(failing_call)) == 0 && --calls_until_failure == 0;
    machine.broken |= due && failure_sticks;
    return due || machine.broken;
}

bool fails_by_name(const char *call) {
    return strcmp(call, failing_call) == 0 && --calls_until_failure == 0;
}

int current_device(void) {
    return depth > 0 ? stack[depth - 1] : -1;
}

bool push_context(int device) {
    if (!REQUIRE(depth < DEEPEST_STACK)) {
        return false;
    }
    stack[depth++] = device;
    pushed_contexts++;
    return true;
}

int pop_context(void) {
    if (!REQUIRE(depth > 0)) {
        return -1;
    }
    pushed_contexts--;
    return stack[--depth];
}

/*
 * Resets the simulated machine. Each device has `memory` bytes, of which `hidden_memory` are reported as free but
 * cannot be allocated.
 */
void stand_in_reset(int devices, long memory, long hidden_memory, int version) {
    LOCKED;
    for (int device = 0; device < MOST_DEVICES; device++) {
        destroy_all(device);
    }
    machine = (struct machine){.devices = devices, .version = version, .memory = memory};
    machine.hidden_memory = hidden_memory;
    violations[0] = 0;
    calls_until_failure = calls = pushed_contexts = depth = 0;
}

/* Makes the nth call from now fail, among those whose names start with the prefix. */
void stand_in_fail(const char *prefix, long nth, int sticks) {
    LOCKED;
    snprintf(failing_call, sizeof failing_call, "%s", prefix);
    calls_until_failure = nth;
    failure_sticks = sticks;
}

/* Makes the next factorization report the given LAPACK info code, and fill its matrix with NaN. */
void stand_in_force_info(int info) {
    LOCKED;
    machine.forced_info = info;
}

const char *stand_in_violations(void) {
    return violations;
}

/* Returns the total number of live resources, retained contexts, and pushed contexts that have not been popped. */
long stand_in_held(void) {
    LOCKED;
    long held = resource_count() + pushed_contexts;
    for (int device = 0; device < MOST_DEVICES; device++) {
        held += machine.contexts[device].holders;
    }
    return held;
}

long stand_in_count(const char *name, int device) {
    LOCKED;
    const struct CUctx_st *context = &machine.contexts[device];
    const struct {
        const char *name;
        long value;
    } counters[] = {
        {"factorizations", context->factorizations},
        {"solves", context->solves},
        {"bytes up", context->bytes_up},
        {"bytes down", context->bytes_down},
        {"bytes used", (long)context->used},
        {"overlap", machine.most_overlapping},
        {"calls", calls},
    };
    for (size_t k = 0; k < sizeof counters / sizeof *counters; k++) {
        if (strcmp(name, counters[k].name) == 0) {
            return counters[k].value;
        }
    }
    return violation("there is no counter %s", name);
}

/*
 * Sets up a default machine when the library is loaded, for programs that never call stand_in_reset, such as the
 * command line. The environment variable STAND_IN_DEVICES gives the number of devices.
 */
__attribute__((constructor)) static void start(void) {
    const char *devices = getenv("STAND_IN_DEVICES");
    stand_in_reset(devices ? atoi(devices) : 1, 1L << 30, 0, 11070);
}

__attribute__((destructor)) static void finish(void) {
    if (violations[0] || stand_in_held() > 0) {
        fprintf(stderr, "stand-in: %ld things are still held\n%s", stand_in_held(), violations);
    }
}
