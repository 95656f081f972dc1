package io.eigenstep.internal.linalg;

/** The operations on a square matrix A that are common to dense and sparse storage. */
public sealed interface SquareMatrix permits DenseMatrix, SparseMatrix {
    /** Returns the entry at the given position, which is 0 outside the pattern of a sparse matrix. */
    double entry(int row, int column);

    /**
     * Writes {@code factor} times column j, as a dense vector, into the first n entries of {@code target}, where n is
     * the order of the matrix.
     */
    void copyColumn(int j, double factor, double[] target);

    /**
     * Sets column j to {@code factor} times the dense vector {@code source}. A sparse matrix ignores the entries
     * outside its pattern. Different columns may be set concurrently.
     *
     * @return true on success; false if a stored entry would be NaN or infinite, in which case the column is set to
     *     zero
     */
    boolean setColumn(int j, double factor, double[] source);

    /** Returns the diagonal entry of row i. */
    double diagonal(int i);

    /** Sets the diagonal entry of row i. */
    void setDiagonal(int i, double value);

    /**
     * Sets to zero each entry Aᵢⱼ of column j, except the diagonal one, for which |Aᵢⱼ| · weightsᵢ is below the limit.
     */
    void dropSmallEntries(int j, double[] weights, double limit);

    /** Passes the row, column and value of every nonzero entry to the sink. */
    void listNonzeros(GrowingMatrix.Sink sink);

    /** Sets {@code marks[i]} to true for every row i that contains a nonzero entry. Other marks are left unchanged. */
    void markNonzeroRows(boolean[] marks);

    /**
     * Sets {@code marks[i]} to true for every row i in which column j is nonzero, and appends the rows that were not
     * yet marked to {@code marked}.
     */
    void markColumn(int j, boolean[] marks, IntList marked);

    /** Computes the matrix-vector product A·v into {@code product}. */
    void multiply(double[] v, double[] product);

    /**
     * Computes A·v into {@code product}, and |A|·|v| (with entrywise absolute values) into {@code magnitude}. The
     * latter is the scale against which cancellation and roundoff error in the product are measured.
     */
    void multiply(double[] v, double[] product, double[] magnitude);
}
