package io.eigenstep.internal.linalg.dense;

/**
 * The matrix product that holds nearly all the work of a dense LU. An instance serves one thread at a time.
 *
 * <p>Every implementation subtracts the terms of an entry one by one, in ascending order, with a fused multiply-add.
 * The factors therefore have the same bits whatever the kernel, the blocking or the width of the vectors.
 */
interface UpdateKernel {
    /** The number of rows is a multiple of this, so that no kernel needs a remainder loop. */
    int ALIGNMENT = 8;

    /** The number of columns is a multiple of this. */
    int COLUMN_GROUP = 4;

    /**
     * A[rows, columns] −= A[rows, terms] · A[terms, columns], over half-open ranges.
     *
     * @param a the matrix, by columns
     */
    void subtractProduct(double[][] a, int rowFrom, int rowTo, int termFrom, int termTo, int columnFrom, int columnTo);
}
