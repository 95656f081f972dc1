/*
 * The simulated machine shared by the stand-ins for libcuda, libcublas and libcusolver. It is stricter than real
 * hardware: device addresses cannot be dereferenced, new memory holds NaN, and queued work runs only when its stream is
 * synchronized. Undefined behaviour and data races are recorded as violations.
 */
#pragma once
#include "nvidia.h"
#include <stdbool.h>
#include <stdint.h>

enum { MOST_DEVICES = 8, MOST_TOUCHES = 5 };

enum kind { DEVICE_MEMORY, PINNED_MEMORY, STREAM, BLAS_HANDLE, SOLVER_HANDLE };

/* A memory allocation, a stream or a library handle. It belongs to the context in which it was created. */
struct resource {
    enum kind kind;
    int device;
    uintptr_t address;
    size_t bytes;
    char *data;
    bool portable;
    struct resource *stream; /* for a handle: the stream that it is bound to */
    struct work *queue;      /* for a stream: its pending operations */
    struct resource *next;
};

/* A range of memory that a queued operation reads or writes. */
struct touch {
    char *data;
    size_t bytes;
    bool writes;
};

struct work {
    void (*perform)(const struct work *);
    struct touch touches[MOST_TOUCHES];
    long count, rows, strides[2];
    double factor;
    bool is_factorization;
    struct work *next;
};

struct CUctx_st {
    int holders;
    size_t used;
    long factorizations, solves, bytes_up, bytes_down;
};

struct machine {
    int devices, version;
    size_t memory, hidden_memory;
    bool initialized, broken;
    int forced_info;
    long most_overlapping;
    struct CUctx_st contexts[MOST_DEVICES];
};

extern struct machine machine;

/* machine.c */
void lock_machine(void);
void unlock_machine(const bool *unused);
bool violation(const char *format, ...) __attribute__((format(printf, 1, 2)));
bool fails(const char *call);
bool fails_by_name(const char *call);
int current_device(void);
bool push_context(int device);
int pop_context(void);

/* resources.c */
struct resource *create(enum kind kind, size_t bytes);
struct resource *find(enum kind kind, uintptr_t address);
bool destroy(enum kind kind, uintptr_t address);
void destroy_all(int device);
bool bind_stream(enum kind kind, uintptr_t handle, uintptr_t stream);
int resource_count(void);
bool touch(struct touch *result, enum kind kind, uintptr_t address, size_t bytes, bool writes);
bool enqueue(struct resource *stream, struct work work);
void drain(struct resource *stream, bool perform);

/* Locks the machine until the enclosing function returns. It is the first statement of each entry point. */
#define LOCKED const bool locked __attribute__((cleanup(unlock_machine), unused)) = (lock_machine(), true)

#define REQUIRE(condition) ((condition) || violation("%s: not %s", __func__, #condition))
