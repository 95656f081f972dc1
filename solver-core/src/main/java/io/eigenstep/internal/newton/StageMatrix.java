package io.eigenstep.internal.newton;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/**
 * The nodes c and the stage matrix A = T Λ T⁻¹ of a Runge-Kutta formula. Λ is diagonal, with real and positive λ that
 * ascend, so that a block keeps its place, and often its factors, when the order changes. Only three stages may instead
 * have one real λ and a complex pair. Immutable.
 */
public final class StageMatrix {
    /** Rounding splits a double eigenvalue by some 1e-8, so closer ones than this do not count as distinct. */
    private static final double LEAST_GAP = 1e-6;

    /** One for each block; of a complex pair, the modulus. */
    final double[] eigenvalues;

    final double[][] transform;
    final double[][] inverseTransform;
    /** T⁻¹A. */
    final double[][] transformedMatrix;
    /** How much an error in each stage matters to the step. The Jacobian is taken at the last that matters most. */
    final double[] importance;

    final int baseStage;
    private final double[] nodes;
    private final DMatrixRMaj matrix;
    private final double pairAngle;

    private StageMatrix(
            double[] nodes, DMatrixRMaj matrix, double[] importance, double[] moduli, DMatrixRMaj basis, double angle) {
        int count = nodes.length;
        DMatrixRMaj inverse = new DMatrixRMaj(count, count);
        CommonOps_DDRM.invert(basis, inverse);
        this.nodes = nodes.clone();
        this.matrix = matrix;
        this.eigenvalues = moduli;
        this.pairAngle = angle;
        this.transform = basis.get2DData();
        this.inverseTransform = inverse.get2DData();
        this.transformedMatrix = product(inverse, matrix).get2DData();
        this.importance = importance.clone();
        this.baseStage = IntStream.range(0, count)
                .reduce((i, j) -> importance[j] >= importance[i] ? j : i)
                .orElseThrow();
    }

    /** Like {@link #of(double[], double[][], double[])}, where all stages matter alike. */
    public static StageMatrix of(double[] nodes, double[][] rows) {
        double[] importance = new double[nodes.length];
        Arrays.fill(importance, 1);
        return of(nodes, rows, importance);
    }

    /**
     * Diagonalizes A, given by rows.
     *
     * @throws IllegalArgumentException unless the eigenvalues of A are real, positive and distinct
     */
    public static StageMatrix of(double[] nodes, double[][] rows, double[] importance) {
        DMatrixRMaj matrix = new DMatrixRMaj(rows);
        EigenDecomposition_F64<DMatrixRMaj> eigen = decomposed(matrix);
        List<Integer> ascending = sorted(eigen, Comparator.comparingDouble(value -> value.real));
        double[] eigenvalues = new double[nodes.length];
        DMatrixRMaj basis = matrix.createLike();
        for (int i = 0; i < nodes.length; i++) {
            Complex_F64 value = eigen.getEigenvalue(ascending.get(i));
            eigenvalues[i] = value.real;
            require(Math.abs(value.imaginary) <= LEAST_GAP * value.getMagnitude(), "real");
            require(value.real > LEAST_GAP * CommonOps_DDRM.elementMaxAbs(matrix), "positive");
            require(value.isReal() && (i == 0 || value.real >= (1 + LEAST_GAP) * eigenvalues[i - 1]), "distinct");
            CommonOps_DDRM.insert(eigen.getEigenVector(ascending.get(i)), basis, 0, i);
        }
        return new StageMatrix(nodes, matrix, importance, eigenvalues, basis, 0);
    }

    /**
     * For three stages with the eigenvalues λ and a ± ib. The columns of T are the real eigenvector, any u in the range
     * of A − λ, and v = (A − a)u/b. On the coordinates of u and v, A acts as multiplication by a + ib.
     */
    public static StageMatrix withPair(double[] nodes, double[][] rows, double[] importance) {
        DMatrixRMaj matrix = new DMatrixRMaj(rows);
        EigenDecomposition_F64<DMatrixRMaj> eigen = decomposed(matrix);
        List<Integer> byImaginaryPart = sorted(eigen, Comparator.comparingDouble(value -> value.imaginary));
        double real = eigen.getEigenvalue(byImaginaryPart.get(1)).real;
        Complex_F64 pair = eigen.getEigenvalue(byImaginaryPart.get(2));
        DMatrixRMaj u = CommonOps_DDRM.extract(matrix, 0, 3, 2, 3);
        u.add(2, 0, -real);
        NormOps_DDRM.normalizeF(u);
        DMatrixRMaj v = product(matrix, u);
        CommonOps_DDRM.add(1 / pair.imaginary, v, -pair.real / pair.imaginary, u, v);
        DMatrixRMaj basis = CommonOps_DDRM.concatColumnsMulti(eigen.getEigenVector(byImaginaryPart.get(1)), u, v);
        double[] moduli = {real, pair.getMagnitude()};
        return new StageMatrix(nodes, matrix, importance, moduli, basis, StrictMath.atan2(pair.imaginary, pair.real));
    }

    private static EigenDecomposition_F64<DMatrixRMaj> decomposed(DMatrixRMaj matrix) {
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(matrix.numRows, true, false);
        require(eigen.decompose(matrix.copy()), "distinct");
        return eigen;
    }

    private static List<Integer> sorted(EigenDecomposition_F64<DMatrixRMaj> eigen, Comparator<Complex_F64> order) {
        return IntStream.range(0, eigen.getNumberOfEigenvalues())
                .boxed()
                .sorted(Comparator.comparing(eigen::getEigenvalue, order))
                .toList();
    }

    private static DMatrixRMaj product(DMatrixRMaj left, DMatrixRMaj right) {
        return CommonOps_DDRM.mult(left, right, new DMatrixRMaj(left.numRows, right.numCols));
    }

    private static void require(boolean holds, String property) {
        if (!holds) {
            throw new IllegalArgumentException("the eigenvalues of the stage matrix are not all " + property);
        }
    }

    public int stageCount() {
        return nodes.length;
    }

    int blockCount() {
        return eigenvalues.length;
    }

    /** The argument of the complex eigenvalue, or 0 if there is none. */
    public double pairAngle() {
        return pairAngle;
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
