package io.eigenstep.internal.linsolve.operator;

import io.eigenstep.internal.linalg.DenseMatrix;
import io.eigenstep.internal.linalg.IntList;
import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.SquareMatrix;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The reduced n × n Jacobian Σᵣ κᵣJᵣ of n differential equations of order d, where Jᵣ is the Jacobian with respect to
 * derivative r.
 *
 * <p>J₀ … J_{d−1} form the last block row of the Jacobian of the equivalent first-order system. The reduction applies
 * to methods in which a correction x of the highest derivative in the state changes derivative r by κᵣx.
 */
public final class HigherOrderJacobian implements JacobianOperator {
    private final JacobianOperator firstOrder;
    /** The number n of equations, which is the dimension of the reduced matrix. */
    private final int order;
    /** The index in the first-order state vector at which the highest derivative starts. */
    private final int highestOffset;

    /**
     * For equations of order d, the state holds the derivatives 0 to d − 1 of the solution. Entry r of this array is
     * the ratio of the Newton correction of derivative r to that of derivative d − 1.
     */
    private final double[] derivativeFactors;

    private final double[] weights;
    private final double[] longVector;
    private final double[] longProduct;
    private final double[] column;
    private long revision;
    private @Nullable SquareMatrix source;
    private @Nullable SquareMatrix matrix;
    /**
     * For each stored entry in the last n rows of the sparse Jacobian of the first-order system, the index of the entry
     * of the n × n {@link #matrix} to which it is added.
     */
    private int[] targets = {};

    public HigherOrderJacobian(JacobianOperator firstOrder, int equationOrder) {
        int size = firstOrder.weights().length;
        this.firstOrder = firstOrder;
        this.order = size / equationOrder;
        this.highestOffset = size - order;
        this.derivativeFactors = new double[equationOrder];
        this.weights = new double[order];
        this.longVector = new double[size];
        this.longProduct = new double[size];
        this.column = new double[order];
    }

    /**
     * Sets the {@link #derivativeFactors} to the ratio of each entry of {@code gammas} to the last entry, and
     * recomputes the weights of the norm. The weight of an unknown is the maximum, over its derivatives, of the
     * derivative's weight times the magnitude of its factor.
     *
     * @param gammas the coefficients γᵣ of the iteration matrix I − Σᵣ γᵣJᵣ, where Jᵣ is the Jacobian with respect to
     *     derivative r
     * @return true if a factor has changed
     */
    public boolean setDerivativeFactors(double[] gammas) {
        boolean changed = false;
        double[] firstOrderWeights = firstOrder.weights();
        Arrays.fill(weights, 0);
        for (int r = 0; r < derivativeFactors.length; r++) {
            double factor = gammas[r] / gammas[derivativeFactors.length - 1];
            changed |= factor != derivativeFactors[r];
            derivativeFactors[r] = factor;
            for (int i = 0; i < order; i++) {
                weights[i] = Math.max(weights[i], Math.abs(derivativeFactors[r]) * firstOrderWeights[r * order + i]);
            }
        }
        return changed;
    }

    /**
     * Recomputes the n × n matrix from the current Jacobian of the first-order system. The matrix is the sum of the
     * Jacobians with respect to each derivative, weighted by the {@link #derivativeFactors}.
     */
    public void refreshEntries() {
        revision++;
        SquareMatrix sum = matrix();
        if (sum instanceof SparseMatrix target && source instanceof SparseMatrix sparse) {
            addSlots(sparse, target.values);
        } else if (sum != null && source != null) {
            for (int j = 0; j < order; j++) {
                Arrays.fill(column, 0);
                for (int r = 0; r < derivativeFactors.length; r++) {
                    source.copyColumn(r * order + j, derivativeFactors[r], longVector);
                    for (int i = 0; i < order; i++) {
                        column[i] += longVector[highestOffset + i];
                    }
                }
                sum.setColumn(j, 1, column);
            }
        }
    }

    private void addSlots(SparseMatrix sparse, double[] sums) {
        SparseLayout layout = sparse.layout;
        Arrays.fill(sums, 0);
        for (int j = 0, k = 0; j < layout.order; j++) {
            double factor = derivativeFactors[j / order];
            for (int slot = layout.starts[j]; slot < layout.starts[j + 1]; slot++) {
                if (layout.rows[slot] >= highestOffset) {
                    sums[targets[k++]] += factor * sparse.values[slot];
                }
            }
        }
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // A new matrix object signals a new sparsity pattern.
    public @Nullable SquareMatrix matrix() {
        if (firstOrder.matrix() != source) {
            source = firstOrder.matrix();
            matrix = source instanceof SparseMatrix sparse
                    ? new SparseMatrix(overlay(sparse.layout))
                    : source == null ? null : new DenseMatrix(order);
        }
        return matrix;
    }

    /**
     * Returns the union of the sparsity patterns of the n × n Jacobians with respect to each derivative, and sets
     * {@link #targets} accordingly.
     */
    private SparseLayout overlay(SparseLayout layout) {
        IntList rowList = new IntList();
        IntList columnList = new IntList();
        for (int j = 0; j < layout.order; j++) {
            for (int slot = layout.starts[j]; slot < layout.starts[j + 1]; slot++) {
                if (layout.rows[slot] >= highestOffset) {
                    rowList.add(layout.rows[slot] - highestOffset);
                    columnList.add(j % order);
                }
            }
        }
        int[] rows = rowList.toArray();
        int[] columns = columnList.toArray();
        SparseLayout overlay = SparseLayout.of(order, rows, columns);
        targets = new int[rows.length];
        Arrays.setAll(targets, k -> overlay.slot(rows[k], columns[k]));
        return overlay;
    }

    @Override
    public long revision() {
        return revision;
    }

    @Override
    public boolean isComplete() {
        return firstOrder.isComplete();
    }

    @Override
    public void multiply(int block, double[] v, double[] product) {
        for (int r = 0; r < derivativeFactors.length; r++) {
            for (int i = 0; i < order; i++) {
                longVector[r * order + i] = derivativeFactors[r] * v[i];
            }
        }
        firstOrder.multiply(block, longVector, longProduct);
        System.arraycopy(longProduct, highestOffset, product, 0, order);
    }

    @Override
    public void prepareProducts() {
        firstOrder.prepareProducts();
    }

    @Override
    public void releaseProductStorage() {
        firstOrder.releaseProductStorage();
    }

    @Override
    public boolean hasPreconditioner() {
        return firstOrder.hasPreconditioner();
    }

    /**
     * Returns the user's preconditioner for the first-order system, restricted to the highest derivative.
     *
     * <p>Let d be the order of the equations, and Jᵣ the Jacobian with respect to derivative r. The last diagonal block
     * of (I − γJ)⁻¹ is (I − Σᵣ γᵈ⁻ʳ Jᵣ)⁻¹, which is close enough to the inverse of the n × n iteration matrix.
     */
    @Override
    public Consumer<double[]> preconditioner(double gamma) {
        Consumer<double[]> inverse = firstOrder.preconditioner(gamma);
        return v -> {
            Arrays.fill(longVector, 0);
            System.arraycopy(v, 0, longVector, highestOffset, order);
            inverse.accept(longVector);
            System.arraycopy(longVector, highestOffset, v, 0, order);
        };
    }

    @Override
    public boolean isThreadSafe() {
        return firstOrder.isThreadSafe();
    }

    @Override
    public double[] weights() {
        return weights;
    }
}
