/**
 * Basic linear algebra: vector operations, dense and sparse matrix storage, and the cost model for linear solvers.
 *
 * <p>Start with {@link SquareMatrix} and its implementations {@link DenseMatrix} and {@link SparseMatrix};
 * {@link SparseLayout} is the sparsity pattern. The subpackages {@code dense}, {@code sparse} and {@code krylov}
 * contain the linear solvers, and {@code graph} contains the orderings and the column colouring.
 */
@NullMarked
package io.eigenstep.internal.linalg;

import org.jspecify.annotations.NullMarked;
