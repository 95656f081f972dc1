package io.eigenstep.internal.linsolve;

import io.eigenstep.LinearSolver;
import io.eigenstep.internal.linalg.Cost;
import io.eigenstep.internal.linalg.sparse.Supernodes;
import io.eigenstep.internal.work.Workers;
import java.util.function.DoubleFunction;
import java.util.function.Function;

/**
 * A way to solve the blocks, with its cost known and its memory not yet taken.
 *
 * @param solver the kind of the factors; {@code MATRIX_FREE} where there are none
 * @param kind what a refusal calls it
 * @param description what the statistics call it
 * @param cost that of one block, without the vectors of GMRES
 * @param iterative whether the blocks only precondition GMRES
 * @param analysis does what all blocks share, given the bytes that each could take beyond its cost, and returns a maker
 *     of blocks
 */
record LinearSolverPlan(
        LinearSolver solver,
        String kind,
        String description,
        Cost cost,
        boolean iterative,
        DoubleFunction<Function<Workers, BlockSolver>> analysis) {

    /** The visits of a factorization and of the solves that it serves. */
    double work() {
        return cost.factor() + Supernodes.SOLVES_PER_FACTORIZATION * cost.solve();
    }
}
