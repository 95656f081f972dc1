package io.eigenstep.internal.linalg.krylov;

import io.eigenstep.internal.linalg.HessenbergEigenproblem;
import io.eigenstep.internal.linalg.Vectors;

/**
 * Arnoldi's method for the eigenvalues of an operator that the caller applies. The caller fills {@link #start}, calls
 * {@link #begin}, and then repeatedly applies the operator to {@link #next} and calls {@link #extend}. Nothing is
 * allocated after construction.
 */
public final class ArnoldiProcess {
    /** The Krylov space is invariant once orthogonalization leaves less than this fraction of a new vector. */
    private static final double BREAKDOWN = 1e-10;

    private final HessenbergEigenproblem eigenproblem;

    /** The Ritz values of a smaller Krylov space, whose distance from those of the whole space shows their error. */
    private final HessenbergEigenproblem earlier;

    /** The orthonormal Arnoldi vectors, followed by one vector of workspace. */
    private final double[][] basis;

    private final double[][] hessenberg;

    /** Workspace for the real part of an eigenvector of the Hessenberg matrix. */
    private final double[] re;

    /** Workspace for the imaginary part of an eigenvector of the Hessenberg matrix. */
    private final double[] im;

    private int dimension;

    /** Whether the Krylov space is invariant, so that its Ritz values are eigenvalues. */
    private boolean isInvariant;

    /** Allocates a Krylov space of up to {@code capacity} vectors of length {@code size}. */
    public ArnoldiProcess(int size, int capacity) {
        this.eigenproblem = new HessenbergEigenproblem(capacity);
        this.earlier = new HessenbergEigenproblem(capacity);
        this.basis = new double[capacity + 1][size];
        this.hessenberg = new double[capacity + 1][capacity];
        this.re = new double[capacity];
        this.im = new double[capacity];
    }

    /** Returns the largest dimension of the Krylov space. */
    public int capacity() {
        return re.length;
    }

    /** Returns the current dimension of the Krylov space. */
    public int dimension() {
        return dimension;
    }

    /** Returns the array that holds the starting vector. The process changes only its length. */
    public double[] start() {
        return basis[0];
    }

    /** Empties the Krylov space. Returns false if the starting vector is zero or not finite. */
    public boolean begin() {
        dimension = 0;
        return normalize(Math.sqrt(Vectors.dot(basis[0], basis[0])));
    }

    /** Returns a copy of the newest Arnoldi vector, which the caller must overwrite with the operator's product. */
    public double[] next() {
        Vectors.copy(basis[dimension], basis[dimension + 1]);
        return basis[dimension + 1];
    }

    /** Adds the product in {@link #next} to the Krylov space. Returns false if the space cannot grow any further. */
    public boolean extend() {
        double length = orthogonalize(++dimension);
        isInvariant = length == 0 || dimension == basis[0].length;
        return normalize(length);
    }

    private boolean normalize(double length) {
        boolean isValid = length > 0 && Double.isFinite(length);
        if (isValid) {
            Vectors.scale(1 / length, basis[dimension], basis[dimension]);
        }
        return isValid;
    }

    /**
     * Orthogonalizes Arnoldi vector k against the earlier ones, and fills column k − 1 of the Hessenberg matrix.
     * Returns the length that is left, or 0 if the Krylov space is invariant.
     */
    private double orthogonalize(int k) {
        double[] v = basis[k];
        double before = Math.sqrt(Vectors.dot(v, v));
        double length = before;
        // One pass of Gram-Schmidt loses orthogonality in proportion to the cancellation, and a second restores it.
        for (int pass = 0; pass == 0 || (pass == 1 && length < 0.01 * before); pass++) {
            for (int j = 0; j < k; j++) {
                double projection = Vectors.dot(v, basis[j]);
                Vectors.addScaled(-projection, basis[j], v);
                hessenberg[j][k - 1] = pass == 0 ? projection : hessenberg[j][k - 1] + projection;
            }
            length = Math.sqrt(Vectors.dot(v, v));
        }
        hessenberg[k][k - 1] = length;
        return length < BREAKDOWN * before ? 0 : length;
    }

    /** Computes one Ritz value for each dimension of the Krylov space. Returns false if there are none. */
    public boolean computeRitzValues() {
        return dimension > 0
                && Double.isFinite(hessenberg[dimension][dimension - 1])
                && eigenproblem.solve(hessenberg, dimension);
    }

    /** Returns the real part of Ritz value k. */
    public double real(int k) {
        return eigenproblem.real(k);
    }

    /** Returns the imaginary part of Ritz value k. */
    public double imaginary(int k) {
        return eigenproblem.imaginary(k);
    }

    /** Returns the norm of the residual of Ritz value k and its Ritz vector of unit length. */
    public double residual(int k) {
        return hessenberg[dimension][dimension - 1] / eigenproblem.eigenvector(hessenberg, dimension, k, re, im);
    }

    /**
     * Returns the real or imaginary part of the Ritz vector of Ritz value k, whichever is longer, in an array that the
     * next call overwrites. The Krylov space cannot be extended afterwards.
     */
    public double[] ritzVector(int k) {
        eigenproblem.eigenvector(hessenberg, dimension, k, re, im);
        double[] part = Vectors.dot(re, re, 0, dimension) > Vectors.dot(im, im, 0, dimension) ? re : im;
        Vectors.combine(part, basis, dimension, basis[dimension]);
        return basis[dimension];
    }

    /**
     * Returns the ratio of the Hessenberg matrix's largest entry to its spectral radius, or 1 if that is more. It
     * estimates the condition number of the Ritz values.
     */
    public double nonNormality() {
        double largest = 0;
        double squaredRadius = 0;
        for (int k = 0; k < dimension; k++) {
            double a = eigenproblem.real(k);
            double b = eigenproblem.imaginary(k);
            squaredRadius = Math.max(squaredRadius, a * a + b * b);
            for (int j = 0; j < dimension; j++) {
                largest = Math.max(largest, Math.abs(hessenberg[k][j]));
            }
        }
        return Math.max(1, largest / Math.sqrt(squaredRadius));
    }

    /**
     * Returns the distance of Ritz value k from the nearest one of two Arnoldi iterations earlier, or 0 if the Krylov
     * space is invariant. For an operator that is far from normal, a small residual does not prove a small error.
     */
    public double drift(int k) {
        if (isInvariant) {
            return 0;
        }
        double nearest = Double.POSITIVE_INFINITY;
        if (earlier.solve(hessenberg, dimension - 2)) {
            for (int j = 0; j < dimension - 2; j++) {
                nearest = Math.min(nearest, Math.hypot(earlier.real(j) - real(k), earlier.imaginary(j) - imaginary(k)));
            }
        }
        return nearest;
    }
}
