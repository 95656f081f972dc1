package io.eigenstep.internal.linalg;

/**
 * LU factorization with partial pivoting, in place, by Toledo's recursion on the columns. An instance serves one thread
 * at a time, and allocates nothing after its construction.
 *
 * <p>Each column is an array of its own. That lifts Java's limit on the length of one array, and lets the JIT
 * vectorize the loops, which it does only where all arrays share an index. The matrix is padded with zeros to the
 * kernel's alignment.
 */
public final class DenseLu {
    private static final int PANEL = UpdateKernel.ALIGNMENT;

    /** Up to this order the recursion costs more than it saves. */
    private static final int LARGEST_UNBLOCKED_ORDER = 32;

    private final int order;
    private final int paddedOrder;
    private final double[][] columns;
    private final int[] pivots;
    private final UpdateKernel kernel;

    /** Makes room for a matrix of the given order. */
    public DenseLu(int order) {
        this(order, Kernels.forOrder(padded(order)));
    }

    DenseLu(int order, UpdateKernel kernel) {
        this.order = order;
        this.paddedOrder = padded(order);
        this.columns = new double[paddedOrder][paddedOrder];
        this.pivots = new int[order];
        this.kernel = kernel;
    }

    private static int padded(int order) {
        return order <= LARGEST_UNBLOCKED_ORDER ? order : (order + PANEL - 1) / PANEL * PANEL;
    }

    /** The storage of column j. The caller fills its first {@code order} entries before each {@link #factor}. */
    public double[] column(int j) {
        return columns[j];
    }

    /** "vector" or "plain". */
    public String kernelName() {
        return kernel instanceof PlainKernel ? "plain" : "vector";
    }

    /**
     * Overwrites the matrix with its factors.
     *
     * @return false if a pivot is zero or not finite; the factors are then of no use
     */
    public boolean factor() {
        return order <= LARGEST_UNBLOCKED_ORDER ? factorPanel(0, order) : factorColumns(0, paddedOrder);
    }

    /** Overwrites b with A⁻¹b. */
    public void solve(double[] b) {
        swapRows(b, 0, order);
        int blocked = order <= LARGEST_UNBLOCKED_ORDER ? 0 : order - order % 4;
        // Four columns at a time, so that b is read and written a quarter as often.
        for (int k = 0; k < blocked; k += 4) {
            substituteForward(b, k, k + 4);
            subtractFour(b, k, k + 4, order);
        }
        substituteForward(b, blocked, order);
        substituteBackward(b, blocked, order, 0);
        for (int k = blocked - 4; k >= 0; k -= 4) {
            substituteBackward(b, k, k + 4, k);
            subtractFour(b, k, 0, k);
        }
    }

    private boolean factorColumns(int from, int to) {
        if (to - from == PANEL) {
            return factorPanel(from, Math.min(to, order));
        }
        int middle = split(from, to);
        if (!factorColumns(from, middle)) {
            return false;
        }
        swapRows(middle, to, from, middle);
        solveUnitLower(from, middle, middle, to);
        kernel.subtractProduct(columns, middle, paddedOrder, from, middle, middle, to);
        if (!factorColumns(middle, to)) {
            return false;
        }
        swapRows(from, middle, middle, Math.min(to, order));
        return true;
    }

    private static int split(int from, int to) {
        return from + (to - from) / (2 * PANEL) * PANEL;
    }

    /** Left-looking elimination of a few columns, all the way down. */
    private boolean factorPanel(int from, int to) {
        for (int j = from; j < to; j++) {
            double[] column = columns[j];
            swapRows(column, from, j);
            int k = from;
            for (; k + 4 <= j; k += 4) {
                substituteForward(column, k, k + 4);
                subtractFour(column, k, k + 4, order);
            }
            for (; k < j; k++) {
                subtractOne(column, k, k + 1, order);
            }
            pivots[j] = largestEntry(column, j);
            double reciprocal = 1 / column[pivots[j]];
            if (reciprocal == 0 || !Double.isFinite(reciprocal)) {
                return false;
            }
            swapRows(from, j + 1, j, j + 1);
            for (int i = j + 1; i < order; i++) {
                column[i] *= reciprocal;
            }
        }
        return true;
    }

    private int largestEntry(double[] column, int from) {
        int row = from;
        double largest = Math.abs(column[from]);
        for (int i = from + 1; i < order; i++) {
            double size = Math.abs(column[i]);
            if (size > largest) {
                largest = size;
                row = i;
            }
        }
        return row;
    }

    /** Applies the inverse of L[from..to, from..to] to the same rows of the given columns. */
    private void solveUnitLower(int from, int to, int columnFrom, int columnTo) {
        if (to - from == PANEL) {
            for (int j = columnFrom; j < columnTo; j++) {
                substitutePanel(columns[j], from);
            }
            return;
        }
        int middle = split(from, to);
        solveUnitLower(from, middle, columnFrom, columnTo);
        kernel.subtractProduct(columns, middle, to, from, middle, columnFrom, columnTo);
        solveUnitLower(middle, to, columnFrom, columnTo);
    }

    /** Forward substitution through one panel. The constant bounds let the JIT unroll it whole. */
    private void substitutePanel(double[] x, int from) {
        for (int k = 0; k < PANEL - 1; k++) {
            double[] column = columns[from + k];
            double factor = -x[from + k];
            for (int i = k + 1; i < PANEL; i++) {
                x[from + i] = Math.fma(column[from + i], factor, x[from + i]);
            }
        }
    }

    private void substituteForward(double[] x, int from, int to) {
        for (int k = from; k < to - 1; k++) {
            subtractOne(x, k, k + 1, to);
        }
    }

    private void substituteBackward(double[] x, int from, int to, int topRow) {
        for (int k = to - 1; k >= from; k--) {
            x[k] /= columns[k][k];
            subtractOne(x, k, topRow, k);
        }
    }

    /** Subtracts x[k] times column k from the given rows of x. */
    private void subtractOne(double[] x, int k, int from, int to) {
        double[] column = columns[k];
        double factor = -x[k];
        for (int i = from; i < to; i++) {
            x[i] = Math.fma(column[i], factor, x[i]);
        }
    }

    /** {@link #subtractOne} for the columns k to k + 3, in one pass. */
    private void subtractFour(double[] x, int k, int from, int to) {
        double[] c0 = columns[k];
        double[] c1 = columns[k + 1];
        double[] c2 = columns[k + 2];
        double[] c3 = columns[k + 3];
        double x0 = -x[k];
        double x1 = -x[k + 1];
        double x2 = -x[k + 2];
        double x3 = -x[k + 3];
        for (int i = from; i < to; i++) {
            x[i] = Math.fma(c3[i], x3, Math.fma(c2[i], x2, Math.fma(c1[i], x1, Math.fma(c0[i], x0, x[i]))));
        }
    }

    private void swapRows(int columnFrom, int columnTo, int pivotFrom, int pivotTo) {
        for (int j = columnFrom; j < columnTo; j++) {
            swapRows(columns[j], pivotFrom, pivotTo);
        }
    }

    private void swapRows(double[] x, int pivotFrom, int pivotTo) {
        for (int k = pivotFrom; k < pivotTo; k++) {
            int row = pivots[k];
            double held = x[k];
            x[k] = x[row];
            x[row] = held;
        }
    }
}
