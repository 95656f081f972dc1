package io.eigenstep.internal.newton;

import java.util.Comparator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/**
 * The nodes c and the stage matrix A = T diag(λ) T⁻¹ of a Runge-Kutta formula with real, positive λ. The eigenvalues
 * ascend, so that a block keeps its place, and often its factors, when the order changes. Immutable.
 */
public final class StageMatrix {
    /** Rounding splits a double eigenvalue by some 1e-8, so closer ones than this do not count as distinct. */
    private static final double LEAST_GAP = 1e-6;

    final double[] eigenvalues;
    final double[][] transform;
    final double[][] inverseTransform;
    private final double[] nodes;
    private final DMatrixRMaj matrix;

    /**
     * Diagonalizes A, given by rows.
     *
     * @throws IllegalArgumentException unless the eigenvalues of A are real, positive and distinct
     */
    public StageMatrix(double[] nodes, double[][] rows) {
        int stageCount = nodes.length;
        this.nodes = nodes.clone();
        this.matrix = new DMatrixRMaj(rows);
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(stageCount, true, false);
        if (!eigen.decompose(matrix.copy())
                || !IntStream.range(0, stageCount)
                        .mapToObj(eigen::getEigenvalue)
                        .allMatch(value -> value.isReal() && value.real > 0)) {
            throw new IllegalArgumentException("the stage matrix must have real, positive eigenvalues");
        }
        int[] ascending = IntStream.range(0, stageCount)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> eigen.getEigenvalue(i).real))
                .mapToInt(Integer::intValue)
                .toArray();
        this.eigenvalues = new double[stageCount];
        DMatrixRMaj vectors = new DMatrixRMaj(stageCount, stageCount);
        for (int i = 0; i < stageCount; i++) {
            eigenvalues[i] = eigen.getEigenvalue(ascending[i]).real;
            if (i > 0 && eigenvalues[i] < (1 + LEAST_GAP) * eigenvalues[i - 1]) {
                throw new IllegalArgumentException("the stage matrix must have distinct eigenvalues");
            }
            CommonOps_DDRM.insert(eigen.getEigenVector(ascending[i]), vectors, 0, i);
        }
        DMatrixRMaj inverse = new DMatrixRMaj(stageCount, stageCount);
        CommonOps_DDRM.invert(vectors, inverse);
        this.transform = vectors.get2DData();
        this.inverseTransform = inverse.get2DData();
    }

    public int stageCount() {
        return nodes.length;
    }

    /** cᵢ. */
    public double node(int i) {
        return nodes[i];
    }

    /** Aᵢⱼ. */
    public double entry(int i, int j) {
        return matrix.get(i, j);
    }

    /** λᵢ. */
    public double eigenvalue(int i) {
        return eigenvalues[i];
    }

    /** Tᵢⱼ. */
    public double transform(int i, int j) {
        return transform[i][j];
    }

    /** (T⁻¹)ᵢⱼ. */
    public double inverseTransform(int i, int j) {
        return inverseTransform[i][j];
    }
}
