package io.eigenstep.internal.linsolve;

import io.eigenstep.LinearSolver;
import io.eigenstep.internal.linalg.Cost;
import io.eigenstep.internal.linalg.sparse.Supernodes;
import io.eigenstep.internal.work.Workers;
import java.util.function.DoubleFunction;
import java.util.function.Function;

/**
 * A candidate linear solver for the blocks M − γᵢJ, with its estimated cost. Creating a plan does not yet allocate the
 * factors, so plans can be compared first.
 *
 * @param solver the type of factorization, or {@code MATRIX_FREE} if there is none
 * @param kind the name of the solver in out-of-memory messages
 * @param description the name of the solver in the run's statistics
 * @param cost the cost of one block, excluding the memory for the GMRES vectors; for multigrid, the memory is that of
 *     all blocks together
 * @param iterative true for GMRES and multigrid, false for a direct solver
 * @param analysis performs the setup that all blocks share and returns a factory of block solvers; its argument is the
 *     number of bytes that each block may use beyond {@code cost}. Multigrid, which has no separate block solvers, does
 *     not use it
 */
record LinearSolverPlan(
        LinearSolver solver,
        String kind,
        String description,
        Cost cost,
        boolean iterative,
        DoubleFunction<Function<Workers, BlockSolver>> analysis) {

    boolean isMultigrid() {
        return solver == LinearSolver.MULTIGRID;
    }

    /** Returns the cost, in memory-bound operations, of one factorization and the typical number of solves with it. */
    double work() {
        return cost.factor() + Supernodes.SOLVES_PER_FACTORIZATION * cost.solve();
    }
}
