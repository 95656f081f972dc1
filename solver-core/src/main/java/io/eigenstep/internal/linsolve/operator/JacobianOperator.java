package io.eigenstep.internal.linsolve.operator;

import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.SquareMatrix;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The Jacobian J as the linear solvers for M − γJ see it: a matrix if one is stored, products J·v, the mass matrix and
 * the user's preconditioner.
 */
public interface JacobianOperator {
    /**
     * Returns the stored entries of J, or null if there is no matrix. A different object than before signals a new
     * sparsity pattern or storage format, for which the linear solver must be selected again.
     */
    @Nullable
    SquareMatrix matrix();

    /** Returns a counter that increases whenever the entries of J change. */
    default long revision() {
        return 0;
    }

    /** Returns the mass matrix M of M − γJ, or null for the identity. GMRES does not support a mass matrix. */
    default @Nullable SparseMatrix mass() {
        return null;
    }

    /**
     * Returns true if {@link #matrix} holds all of J. If false, the matrix is absent or can serve only as a
     * preconditioner, and {@link #multiply} uses finite differences of f.
     */
    boolean isComplete();

    /**
     * Computes {@code product} = J·v.
     *
     * @param block the index i of the linear system M − γᵢJ that needs the product; calls with different indices may
     *     run concurrently
     */
    void multiply(int block, double[] v, double[] product);

    /**
     * Announces that many calls of {@link #multiply} with the current entries of J will follow, so that the entries may
     * be copied into a faster format. Must not run concurrently with a product.
     */
    default void prepareProducts() {}

    /** Frees the memory of any copy of J that {@link #prepareProducts} has made. */
    default void releaseProductStorage() {}

    /** Returns whether the user has supplied a preconditioner that this run is to use. */
    default boolean hasPreconditioner() {
        return false;
    }

    /**
     * Sets up the user's preconditioner for the given γ, and returns a function that overwrites a vector v with an
     * approximation to (I − γJ)⁻¹v. Requires {@link #hasPreconditioner}.
     */
    default Consumer<double[]> preconditioner(double gamma) {
        throw new IllegalStateException("there is no preconditioner");
    }

    /**
     * Returns whether some unknown multiplies itself while it is too small for the {@link #weights} to resolve. It
     * would then amplify the error of an iterative solver, which is not relative to each unknown as that of an LU
     * usually is.
     */
    default boolean hasUnresolvedGrowth() {
        return false;
    }

    /** Returns whether the user's functions may be called from several threads at once. */
    boolean isThreadSafe();

    /**
     * Returns the weights of the norm used by iterative solvers: for each unknown, the reciprocal of the error that is
     * significant in it. The array is updated in place, so callers may keep it.
     */
    double[] weights();
}
