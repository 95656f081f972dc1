/*
 * The stand-in for the CUDA driver API. A call that releases a resource does so even if a failure is injected into it,
 * so any leak is the fault of the code under test.
 */
#include "machine.h"
#include <stdio.h>
#include <string.h>

#define ENTER                                                                                                          \
    LOCKED;                                                                                                            \
    if (fails(__func__))                                                                                               \
    return CUDA_ERROR_LAUNCH_FAILED

static CUresult status(bool valid) {
    return valid ? 0 : CUDA_ERROR_INVALID_VALUE;
}

static CUresult released(const char *call, bool valid) {
    return fails(call) ? CUDA_ERROR_LAUNCH_FAILED : status(valid);
}

static bool exists(CUdevice device) {
    return REQUIRE(machine.initialized) && REQUIRE(device >= 0 && device < machine.devices);
}

CUresult cuDriverGetVersion(int *version) {
    ENTER;
    *version = machine.version;
    return 0;
}

CUresult cuInit(unsigned flags) {
    ENTER;
    machine.initialized = machine.devices > 0;
    return machine.initialized ? status(REQUIRE(flags == 0)) : CUDA_ERROR_NO_DEVICE;
}

CUresult cuDeviceGetCount(int *count) {
    ENTER;
    *count = machine.devices;
    return status(REQUIRE(machine.initialized));
}

CUresult cuDeviceGet(CUdevice *device, int ordinal) {
    ENTER;
    *device = ordinal;
    return status(exists(ordinal));
}

CUresult cuDeviceGetName(char *name, int length, CUdevice device) {
    ENTER;
    memset(name, '?', length);
    snprintf(name, length, "Stand-in %c", 'A' + device);
    return status(exists(device));
}

CUresult cuDeviceTotalMem_v2(size_t *bytes, CUdevice device) {
    ENTER;
    *bytes = machine.memory;
    return status(exists(device));
}

CUresult cuDeviceGetAttribute(int *value, CUdevice_attribute attribute, CUdevice device) {
    ENTER;
    bool major = attribute == CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR;
    *value = major ? 8 : 6;
    return status(exists(device) && REQUIRE(major || attribute == CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR));
}

CUresult cuDevicePrimaryCtxRetain(CUcontext *context, CUdevice device) {
    ENTER;
    if (!exists(device)) {
        return status(false);
    }
    *context = &machine.contexts[device];
    (*context)->holders++;
    return 0;
}

/* Resources that outlive the last reference to their context count as leaks, though a real driver frees them. */
CUresult cuDevicePrimaryCtxRelease_v2(CUdevice device) {
    LOCKED;
    bool held = exists(device) && REQUIRE(machine.contexts[device].holders > 0);
    if (held) {
        machine.contexts[device].holders--;
    }
    return released(__func__, held);
}

/*
 * Pushing and popping a context fail only if a test injects the failure under the function's full name, because no
 * resource can be released without these two calls.
 */
CUresult cuCtxPushCurrent_v2(CUcontext context) {
    LOCKED;
    if (fails_by_name(__func__)) {
        return CUDA_ERROR_LAUNCH_FAILED;
    }
    int device = context ? (int)(context - machine.contexts) : -1;
    return status(exists(device) && REQUIRE(context->holders > 0) && push_context(device));
}

CUresult cuCtxPopCurrent_v2(CUcontext *context) {
    LOCKED;
    int device = pop_context();
    *context = device < 0 ? NULL : &machine.contexts[device];
    return fails_by_name(__func__) ? CUDA_ERROR_LAUNCH_FAILED : status(device >= 0);
}

CUresult cuMemGetInfo_v2(size_t *free, size_t *total) {
    ENTER;
    if (!REQUIRE(current_device() >= 0)) {
        return status(false);
    }
    *free = machine.memory - machine.contexts[current_device()].used;
    *total = machine.memory;
    return 0;
}

