package io.eigenstep.gpu;

/**
 * Describes an NVIDIA GPU that is visible to this process, as listed by {@link CudaBackend#devices}. Instances are
 * immutable.
 */
public final class CudaDevice {
    private final int index;
    private final String name;
    private final long memory;
    private final String computeCapability;

    CudaDevice(int index, String name, long memory, String computeCapability) {
        this.index = index;
        this.name = name;
        this.memory = memory;
        this.computeCapability = computeCapability;
    }

    /**
     * Returns the index of this device, as passed to {@link CudaBackend#on}. Indices start at 0, and do not count
     * devices hidden by {@code CUDA_VISIBLE_DEVICES}.
     */
    public int index() {
        return index;
    }

    /** Returns the product name of the GPU, as reported by the driver. */
    public String name() {
        return name;
    }

    /** Returns the total memory of the device in bytes, including memory that is in use. */
    public long memoryBytes() {
        return memory;
    }

    /** Returns the CUDA compute capability, which is NVIDIA's version number of the GPU architecture, such as "8.6". */
    public String computeCapability() {
        return computeCapability;
    }

    @Override
    public String toString() {
        return "cuda:" + index + " (" + name + ")";
    }
}
