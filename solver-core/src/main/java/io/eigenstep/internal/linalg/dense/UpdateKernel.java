package io.eigenstep.internal.linalg.dense;

/**
 * The matrix product update (GEMM) that accounts for nearly all the work of a dense LU factorization. Instances are not
 * thread-safe.
 *
 * <p>Every implementation updates an entry aᵢⱼ by subtracting the products aᵢₖaₖⱼ one by one, in ascending order of k,
 * with a fused multiply-add. The factors are therefore bitwise identical for every kernel, block size and SIMD width.
 */
interface UpdateKernel {
    /**
     * The number of rows passed to {@link #subtractProduct} must be a multiple of this value, so that no kernel needs a
     * remainder loop.
     */
    int ALIGNMENT = 8;

    /**
     * The number of target columns passed to {@link #subtractProduct} must be a multiple of this value, so that kernels
     * can update several columns at once.
     */
    int COLUMN_GROUP = 4;

    /**
     * Computes A[rows, columns] −= A[rows, terms] · A[terms, columns], where "terms" is the range of the summation
     * index. Each range includes its start and excludes its end.
     *
     * @param a the matrix A, as an array of columns
     */
    void subtractProduct(double[][] a, int rowFrom, int rowTo, int termFrom, int termTo, int columnFrom, int columnTo);
}
