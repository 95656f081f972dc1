/**
 * Selects and runs the linear solvers for the Newton iteration. The Newton system is decoupled into independent systems
 * (M − γᵢJ) xᵢ = bᵢ, called blocks, which are factorized and solved concurrently on CPU threads or GPUs.
 *
 * <p>Start reading at {@code BlockSystem}, the entry point for factorizations and solves. {@code LinearSolverSelector}
 * chooses among dense LU, band LU, sparse LU and GMRES within the {@code MemoryBudget}, and
 * {@code KrylovFallbackPolicy} decides when to replace GMRES by a direct solver. The numerical algorithms themselves
 * are in {@code io.eigenstep.internal.linalg}.
 */
@NullMarked
package io.eigenstep.internal.linsolve;

import org.jspecify.annotations.NullMarked;
