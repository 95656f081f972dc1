package io.eigenstep.gpu;

import static jcuda.driver.JCudaDriver.cuMemcpyDtoHAsync;
import static jcuda.driver.JCudaDriver.cuMemcpyHtoDAsync;
import static jcuda.driver.JCudaDriver.cuMemsetD32Async;
import static jcuda.jcublas.JCublas2.cublasCreate;
import static jcuda.jcublas.JCublas2.cublasDaxpy;
import static jcuda.jcublas.JCublas2.cublasDestroy;
import static jcuda.jcublas.JCublas2.cublasSetStream;
import static jcuda.jcublas.cublasOperation.CUBLAS_OP_N;
import static jcuda.jcusolver.JCusolverDn.cusolverDnCreate;
import static jcuda.jcusolver.JCusolverDn.cusolverDnDestroy;
import static jcuda.jcusolver.JCusolverDn.cusolverDnDgetrf;
import static jcuda.jcusolver.JCusolverDn.cusolverDnDgetrf_bufferSize;
import static jcuda.jcusolver.JCusolverDn.cusolverDnDgetrs;
import static jcuda.jcusolver.JCusolverDn.cusolverDnSetStream;
import static jcuda.jcusolver.JCusolverDn.cusolverDnZgetrf;
import static jcuda.jcusolver.JCusolverDn.cusolverDnZgetrf_bufferSize;
import static jcuda.jcusolver.JCusolverDn.cusolverDnZgetrs;

import io.eigenstep.internal.work.Accelerator;
import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.util.stream.IntStream;
import jcuda.Pointer;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.CUstream;
import jcuda.jcublas.cublasHandle;
import jcuda.jcusolver.cusolverDnHandle;
import jcuda.runtime.cudaStream_t;

/**
 * One block of the decoupled Newton system on a GPU: the iteration matrix M − γJ and its LU factors, stored densely in
 * column-major order. The scalar γ is h times a real or complex coefficient of the method. A complex block stores its
 * real and imaginary parts interleaved.
 *
 * <p>Each block has its own CUDA stream and library handles, so that different blocks can be processed concurrently.
 */
final class DeviceBlock implements Accelerator.Block {
    private final DeviceMatrices matrices;
    private final Context context;
    private final Accelerator.Shape shape;
    private final int order;
    private final boolean complex;

    /** The number of doubles per matrix entry: 1 for a real matrix and 2 for a complex one. */
    private final int width;

    private final CUstream stream;
    private final cublasHandle blas = new cublasHandle();
    private final cusolverDnHandle solver = new cusolverDnHandle();
    private final CUdeviceptr matrix;
    private final CUdeviceptr workspace;
    private final CUdeviceptr pivots;
    private final CUdeviceptr vector;
    private final CUdeviceptr info;
    private final Pointer pinnedVector;
    private final Pointer pinnedInfo;
    private final DoubleBuffer vectorOnHost;
    private final IntBuffer infoOnHost;

    DeviceBlock(DeviceMatrices matrices, Accelerator.Shape shape, int index) {
        this.matrices = matrices;
        this.context = matrices.context;
        this.shape = shape;
        this.order = shape.order();
        this.complex = shape.isComplex(index);
        this.width = complex ? 2 : 1;
        this.stream = context.createStream();
        createHandles();
        this.matrix = context.allocate(bytesOf(shape.entries()));
        this.workspace = context.allocate(bytesOf(Math.max(1, workspaceEntries())));
        this.pivots = context.allocate((long) Integer.BYTES * order);
        this.vector = context.allocate(bytesOf(order));
        this.info = context.allocate(Integer.BYTES);
        this.pinnedVector = context.allocatePinned(bytesOf(order));
        this.pinnedInfo = context.allocatePinned(Integer.BYTES);
        this.vectorOnHost = pinnedVector.getByteBuffer().asDoubleBuffer();
        this.infoOnHost = pinnedInfo.getByteBuffer().asIntBuffer();
    }

    /**
     * Returns an estimate, in bytes, of the device memory for the iteration matrix (block) with the given index. The
     * matrix is counted twice, because cuSOLVER's LU factorization may require a workspace of the same size.
     */
    static long bytes(Accelerator.Shape shape, int index) {
        return 2 * (shape.entries() + shape.order()) * Double.BYTES * (shape.isComplex(index) ? 2 : 1);
    }

    private void createHandles() {
        context.acquireResource(
                () -> Status.blas("cublasCreate", cublasCreate(blas)),
                () -> Status.blas("cublasDestroy", cublasDestroy(blas)));
        context.acquireResource(
                () -> Status.solver("cusolverDnCreate", cusolverDnCreate(solver)),
                () -> Status.solver("cusolverDnDestroy", cusolverDnDestroy(solver)));
        context.run(() -> {
            Status.blas("cublasSetStream", cublasSetStream(blas, new cudaStream_t(stream)));
            Status.solver("cusolverDnSetStream", cusolverDnSetStream(solver, new cudaStream_t(stream)));
        });
    }

