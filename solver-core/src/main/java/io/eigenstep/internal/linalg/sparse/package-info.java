/**
 * Direct solvers for sparse matrices: band LU, multifrontal LU, and a left-looking LU with unrestricted row pivoting as
 * the fallback.
 *
 * <p>Start with the interface {@link SparseFactors} and its implementations {@link BandLu} and {@link SparseLu}. The
 * symbolic analysis for the multifrontal LU is done by {@link Supernodes} and then {@link AssemblyTree}.
 * {@link DelayedPivots} and {@link WeightedMatching} adapt that analysis to matrices with zeros on the diagonal.
 */
@NullMarked
package io.eigenstep.internal.linalg.sparse;

import org.jspecify.annotations.NullMarked;
