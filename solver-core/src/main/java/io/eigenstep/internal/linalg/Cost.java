package io.eigenstep.internal.linalg;

/**
 * The estimated work and memory of a linear solver for one matrix. The estimate is made before the solver's storage is
 * allocated, and is used for linear solver selection.
 *
 * <p>The unit of work is the <em>memory-bound operation</em>: reading one matrix entry through an index and doing a
 * multiply-add with it. Other operations are converted to this unit at fixed rates, so a choice based on costs is the
 * same on every machine.
 *
 * @param factor the work of one factorization, in memory-bound operations
 * @param solve the work of one solve, in memory-bound operations
 * @param bytes the memory required, in bytes
 */
public record Cost(double factor, double solve, double bytes) {
    /**
     * The cost of one floating-point operation in the blocked dense LU kernel. The unit is the memory-bound operation:
     * one multiply-add with a matrix entry that is read through an index.
     */
    public static final double KERNEL_OPERATION = 0.04;

    /**
     * The cost of processing one matrix entry that is read sequentially from a contiguous column. The unit is the
     * memory-bound operation: one multiply-add with an entry that is read through an index.
     */
    public static final double STREAMED_ENTRY = 0.5;

    /**
     * The memory estimate for a solver that would need an array longer than Java allows. No memory limit can
     * accommodate this value.
     */
    public static final double EXCEEDS_ARRAY_LIMIT = Double.POSITIVE_INFINITY;

    /**
     * Returns the size in bytes of a {@code double[]} of the given length, or {@link #EXCEEDS_ARRAY_LIMIT} if Java
     * cannot allocate an array that long.
     */
    public static double arrayBytes(double length) {
        return length < Integer.MAX_VALUE - Byte.SIZE ? Double.BYTES * length : EXCEEDS_ARRAY_LIMIT;
    }
}
