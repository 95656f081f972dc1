package io.eigenstep.gpu;

import static jcuda.driver.JCudaDriver.cuMemcpyHtoDAsync;

import io.eigenstep.internal.work.Accelerator;
import jcuda.Pointer;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.CUstream;

/**
 * The copies of the Jacobian J and the mass matrix M on one GPU, from which all the iteration matrices on that device
 * are formed. A diagonal M is stored as a vector.
 */
final class DeviceMatrices {
    final Context context;
    final CUdeviceptr jacobian;
    final CUdeviceptr mass;

    private final CUstream stream;

    DeviceMatrices(Context context, Accelerator.Shape shape) {
        this.context = context;
        this.stream = context.createStream();
        this.jacobian = context.allocate(Double.BYTES * shape.entries());
        this.mass = context.allocate(Double.BYTES * shape.massEntries());
    }

    static long bytes(Accelerator.Shape shape) {
        return Double.BYTES * (shape.entries() + shape.massEntries());
    }

    /**
     * Starts an asynchronous copy from pinned host memory to the device. The source must not be modified until
     * {@link #await} returns.
     */
    void beginUpload(CUdeviceptr target, Pointer source, long bytes) {
        context.run(() -> Status.driver("cuMemcpyHtoDAsync", cuMemcpyHtoDAsync(target, source, bytes, stream)));
    }

    void await() {
        context.await(stream);
    }
}
