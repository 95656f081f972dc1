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
 * A run's hold on one device. It uses the primary context, which other libraries in the process share. A context is
 * current for a thread, and a run may change threads, so it is made current for each group of calls and then put back.
 */
final class Context {
    final CudaDevice device;

    private final CUcontext context = new CUcontext();
    private final DeviceResources resources;

    Context(CudaDevice device, DeviceResources resources) {
        this.device = device;
        this.resources = resources;
        blamed(() -> {
            CUdevice handle = Driver.handle(device.index());
            Status.driver("cuDevicePrimaryCtxRetain", cuDevicePrimaryCtxRetain(context, handle));
            resources.add(
                    () -> blamed(() -> Status.driver("cuDevicePrimaryCtxRelease", cuDevicePrimaryCtxRelease(handle))));
        });
    }

    /** Makes calls with this context current. */
    void run(Runnable calls) {
        blamed(() -> {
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

    /** Makes a call now, and if it succeeds, the other at the end of the run. */
    void hold(Runnable acquire, Runnable release) {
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

    CUdeviceptr allocate(long bytes) {
        CUdeviceptr memory = new CUdeviceptr();
        hold(
                () -> Status.driver("cuMemAlloc", cuMemAlloc(memory, bytes)),
                () -> Status.driver("cuMemFree", cuMemFree(memory)));
        return memory;
    }

    /** Page-locked memory of the host, from which any device can copy while the caller goes on. */
    Pointer allocatePinned(long bytes) {
        Pointer memory = new Pointer();
        hold(
                () -> Status.driver(
                        "cuMemHostAlloc", cuMemHostAlloc(memory, bytes, JCudaDriver.CU_MEMHOSTALLOC_PORTABLE)),
                () -> Status.driver("cuMemFreeHost", cuMemFreeHost(memory)));
        return memory;
    }

    CUstream createStream() {
        CUstream stream = new CUstream();
        hold(
                () -> Status.driver("cuStreamCreate", cuStreamCreate(stream, CUstream_flags.CU_STREAM_NON_BLOCKING)),
                () -> Status.driver("cuStreamDestroy", cuStreamDestroy(stream)));
        resources.awaitFirst(() -> await(stream));
        return stream;
    }

    void await(CUstream stream) {
        run(() -> Status.driver("cuStreamSynchronize", cuStreamSynchronize(stream)));
    }

    /** JCuda throws its own exception if the application has asked it to. */
    private void blamed(Runnable calls) {
        try {
            calls.run();
        } catch (Accelerator.DeviceException | CudaException fault) {
            throw new Accelerator.DeviceException(fault.getMessage() + " on " + device);
        }
    }
}
