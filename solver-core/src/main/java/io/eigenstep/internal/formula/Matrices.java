package io.eigenstep.internal.formula;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/**
 * Linear systems, inverses and eigenvalues for the small dense matrices of a method's tableau, computed with EJML.
 * Matrices are arrays of rows.
 */
public final class Matrices {
    /**
     * Roundoff error splits a multiple eigenvalue into a cluster. A cluster of m computed eigenvalues λ counts as one
     * multiple real eigenvalue if |Σ (λ − mean)ᵏ| is at most this tolerance for each k from 1 to m. The eigenvalues are
     * first divided by the largest eigenvalue magnitude of the matrix.
     */
    private static final double CLUSTER_TOLERANCE = 1e-11;

    private Matrices() {}

    /** A function that gives the entry in row i and column j of a matrix. */
    interface Entry {
        double at(int i, int j);
    }

    static double[][] of(int rows, int columns, Entry entry) {
        return IntStream.range(0, rows)
                .mapToObj(i -> IntStream.range(0, columns)
                        .mapToDouble(j -> entry.at(i, j))
                        .toArray())
                .toArray(double[][]::new);
    }

    /** Returns the inverse of a square matrix. If the matrix is singular, the result has non-finite entries. */
    public static double[][] inverse(double[][] matrix) {
        int order = matrix.length;
        DMatrixRMaj inverse = new DMatrixRMaj(order, order);
        boolean solved = CommonOps_DDRM.solve(new DMatrixRMaj(matrix), CommonOps_DDRM.identity(order), inverse);
        return of(order, order, (i, j) -> solved ? inverse.get(i, j) : Double.NaN);
    }

    /** Returns the solution x of Ax = b. If A is singular, the result has non-finite entries. */
    static double[] solve(double[][] matrix, double[] b) {
        DMatrixRMaj x = new DMatrixRMaj(b.length, 1);
        if (b.length > 0 && !CommonOps_DDRM.solve(new DMatrixRMaj(matrix), new DMatrixRMaj(b), x)) {
            x.fill(Double.NaN);
        }
        return x.data;
    }

    /**
     * Returns the eigenvalues of a square matrix, sorted by real part and then by imaginary part. A multiple real
     * eigenvalue that roundoff error has split into a cluster is returned as repeated copies of the cluster's mean.
     */
    public static List<Complex_F64> eigenvalues(double[][] matrix) {
        if (matrix.length == 0) {
            return List.of();
        }
        EigenDecomposition_F64<DMatrixRMaj> eigen = decomposed(matrix, false);
        List<Complex_F64> found =
                IntStream.range(0, matrix.length).mapToObj(eigen::getEigenvalue).toList();
        return found.stream()
                .map(value -> mergeCluster(value, found))
                .sorted(Comparator.<Complex_F64>comparingDouble(value -> value.real)
                        .thenComparingDouble(value -> value.imaginary))
                .toList();
    }

    /**
     * Recovers a multiple real eigenvalue that roundoff error has split into a cluster. An error ε perturbs an
     * eigenvalue λ of multiplicity m by up to the m-th root of ε. However, it changes the cluster's power sums Σ (λ −
     * mean)ᵏ only by about ε, so a cluster is recognized by these sums being nearly zero.
     *
     * @return the mean of the largest such cluster among the eigenvalues nearest to {@code value}, or {@code value}
     *     itself if there is none
     */
    private static Complex_F64 mergeCluster(Complex_F64 value, List<Complex_F64> all) {
        double scale = all.stream().mapToDouble(Complex_F64::getMagnitude).max().orElseThrow();
        List<Complex_F64> nearest = all.stream()
                .sorted(Comparator.comparingDouble(other -> other.minus(value).getMagnitude()))
                .toList();
        for (int count = all.size(); count > 1; count--) {
            List<Complex_F64> cluster = nearest.subList(0, count);
            Complex_F64 mean = new Complex_F64(Coefficients.sum(count, k -> cluster.get(k).real) / count, 0);
            if (IntStream.rangeClosed(1, count).allMatch(k -> powerSum(cluster, mean, scale, k) <= CLUSTER_TOLERANCE)) {
                return mean;
            }
        }
        return value;
    }

    /** Returns the magnitude of the k-th power sum, |Σ ((λ − centre)/scale)ᵏ|, where λ runs over the given values. */
    private static double powerSum(List<Complex_F64> values, Complex_F64 centre, double scale, int k) {
        Complex_F64 sum = new Complex_F64();
        for (Complex_F64 value : values) {
            Complex_F64 offset = value.minus(centre);
            double magnitude = Math.pow(offset.getMagnitude() / scale, k);
            double angle = k * Math.atan2(offset.imaginary, offset.real);
            sum = sum.plus(new Complex_F64(magnitude * Math.cos(angle), magnitude * Math.sin(angle)));
        }
        return sum.getMagnitude();
    }

    /**
     * Returns the smallest eigenvalue of a symmetric matrix, and writes a corresponding unit eigenvector into
     * {@code vector}.
     */
    static double smallestEigenvalue(double[][] matrix, double[] vector) {
        EigenDecomposition_F64<DMatrixRMaj> eigen = decomposed(matrix, true);
        int smallest = IntStream.range(0, matrix.length)
                .boxed()
                .min(Comparator.comparingDouble(k -> eigen.getEigenvalue(k).real))
                .orElseThrow();
        System.arraycopy(eigen.getEigenVector(smallest).data, 0, vector, 0, vector.length);
        return eigen.getEigenvalue(smallest).real;
    }

    private static EigenDecomposition_F64<DMatrixRMaj> decomposed(double[][] matrix, boolean symmetric) {
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(matrix.length, symmetric, symmetric);
        if (!eigen.decompose(new DMatrixRMaj(matrix))) {
            throw new IllegalArgumentException("the coefficients are too ill-conditioned for their eigenvalues");
        }
        return eigen;
    }
}
