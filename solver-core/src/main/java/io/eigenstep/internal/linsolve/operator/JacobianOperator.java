package io.eigenstep.internal.linsolve.operator;

import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.SquareMatrix;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What the blocks are told of the Jacobian J. */
public interface JacobianOperator {
    /** The entries at hand, if any. A new object means a new structure, for which the blocks must be planned anew. */
    @Nullable
    SquareMatrix matrix();

    /** A count that grows whenever the entries change. */
    default long revision() {
        return 0;
    }

    /** M where the blocks are M − γJ, or null for the identity. Only direct solvers take one. */
    default @Nullable SparseMatrix mass() {
        return null;
    }

    /** Whether the matrix is all of J. If not, it can only precondition, and products call f. */
    boolean isComplete();

    /** product = J·v. Different blocks may ask at once. */
    void multiply(int block, double[] v, double[] product);

    /** Whether the user's preconditioner is to be used. */
    default boolean hasPreconditioner() {
        return false;
    }

    /** The user's approximation to (I − γJ)⁻¹, which works in place. */
    default Consumer<double[]> preconditioner(double gamma) {
        throw new IllegalStateException("there is no preconditioner");
    }

    /** Whether the user's functions may run on several threads at once. */
    boolean isThreadSafe();

    /** The reciprocal of the error that matters in each unknown. The array stays current. */
    double[] weights();
}
