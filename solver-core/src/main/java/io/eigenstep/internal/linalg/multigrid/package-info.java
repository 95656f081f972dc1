/**
 * Algebraic multigrid (AMG) for the family of matrices M − γJ, with one hierarchy for every real or complex γ.
 *
 * <p>{@link io.eigenstep.internal.linalg.multigrid.Hierarchy} holds what all γ share, and builds it by smoothed
 * aggregation. {@link io.eigenstep.internal.linalg.multigrid.MultigridSolver} iterates in double precision, and applies
 * a V-cycle with Chebyshev smoothing in single precision.
 */
@NullMarked
package io.eigenstep.internal.linalg.multigrid;

import org.jspecify.annotations.NullMarked;
