package io.eigenstep.benchmarks;

import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.Vectors;
import java.util.Random;
import java.util.function.Consumer;

/** A linear system with a known solution, for solvers to be checked on and then timed. */
final class KnownLinearSystem {
    private final double[] expected;
    private final double[] given;
    private final double[] work;

    KnownLinearSystem(SparseMatrix matrix) {
        expected = new Random(1).doubles(matrix.layout.order).toArray();
        given = new double[expected.length];
        work = new double[expected.length];
        matrix.multiply(expected, given);
    }

    /** Solves for a fresh copy of the right-hand side. */
    double[] solveWith(Consumer<double[]> solver) {
        Vectors.copy(given, work);
        solver.accept(work);
        return work;
    }

    /** Refuses to time a solver that is wrong. */
    void check(boolean factored, Consumer<double[]> solver) {
        Vectors.addScaled(-1, expected, solveWith(solver));
        if (!factored || !(Vectors.dot(work, work) < 1e-16)) {
            throw new IllegalStateException("the solver does not find the known solution");
        }
    }
}
