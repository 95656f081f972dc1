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
 * The nodes c and the coefficient matrix A of a Runge-Kutta formula, with the eigendecomposition A = T Λ T⁻¹ that
 * decouples the Newton system. Immutable.
 *
 * <p>Λ is diagonal, with real, positive eigenvalues λᵢ in ascending order. Each linear system M − hλᵢJ therefore keeps
 * its position i, and often its factorization, when the order of the method changes. The one exception is a three-stage
 * formula with one real eigenvalue and a complex pair; see {@link #withPair}.
 */
public final class StageMatrix {
    /**
     * The relative tolerance for checking that the eigenvalues of the Runge-Kutta coefficient matrix are distinct, real
     * and positive. Successive eigenvalues must differ by at least this fraction, and an imaginary part may be at most
     * this fraction of the modulus. Each eigenvalue must also exceed this fraction of the largest entry in magnitude.
     * For comparison, roundoff error splits a double eigenvalue by about 1e-8.
     */
    private static final double MIN_RELATIVE_GAP = 1e-6;

    /**
     * The eigenvalues of the Runge-Kutta coefficient matrix, one for each decoupled linear system. A complex pair has
     * one entry, its modulus.
     */
    final double[] eigenvalues;

    /** The matrix T, by rows, in the eigendecomposition T Λ T⁻¹ of the Runge-Kutta coefficient matrix. */
    final double[][] transform;

    final double[][] inverseTransform;
    /** The product T⁻¹A of the inverse eigenvector matrix and the coefficient matrix. */
    final double[][] transformedMatrix;
    /**
     * For each stage, the weight of its update in the convergence test: how much an error in that stage affects the
     * result of the step.
     */
    final double[] importance;

    /**
     * The index of the stage at which the Jacobian is evaluated. It is the stage with the largest weight in the Newton
     * convergence test ({@link #importance}), or the last such stage if there are several.
     */
    final int baseStage;

    /**
     * For each decoupled linear system, the factor with which its solution changes the result of the step. The array is
     * empty unless the Newton convergence test measures that change; see {@link #measuringResult}.
     */
    final double[] resultFactors;

    private final double[] nodes;
    private final DMatrixRMaj matrix;
    private final double pairAngle;

    private StageMatrix(
            double[] nodes,
            DMatrixRMaj matrix,
            double[] importance,
            double[] moduli,
            DMatrixRMaj basis,
            double angle,
            double[] resultFactors) {
        int count = nodes.length;
        DMatrixRMaj inverse = new DMatrixRMaj(count, count);
        CommonOps_DDRM.invert(basis, inverse);
        this.nodes = nodes.clone();
        this.matrix = matrix;
        this.eigenvalues = moduli;
        this.pairAngle = angle;
        this.resultFactors = resultFactors;
        this.transform = basis.get2DData();
        this.inverseTransform = inverse.get2DData();
        this.transformedMatrix = product(inverse, matrix).get2DData();
        this.importance = importance.clone();
        this.baseStage = IntStream.range(0, count)
                .reduce((i, j) -> importance[j] >= importance[i] ? j : i)
                .orElseThrow();
    }

    /**
     * Diagonalizes the coefficient matrix A, given by rows, and weights all stages equally in the convergence test.
     *
     * @throws IllegalArgumentException unless the eigenvalues of A are real, positive and distinct
     */
    public static StageMatrix of(double[] nodes, double[][] rows) {
        double[] importance = new double[nodes.length];
        Arrays.fill(importance, 1);
        return of(nodes, rows, importance);
    }

    /**
     * Diagonalizes the coefficient matrix A, given by rows.
     *
     * @param importance for each stage, the weight of its Newton update in the convergence test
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
            require(Math.abs(value.imaginary) <= MIN_RELATIVE_GAP * value.getMagnitude(), "real");
            require(value.real > MIN_RELATIVE_GAP * CommonOps_DDRM.elementMaxAbs(matrix), "positive");
            require(
                    value.isReal() && (i == 0 || value.real >= (1 + MIN_RELATIVE_GAP) * eigenvalues[i - 1]),
                    "distinct");
            CommonOps_DDRM.insert(eigen.getEigenVector(ascending.get(i)), basis, 0, i);
        }
        return new StageMatrix(nodes, matrix, importance, eigenvalues, basis, 0, new double[0]);
    }

    /**
     * Block-diagonalizes a 3 × 3 coefficient matrix A with a real eigenvalue λ and a complex pair a ± ib, as in Radau
     * IIA.
     *
     * <p>The columns of the transformation matrix are the real eigenvector, a vector u in the range of A − λI, and v =
     * (A − aI)u/b. On the coordinates with respect to u and v, A acts as multiplication by a + ib.
     *
     * @param importance for each stage, the weight of its Newton update in the convergence test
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
        double angle = StrictMath.atan2(pair.imaginary, pair.real);
        return new StageMatrix(nodes, matrix, importance, moduli, basis, angle, new double[0]);
    }

    /**
     * Returns a copy whose Newton convergence test measures the change in the result of the step, which is a weighted
     * sum of the stages. Errors in the stages can largely cancel in that sum. All eigenvalues must be real.
     *
     * <p>Each eigenvector is scaled to size 1 in the new test. The tolerance of an iterative linear solver then limits
     * the effect of each linear system on the result.
     *
     * @param stageWeights the weight of each stage in the result
     * @param stageFraction the factor on the {@link #importance} of the individual stages, which the test still covers
     */
    public StageMatrix measuringResult(double[] stageWeights, double stageFraction) {
        int count = stageCount();
        double[] reduced =
                Arrays.stream(importance).map(weight -> stageFraction * weight).toArray();
        double[] factors = new double[count];
        double[] sizes = new double[count];
        for (int j = 0; j < count; j++) {
            for (int i = 0; i < count; i++) {
                factors[j] += stageWeights[i] * transform[i][j];
                sizes[j] = Math.max(sizes[j], reduced[i] * Math.abs(transform[i][j]));
            }
            sizes[j] = Math.max(sizes[j], Math.abs(factors[j]));
            factors[j] /= sizes[j];
        }
        DMatrixRMaj basis = new DMatrixRMaj(transform);
        CommonOps_DDRM.divideCols(basis, sizes);
        return new StageMatrix(nodes, matrix, reduced, eigenvalues, basis, 0, factors);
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

    /** Returns the number of linear systems to factorize: one for each real eigenvalue and one for a complex pair. */
    int blockCount() {
        return eigenvalues.length;
    }

    /**
     * Returns the argument, in radians, of the complex eigenvalue of the Runge-Kutta coefficient matrix, or 0 if all
     * eigenvalues are real.
     */
    public double pairAngle() {
        return pairAngle;
    }

    /** Returns the node cᵢ, the time of stage i as a fraction of the step. */
    public double node(int i) {
        return nodes[i];
    }

    /** Returns entry (i, j) of the Runge-Kutta coefficient matrix A. */
    public double entry(int i, int j) {
        return matrix.get(i, j);
    }

    /** Returns eigenvalue i of the coefficient matrix A, or the modulus if i refers to a complex pair. */
    public double eigenvalue(int i) {
        return eigenvalues[i];
    }

    /** Returns entry (i, j) of the matrix T in the eigendecomposition T Λ T⁻¹ of the Runge-Kutta coefficient matrix. */
    public double transform(int i, int j) {
        return transform[i][j];
    }

    /**
     * Returns entry (i, j) of the matrix T⁻¹ in the eigendecomposition T Λ T⁻¹ of the Runge-Kutta coefficient matrix.
     */
    public double inverseTransform(int i, int j) {
        return inverseTransform[i][j];
    }
}
