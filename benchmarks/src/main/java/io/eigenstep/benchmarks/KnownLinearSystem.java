package io.eigenstep.benchmarks;

import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.Vectors;
import java.util.Random;
import java.util.function.Consumer;

/** A linear system with a known random solution, on which linear solvers are first verified and then timed. */
final class KnownLinearSystem {
    private final double[] expected;
    private final double[] rightHandSide;
    private final double[] work;

    KnownLinearSystem(SparseMatrix matrix) {
        expected = new Random(1).doubles(matrix.layout.order).toArray();
        rightHandSide = new double[expected.length];
        work = new double[expected.length];
        matrix.multiply(expected, rightHandSide);
    }

    /**
     * Applies an in-place solver to a fresh copy of the right-hand side, and returns the result in an array that the
     * next call overwrites.
     */
    double[] solveWith(Consumer<double[]> solver) {
        Vectors.copy(rightHandSide, work);
        solver.accept(work);
        return work;
    }

    /**
     * Verifies a solver before it is timed.
     *
     * @param factored whether the solver's factorization succeeded
     * @throws IllegalStateException if the factorization failed or the solver does not reproduce the known solution
     */
    void check(boolean factored, Consumer<double[]> solver) {
        Vectors.addScaled(-1, expected, solveWith(solver));
        if (!factored || !(Vectors.dot(work, work) < 1e-16)) {
            throw new IllegalStateException("the solver does not find the known solution");
        }
    }
}
