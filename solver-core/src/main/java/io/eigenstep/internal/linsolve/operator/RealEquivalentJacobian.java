package io.eigenstep.internal.linsolve.operator;

import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.SquareMatrix;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Represents the complex matrix exp(iθ) J as a real matrix of dimension 2n, acting on vectors with interleaved real and
 * imaginary parts.
 *
 * <p>A complex system M − γJ with γ = |γ| exp(iθ) thereby becomes a real system with the coefficient |γ|, which the
 * real solvers can handle.
 */
public final class RealEquivalentJacobian implements JacobianOperator {
    /**
     * The index that identifies the complex linear system to the wrapped Jacobian when requesting products J·v. The
     * method's real system has index 0.
     */
    private static final int BLOCK = 1;

    private final JacobianOperator jacobian;
    private final double cosine;
    private final double sine;
    private final @Nullable SparseMatrix source;
    private final @Nullable SparseMatrix matrix;
    private final @Nullable SparseMatrix mass;
    private final double[] weights;
    private final double[] re;
    private final double[] im;
    private final double[] work;

    /**
     * Creates the real 2n × 2n form of the complex matrix exp(iθ) J.
     *
     * @param angle θ, the argument of the complex coefficient γ in M − γJ, in radians
     * @param source the sparse entries of J, or null if no matrix of dimension 2n is to be stored
     */
    public RealEquivalentJacobian(JacobianOperator jacobian, double angle, @Nullable SparseMatrix source) {
        int order = jacobian.weights().length;
        this.jacobian = jacobian;
        this.cosine = StrictMath.cos(angle);
        this.sine = StrictMath.sin(angle);
        this.source = source;
        this.matrix = source == null ? null : new SparseMatrix(doubled(source.layout));
        SparseMatrix realMass = jacobian.mass();
        this.mass = realMass == null ? null : new SparseMatrix(doubled(realMass.layout));
        rotate(realMass, 1, 0, mass);
        this.weights = new double[2 * order];
        this.re = new double[order];
        this.im = new double[order];
        this.work = new double[order];
    }

    /** Returns the sparsity pattern in which each entry of the given pattern has become a 2 × 2 block. */
    private static SparseLayout doubled(SparseLayout layout) {
        int[] rows = new int[4 * layout.entryCount()];
        int[] columns = new int[rows.length];
        for (int j = 0; j < layout.order; j++) {
            for (int k = 4 * layout.starts[j]; k < 4 * layout.starts[j + 1]; k++) {
                rows[k] = 2 * layout.rows[k / 4] + k % 2;
                columns[k] = 2 * j + k / 2 % 2;
            }
        }
        return SparseLayout.of(2 * layout.order, rows, columns);
    }

    public static void interleave(double[] re, double[] im, double[] both) {
        for (int i = 0; i < re.length; i++) {
            both[2 * i] = re[i];
            both[2 * i + 1] = im[i];
        }
    }

    public static void separate(double[] both, double[] re, double[] im) {
        for (int i = 0; i < re.length; i++) {
            re[i] = both[2 * i];
            im[i] = both[2 * i + 1];
        }
    }

    /**
     * Recomputes the stored real 2n × 2n matrix from the current entries of J. Does nothing if no such matrix is
     * stored.
     */
    public void refreshEntries() {
        rotate(source, cosine, sine, matrix);
    }

    /** Writes each entry a of {@code source} to {@code matrix} as the 2 × 2 block a · [cos, −sin; sin, cos]. */
    private static void rotate(
            @Nullable SparseMatrix source, double cosine, double sine, @Nullable SparseMatrix matrix) {
        if (source == null || matrix == null) {
            return;
        }
        int[] starts = source.layout.starts;
        for (int j = 0; j < source.layout.order; j++) {
            int left = matrix.layout.starts[2 * j];
            int right = matrix.layout.starts[2 * j + 1];
            for (int slot = starts[j]; slot < starts[j + 1]; slot++) {
                double value = source.values[slot];
                matrix.values[left++] = cosine * value;
                matrix.values[left++] = sine * value;
                matrix.values[right++] = -sine * value;
                matrix.values[right++] = cosine * value;
            }
        }
    }

    /** Copies the current weight of each unknown to both its real and its imaginary part. */
    public void refreshWeights() {
        interleave(jacobian.weights(), jacobian.weights(), weights);
    }

    /**
     * Writes {@code factor} times column j of exp(iθ) J to {@code column}, with real and imaginary parts interleaved.
     * Here θ is the argument of the complex coefficient γ in M − γJ.
     *
     * @param entries the real matrix J
     */
    public void copyColumn(SquareMatrix entries, int j, double factor, double[] column) {
        entries.copyColumn(j, factor, work);
        for (int i = 0; i < work.length; i++) {
            column[2 * i] = cosine * work[i];
            column[2 * i + 1] = sine * work[i];
        }
    }

    @Override
    public @Nullable SparseMatrix mass() {
        return mass;
    }

    @Override
    public @Nullable SparseMatrix matrix() {
        return matrix;
    }

    @Override
    public boolean isComplete() {
        return jacobian.isComplete();
    }

    @Override
    public void multiply(int block, double[] v, double[] product) {
        separate(v, work, im);
        jacobian.multiply(BLOCK, work, re);
        jacobian.multiply(BLOCK, im, work);
        for (int i = 0; i < re.length; i++) {
            product[2 * i] = cosine * re[i] - sine * work[i];
            product[2 * i + 1] = sine * re[i] + cosine * work[i];
        }
    }

    @Override
    public boolean hasPreconditioner() {
        return jacobian.hasPreconditioner();
    }

    /**
     * Returns a preconditioner for I − γJ with complex γ = |γ| exp(iθ). The user's preconditioner supports only real γ,
     * so it is applied with |γ| to the real and imaginary parts separately.
     *
     * <p>If the user's preconditioner were exact, negative real eigenvalues of J would give eigenvalues of the
     * preconditioned matrix on the segment from 1 to exp(iθ). GMRES needs few iterations for such a spectrum.
     */
    @Override
    public Consumer<double[]> preconditioner(double gamma) {
        Consumer<double[]> inverse = jacobian.preconditioner(gamma);
        return v -> {
            separate(v, re, im);
            applyUnlessZero(inverse, re);
            applyUnlessZero(inverse, im);
            interleave(re, im, v);
        };
    }

    /**
     * Applies the preconditioner unless v is zero, because an all-zero result would be counted as a failure of the
     * user's preconditioner.
     */
    private static void applyUnlessZero(Consumer<double[]> inverse, double[] v) {
        for (double entry : v) {
            if (entry != 0) {
                inverse.accept(v);
                return;
            }
        }
    }

    @Override
    public boolean isThreadSafe() {
        return jacobian.isThreadSafe();
    }

    @Override
    public double[] weights() {
        return weights;
    }
}
