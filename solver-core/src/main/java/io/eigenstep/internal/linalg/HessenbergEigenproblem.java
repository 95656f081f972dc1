package io.eigenstep.internal.linalg;

/**
 * Computes the eigenvalues of a small real upper Hessenberg matrix by Francis's double-shift QR algorithm, and single
 * eigenvectors by Hyman's recurrence. Nothing is allocated after construction.
 */
public final class HessenbergEigenproblem {
    private static final double EPSILON = Math.ulp(1.0);

    /** The number of QR sweeps without a deflation after which the algorithm has failed. */
    private static final int MAX_SWEEPS = 60;

    /** The number of QR sweeps without a deflation after which one sweep uses other shifts, to break a cycle. */
    private static final int SWEEPS_PER_EXCEPTIONAL_SHIFT = 10;

    private final double[][] work;
    private final double[] real;
    private final double[] imaginary;

    /** Allocates the workspace for matrices of up to the given order. */
    public HessenbergEigenproblem(int maxOrder) {
        this.work = new double[maxOrder][maxOrder];
        this.real = new double[maxOrder];
        this.imaginary = new double[maxOrder];
    }

    /** Returns the real part of eigenvalue k from the last {@link #solve}. */
    public double real(int k) {
        return real[k];
    }

    /** Returns the imaginary part of eigenvalue k from the last {@link #solve}. */
    public double imaginary(int k) {
        return imaginary[k];
    }

    /**
     * Computes the eigenvalues of the leading block of the given order, without changing the matrix.
     *
     * @param matrix the rows of the matrix, with zeros below the subdiagonal
     * @return false if the iteration did not converge
     */
    public boolean solve(double[][] matrix, int order) {
        for (int i = 0; i < order; i++) {
            System.arraycopy(matrix[i], 0, work[i], 0, order);
        }
        int sweeps = 0;
        for (int last = order - 1; last >= 0; ) {
            int first = last;
            while (first > 0 && !isNegligible(first)) {
                first--;
            }
            if (first > 0) {
                work[first][first - 1] = 0;
            }
            if (first >= last - 1) {
                storeEigenvalues(first, last);
                last = first - 1;
                sweeps = 0;
            } else if (++sweeps > MAX_SWEEPS) {
                return false;
            } else {
                sweep(first, last, sweeps % SWEEPS_PER_EXCEPTIONAL_SHIFT == 0);
            }
        }
        return true;
    }

    private boolean isNegligible(int row) {
        return Math.abs(work[row][row - 1]) <= EPSILON * (Math.abs(work[row][row]) + Math.abs(work[row - 1][row - 1]));
    }

    /** Stores the eigenvalues of the diagonal block of order 1 or 2 that spans the given rows. */
    private void storeEigenvalues(int first, int last) {
        double mean = (work[first][first] + work[last][last]) / 2;
        double half = (work[first][first] - work[last][last]) / 2;
        double discriminant = first == last ? 0 : half * half + work[first][last] * work[last][first];
        double root = Math.sqrt(Math.abs(discriminant));
        real[first] = discriminant > 0 ? mean + root : mean;
        real[last] = discriminant > 0 ? mean - root : mean;
        imaginary[first] = discriminant < 0 ? root : 0;
        imaginary[last] = discriminant < 0 ? -root : 0;
    }

    /** Performs one implicit double-shift QR step on the diagonal block, of order 3 or more, with the given rows. */
    private void sweep(int first, int last, boolean isExceptional) {
        double[][] a = work;
        double offset = isExceptional ? Math.abs(a[last][last - 1]) + Math.abs(a[last - 1][last - 2]) : 0;
        // The shifts are the eigenvalues of the trailing block. Differences from the first diagonal entry keep their
        // digits when the eigenvalues are clustered.
        double p = a[last - 1][last - 1] + offset - a[first][first];
        double q = a[last][last] + offset - a[first][first];
        double below = a[first + 1][first];
        double x = (p * q - a[last][last - 1] * a[last - 1][last]) / below + a[first][first + 1];
        double y = a[first + 1][first + 1] - a[first][first] - p - q;
        reflect(first, first, last, x, y, a[first + 2][first + 1]);
        for (int k = first + 1; k < last; k++) {
            reflect(k, first, last, a[k][k - 1], a[k + 1][k - 1], k + 2 <= last ? a[k + 2][k - 1] : 0);
            a[k + 1][k - 1] = 0;
            a[Math.min(k + 2, last)][k - 1] = 0;
        }
    }

    /**
     * Applies the Householder reflection that maps (x, y, z) onto the first axis to the rows and columns k to k + 2 of
     * the block from {@code first} to {@code last}. If k + 2 is outside the block, z must be 0.
     */
    private void reflect(int k, int first, int last, double x, double y, double z) {
        double length = Math.copySign(Math.sqrt(x * x + y * y + z * z), x);
        if (length == 0) {
            return;
        }
        double factor = (x + length) / length;
        double u = y / (x + length);
        double v = z / (x + length);
        int third = Math.min(k + 2, last);
        for (int j = Math.max(first, k - 1); j <= last; j++) {
            double sum = factor * (work[k][j] + u * work[k + 1][j] + v * work[third][j]);
            work[k][j] -= sum;
            work[k + 1][j] -= sum * u;
            work[third][j] -= sum * v;
        }
        for (int i = first; i <= Math.min(k + 3, last); i++) {
            double[] row = work[i];
            double sum = factor * (row[k] + u * row[k + 1] + v * row[third]);
            row[k] -= sum;
            row[k + 1] -= sum * u;
            row[third] -= sum * v;
        }
    }

    /**
     * Computes the eigenvector for eigenvalue k from the last {@link #solve}, scaled so that its last entry is 1. The
     * matrix must be the one that was solved, and have no zero on its subdiagonal.
     *
     * @param re receives the real parts
     * @param im receives the imaginary parts
     * @return the Euclidean norm of the eigenvector
     */
    public double eigenvector(double[][] matrix, int order, int k, double[] re, double[] im) {
        re[order - 1] = 1;
        im[order - 1] = 0;
        double squares = 1;
        for (int i = order - 1; i > 0; i--) {
            double x = real[k] * re[i] - imaginary[k] * im[i] - Vectors.dot(matrix[i], re, i, order);
            double y = real[k] * im[i] + imaginary[k] * re[i] - Vectors.dot(matrix[i], im, i, order);
            re[i - 1] = x / matrix[i][i - 1];
            im[i - 1] = y / matrix[i][i - 1];
            squares += re[i - 1] * re[i - 1] + im[i - 1] * im[i - 1];
        }
        return Math.sqrt(squares);
    }
}
