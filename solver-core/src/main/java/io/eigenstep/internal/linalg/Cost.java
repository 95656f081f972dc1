package io.eigenstep.internal.linalg;

/**
 * What a linear solver takes for one matrix, counted before anything is allocated.
 *
 * <p>Work is counted in <em>visits</em>: one visit reads an entry through an index and does a multiply-add with it.
 * Other operations are converted at fixed rates, so a choice that rests on costs is the same on every machine.
 *
 * @param factor the visits of a factorization
 * @param solve the visits of a solve
 * @param bytes the memory
 */
public record Cost(double factor, double solve, double bytes) {
    /** A floating-point operation in the blocked dense kernel. */
    public static final double KERNEL_OPERATION = 0.04;

    /** An entry that is streamed from a contiguous column. */
    public static final double STREAMED_ENTRY = 0.5;

    /** The bytes of a solver that needs a longer array than Java has. */
    public static final double BEYOND_JAVA = Double.POSITIVE_INFINITY;

    /** The bytes of one array of doubles. */
    public static double ofArray(double length) {
        return length < Integer.MAX_VALUE - Byte.SIZE ? Double.BYTES * length : BEYOND_JAVA;
    }
}
