package io.eigenstep.internal.linsolve.operator;

import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.SquareMatrix;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The complex matrix exp(iθ) J as a real one of twice the order, for vectors that hold real and imaginary parts in
 * turn. A block with a complex γ of argument θ is then an ordinary block of this matrix, with the real |γ|.
 */
public final class RealEquivalentJacobian implements JacobianOperator {
    /** The block on whose behalf products with J are asked for. */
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

    /** Holds entries only if it is given a source for them. */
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

    /** Takes over the present entries of J. */
    public void refreshEntries() {
        rotate(source, cosine, sine, matrix);
    }

    /** Each entry becomes a 2 × 2 rotation. */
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

    public void refreshWeights() {
        interleave(jacobian.weights(), jacobian.weights(), weights);
    }

    /** Writes a multiple of column j of exp(iθ) J. */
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
     * The user's knows real γ only, so it is applied at |γ| to each part. Were it exact, it would gather the real
     * eigenvalues of J on an arc from 1 to exp(iθ), where GMRES needs few iterations.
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

    /** A result of zeros would count against the user's preconditioner. */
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