    private int workspaceEntries() {
        int[] entries = {0};
        context.run(() -> Status.solver(
                "getrf_bufferSize",
                complex
                        ? cusolverDnZgetrf_bufferSize(solver, order, order, matrix, order, entries)
                        : cusolverDnDgetrf_bufferSize(solver, order, order, matrix, order, entries)));
        return entries[0];
    }

    @Override
    public void beginFactor(double real, double imaginary) {
        context.run(() -> {
            form(real, imaginary);
            Status.solver(
                    "getrf",
                    complex
                            ? cusolverDnZgetrf(solver, order, order, matrix, order, workspace, pivots, info)
                            : cusolverDnDgetrf(solver, order, order, matrix, order, workspace, pivots, info));
            fetch(pinnedInfo, info, Integer.BYTES);
            fetchDiagonal();
        });
    }

    /**
     * Starts copying the diagonal of U to the host, so that the pivots can be checked there. cuSOLVER reports only
     * pivots that are exactly zero, but a pivot that has overflowed would silently make the solutions zero.
     */
    private void fetchDiagonal() {
        clear(vector, order);
        for (int part = 0; part < width; part++) {
            long offset = (long) Double.BYTES * part;
            axpy(1, matrix.withByteOffset(offset), width * (order + 1), order, vector.withByteOffset(offset), width);
        }
        fetch(pinnedVector, vector, bytesOf(order));
    }

    /**
     * Forms the iteration matrix M − γJ on the device, for the scalar γ with the given real and imaginary parts.
     * Strided axpy calls address the real parts, the imaginary parts or the diagonal. The same code thus handles real
     * and complex matrices, and a dense or diagonal M.
     */
    private void form(double real, double imaginary) {
        clear(matrix, shape.entries());
        axpy(-real, matrices.jacobian, 1, shape.entries(), matrix, width);
        if (complex) {
            axpy(-imaginary, matrices.jacobian, 1, shape.entries(), matrix.withByteOffset(Double.BYTES), width);
        }
        axpy(1, matrices.mass, 1, shape.massEntries(), matrix, shape.hasDiagonalMass() ? width * (order + 1) : width);
    }

    private void clear(CUdeviceptr target, long entries) {
        Status.driver("cuMemsetD32Async", cuMemsetD32Async(target, 0, bytesOf(entries) / Integer.BYTES, stream));
    }

    private void axpy(double factor, CUdeviceptr source, int sourceStride, long count, CUdeviceptr target, int stride) {
        Pointer scalar = Pointer.to(new double[] {factor});
        Status.blas(
                "cublasDaxpy", cublasDaxpy(blas, Math.toIntExact(count), scalar, source, sourceStride, target, stride));
    }

    @Override
    public boolean endFactor() {
        return awaitInfo("getrf") == 0 && IntStream.range(0, order).allMatch(this::hasUsablePivot);
    }

    /** Returns true if both the magnitude of pivot k and its reciprocal are finite. */
    private boolean hasUsablePivot(int k) {
        double magnitude = Math.hypot(vectorOnHost.get(width * k), complex ? vectorOnHost.get(2 * k + 1) : 0);
        return Double.isFinite(magnitude) && Double.isFinite(1 / magnitude);
    }

    @Override
    public void beginSolve(double[] rightHandSide) {
        vectorOnHost.put(0, rightHandSide);
        context.run(() -> {
            Status.driver("cuMemcpyHtoDAsync", cuMemcpyHtoDAsync(vector, pinnedVector, bytesOf(order), stream));
            Status.solver(
                    "getrs",
                    complex
                            ? cusolverDnZgetrs(
                                    solver, CUBLAS_OP_N, order, 1, matrix, order, pivots, vector, order, info)
                            : cusolverDnDgetrs(
                                    solver, CUBLAS_OP_N, order, 1, matrix, order, pivots, vector, order, info));
            fetch(pinnedVector, vector, bytesOf(order));
            fetch(pinnedInfo, info, Integer.BYTES);
        });
    }

    @Override
    public void endSolve(double[] solution) {
        awaitInfo("getrs");
        vectorOnHost.get(0, solution);
    }

    private void fetch(Pointer target, CUdeviceptr source, long bytes) {
        Status.driver("cuMemcpyDtoHAsync", cuMemcpyDtoHAsync(target, source, bytes, stream));
    }

    /**
     * Waits for the work on this matrix's CUDA stream, and returns the LAPACK-style info code of the last cuSOLVER
     * call. The code is 0 for success, or i > 0 for a zero pivot in column i. A negative code −i means that argument i
     * was invalid, and is thrown as a device exception instead.
     */
    private int awaitInfo(String call) {
        context.await(stream);
        int code = infoOnHost.get(0);
        if (code < 0) {
            throw new Accelerator.DeviceException(call + " refused its argument " + -code + " on " + context.device);
        }
        return code;
    }

    private long bytesOf(long entries) {
        return entries * width * Double.BYTES;
    }
}
