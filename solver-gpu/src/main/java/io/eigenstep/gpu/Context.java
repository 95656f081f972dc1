package io.eigenstep.gpu;

import static jcuda.driver.JCudaDriver.cuCtxPopCurrent;
import static jcuda.driver.JCudaDriver.cuCtxPushCurrent;
import static jcuda.driver.JCudaDriver.cuDevicePrimaryCtxRelease;
import static jcuda.driver.JCudaDriver.cuDevicePrimaryCtxRetain;
import static jcuda.driver.JCudaDriver.cuMemAlloc;
import static jcuda.driver.JCudaDriver.cuMemFree;
import static jcuda.driver.JCudaDriver.cuMemFreeHost;
import static jcuda.driver.JCudaDriver.cuMemGetInfo;
import static jcuda.driver.JCudaDriver.cuMemHostAlloc;
import static jcuda.driver.JCudaDriver.cuStreamCreate;
import static jcuda.driver.JCudaDriver.cuStreamDestroy;
import static jcuda.driver.JCudaDriver.cuStreamSynchronize;

import io.eigenstep.internal.work.Accelerator;
import jcuda.CudaException;
import jcuda.Pointer;
import jcuda.driver.CUcontext;
import jcuda.driver.CUdevice;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.CUstream;
import jcuda.driver.CUstream_flags;
import jcuda.driver.JCudaDriver;

/**
 * The CUDA context that one integration uses on one device, with methods to allocate memory and streams in it. It is
 * the device's primary context, which other libraries in the process share. CUDA binds the current context to a thread,
 * and an integration may move between threads, so the context is pushed before each group of calls and popped
 * afterwards.
 */
final class Context {
    final CudaDevice device;

    private final CUcontext context = new CUcontext();
    private final DeviceResources resources;

    Context(CudaDevice device, DeviceResources resources) {
        this.device = device;
        this.resources = resources;
        runNamingDevice(() -> {
            CUdevice handle = Driver.handle(device.index());
            Status.driver("cuDevicePrimaryCtxRetain", cuDevicePrimaryCtxRetain(context, handle));
            resources.add(() -> runNamingDevice(
                    () -> Status.driver("cuDevicePrimaryCtxRelease", cuDevicePrimaryCtxRelease(handle))));
        });
    }

    /** Runs CUDA calls with this context current on the calling thread, and then restores the previous context. */
    void run(Runnable calls) {
        runNamingDevice(() -> {
            Status.driver("cuCtxPushCurrent", cuCtxPushCurrent(context));
            int popped;
            try {
                calls.run();
            } finally {
                popped = cuCtxPopCurrent(new CUcontext());
            }
            Status.driver("cuCtxPopCurrent", popped);
        });
    }

    /**
     * Acquires a resource in this context and, if that succeeds, registers the action that releases it when the
     * integration ends.
     */
    void acquireResource(Runnable acquire, Runnable release) {
        run(() -> {
            acquire.run();
            resources.add(() -> run(release));
        });
    }

    long freeBytes() {
        long[] free = {0};
        run(() -> Status.driver("cuMemGetInfo", cuMemGetInfo(free, new long[1])));
        return free[0];
    }

    /** Allocates device memory, which is freed when the integration ends. */
    CUdeviceptr allocate(long bytes) {
        CUdeviceptr memory = new CUdeviceptr();
        acquireResource(
                () -> Status.driver("cuMemAlloc", cuMemAlloc(memory, bytes)),
                () -> Status.driver("cuMemFree", cuMemFree(memory)));
        return memory;
    }

    /**
     * Allocates pinned (page-locked) host memory, which any device can use for asynchronous copies. The memory is freed
     * when the integration ends.
     */
    Pointer allocatePinned(long bytes) {
        Pointer memory = new Pointer();
        acquireResource(
                () -> Status.driver(
                        "cuMemHostAlloc", cuMemHostAlloc(memory, bytes, JCudaDriver.CU_MEMHOSTALLOC_PORTABLE)),
                () -> Status.driver("cuMemFreeHost", cuMemFreeHost(memory)));
        return memory;
    }

    /**
     * Creates a non-blocking stream. When the integration ends, the stream is synchronized before any resource is
     * released.
     */
    CUstream createStream() {
        CUstream stream = new CUstream();
        acquireResource(
                () -> Status.driver("cuStreamCreate", cuStreamCreate(stream, CUstream_flags.CU_STREAM_NON_BLOCKING)),
                () -> Status.driver("cuStreamDestroy", cuStreamDestroy(stream)));
        resources.addSynchronization(() -> await(stream));
        return stream;
    }

    void await(CUstream stream) {
        run(() -> Status.driver("cuStreamSynchronize", cuStreamSynchronize(stream)));
    }

    /**
     * Runs CUDA calls, and rethrows a failure as a device exception whose message names this device. JCuda's own
     * {@link CudaException} is caught too, because the application may have enabled JCuda's exceptions.
     */
    private void runNamingDevice(Runnable calls) {
        try {
            calls.run();
        } catch (Accelerator.DeviceException | CudaException fault) {
            throw new Accelerator.DeviceException(fault.getMessage() + " on " + device);
        }
    }
}
