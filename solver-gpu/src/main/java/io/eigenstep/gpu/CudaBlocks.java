package io.eigenstep.gpu;

import io.eigenstep.internal.work.Accelerator;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import jcuda.Pointer;
import jcuda.driver.CUdeviceptr;

/**
 * The CUDA implementation of {@link Accelerator}, which factors and solves the linear systems of one integration on
 * GPUs. It uploads J and M to each device, and distributes the blocks round-robin over the devices. A block is one
 * decoupled iteration matrix M − γJ, where the scalar γ is h times a coefficient of the method.
 */
final class CudaBlocks implements Accelerator {
    /**
     * Maximum size in bytes of the pinned (page-locked) host buffer through which matrices are uploaded to the GPUs. A
     * matrix is uploaded in groups of columns that fit in the buffer, so that little host memory has to be pinned.
     */
    private static final int STAGING_BYTES = 8 << 20;

    /**
     * Maximum number of rows of a real square matrix on the GPU. A larger matrix has at least 2³¹ doubles, which
     * overflows the 32-bit counts in the cuBLAS and cuSOLVER interfaces.
     */
    private static final int MAX_REAL_ORDER = 46_340;

    /**
     * Maximum number of rows of a complex square matrix on the GPU. With two doubles per entry, a larger matrix
     * overflows the 32-bit counts in the cuBLAS and cuSOLVER interfaces.
     */
    private static final int MAX_COMPLEX_ORDER = 32_767;

    private static final String USE_THE_CPU = "use the CPU, whose sparse solvers need far less for a sparse Jacobian";

    private final DeviceResources resources = new DeviceResources();
    private final Shape shape;
    private final List<DeviceMatrices> deviceMatrices = new ArrayList<>();
    private final List<DeviceBlock> blocks = new ArrayList<>();
    private final int stagedColumns;
    private final Pointer staging;
    private final double[] column;

    /**
     * Allocates all the device resources that the integration needs. If any allocation fails, the earlier ones are
     * released. If there are more devices than iteration matrices (blocks), the extra devices are not used.
     */
    CudaBlocks(List<CudaDevice> devices, Shape shape) {
        requireSupportedOrder(shape);
        this.shape = shape;
        this.column = new double[shape.order()];
        this.stagedColumns = Math.min(shape.order(), STAGING_BYTES / (Double.BYTES * shape.order()));
        try {
            List<Context> contexts = devices.stream()
                    .limit(shape.blocks())
                    .map(device -> new Context(device, resources))
                    .toList();
            IntStream.range(0, contexts.size()).forEach(position -> requireFreeMemory(contexts, position));
            contexts.forEach(context -> deviceMatrices.add(new DeviceMatrices(context, shape)));
            for (int i = 0; i < shape.blocks(); i++) {
                blocks.add(new DeviceBlock(deviceMatrices.get(i % deviceMatrices.size()), shape, i));
            }
            this.staging = contexts.get(0).allocatePinned((long) Double.BYTES * shape.order() * stagedColumns);
        } catch (RuntimeException | Error e) {
            try {
                resources.release();
            } catch (RuntimeException later) {
                e.addSuppressed(later);
            }
            throw e;
        }
    }

    private static void requireSupportedOrder(Shape shape) {
        int maxOrder = shape.hasPair() ? MAX_COMPLEX_ORDER : MAX_REAL_ORDER;
        if (shape.order() > maxOrder) {
            throw new IllegalArgumentException(String.format(
                    Locale.ROOT,
                    "the GPU takes full matrices of order up to %,d, not %,d; %s",
                    maxOrder,
                    shape.order(),
                    USE_THE_CPU));
        }
    }

    /**
     * Throws an {@link IllegalArgumentException} if the device at the given position in the list lacks the free memory
     * for J, M and the iteration matrices assigned to it.
     */
    private void requireFreeMemory(List<Context> contexts, int position) {
        long needed = DeviceMatrices.bytes(shape);
        for (int i = position; i < shape.blocks(); i += contexts.size()) {
            needed += DeviceBlock.bytes(shape, i);
        }
        long free = contexts.get(position).freeBytes();
        if (needed > free) {
            throw new IllegalArgumentException(String.format(
                    Locale.ROOT,
                    "full matrices of order %,d need %,d MB on %s, which has %,d MB free; %s%s",
                    shape.order(),
                    (long) Math.ceil(needed / 1e6),
                    contexts.get(position).device,
                    (long) Math.floor(free / 1e6),
                    shape.blocks() > contexts.size() ? "add a device, or choose bdf, which has one block, or " : "",
                    USE_THE_CPU));
        }
    }

    @Override
    public void setJacobian(Columns jacobian) {
        upload(jacobian, shape.order(), matrices -> matrices.jacobian);
    }

    @Override
    public void setMass(Columns mass) {
        upload(mass, shape.hasDiagonalMass() ? 1 : shape.order(), matrices -> matrices.mass);
    }

    /**
     * Uploads the first {@code count} columns of a matrix to every device. The method returns only when all copies are
     * complete, so later work on other CUDA streams needs no synchronization with the upload.
     */
    private void upload(Columns source, int count, Function<DeviceMatrices, CUdeviceptr> target) {
        DoubleBuffer staged = staging.getByteBuffer().asDoubleBuffer();
        long columnBytes = (long) Double.BYTES * column.length;
        for (int first = 0; first < count; first += stagedColumns) {
            int columns = Math.min(stagedColumns, count - first);
            for (int k = 0; k < columns; k++) {
                source.copy(first + k, column);
                staged.put(k * column.length, column);
            }
            for (DeviceMatrices matrices : deviceMatrices) {
                matrices.beginUpload(
                        target.apply(matrices).withByteOffset(first * columnBytes), staging, columns * columnBytes);
            }
            deviceMatrices.forEach(DeviceMatrices::await);
        }
    }

    @Override
    public Block block(int index) {
        return blocks.get(index);
    }

    @Override
    public String description() {
        return deviceMatrices.stream()
                .map(matrices -> matrices.context.device.toString())
                .collect(Collectors.joining(", ", "dense LU by cuSOLVER on ", ""));
    }

    @Override
    public void close() {
        resources.release();
    }
}