CUresult cuMemAlloc_v2(CUdeviceptr *address, size_t bytes) {
    ENTER;
    if (!REQUIRE(current_device() >= 0 && bytes > 0)) {
        return status(false);
    }
    if (machine.contexts[current_device()].used + machine.hidden_memory + bytes > machine.memory) {
        return CUDA_ERROR_OUT_OF_MEMORY;
    }
    *address = create(DEVICE_MEMORY, bytes)->address;
    return 0;
}

CUresult cuMemFree_v2(CUdeviceptr address) {
    LOCKED;
    return released(__func__, destroy(DEVICE_MEMORY, address));
}

CUresult cuMemHostAlloc(void **address, size_t bytes, unsigned flags) {
    ENTER;
    struct resource *memory = create(PINNED_MEMORY, bytes);
    if (memory) {
        memory->portable = flags & CU_MEMHOSTALLOC_PORTABLE;
        *address = memory->data;
    }
    return status(memory);
}

CUresult cuMemFreeHost(void *address) {
    LOCKED;
    return released(__func__, destroy(PINNED_MEMORY, (uintptr_t)address));
}

CUresult cuStreamCreate(CUstream *handle, unsigned flags) {
    ENTER;
    struct resource *stream = REQUIRE(flags == CU_STREAM_NON_BLOCKING) ? create(STREAM, 0) : NULL;
    *handle = stream ? (CUstream)stream->address : NULL;
    return status(stream);
}

CUresult cuStreamDestroy_v2(CUstream handle) {
    LOCKED;
    return released(__func__, destroy(STREAM, (uintptr_t)handle));
}

/* Executes the work queued on the stream. If a failure is injected, the work is discarded instead. */
CUresult cuStreamSynchronize(CUstream handle) {
    LOCKED;
    bool failed = fails(__func__);
    struct resource *stream = find(STREAM, (uintptr_t)handle);
    if (stream) {
        drain(stream, !failed);
    }
    return failed ? CUDA_ERROR_LAUNCH_FAILED : status(stream);
}

static void copy(const struct work *work) {
    memcpy(work->touches[0].data, work->touches[1].data, work->touches[0].bytes);
}

static bool enqueue_copy(enum kind to, uintptr_t target, enum kind from, uintptr_t source, size_t bytes,
                         CUstream stream) {
    struct work work = {.perform = copy};
    if (!touch(&work.touches[0], to, target, bytes, true) || !touch(&work.touches[1], from, source, bytes, false)) {
        return false;
    }
    struct CUctx_st *context = &machine.contexts[current_device()];
    *(to == DEVICE_MEMORY ? &context->bytes_up : &context->bytes_down) += bytes;
    return enqueue(find(STREAM, (uintptr_t)stream), work);
}

CUresult cuMemcpyHtoDAsync_v2(CUdeviceptr target, const void *source, size_t bytes, CUstream stream) {
    ENTER;
    return status(enqueue_copy(DEVICE_MEMORY, target, PINNED_MEMORY, (uintptr_t)source, bytes, stream));
}

CUresult cuMemcpyDtoHAsync_v2(void *target, CUdeviceptr source, size_t bytes, CUstream stream) {
    ENTER;
    return status(enqueue_copy(PINNED_MEMORY, (uintptr_t)target, DEVICE_MEMORY, source, bytes, stream));
}

static void fill(const struct work *work) {
    unsigned *words = (unsigned *)work->touches[0].data;
    for (long k = 0; k < work->count; k++) {
        words[k] = (unsigned)work->factor;
    }
}

CUresult cuMemsetD32Async(CUdeviceptr target, unsigned word, size_t count, CUstream stream) {
    ENTER;
    struct work work = {.perform = fill, .count = count, .factor = word};
    return status(REQUIRE(target % sizeof word == 0) &&
                  touch(&work.touches[0], DEVICE_MEMORY, target, count * sizeof word, true) &&
                  enqueue(find(STREAM, (uintptr_t)stream), work));
}
