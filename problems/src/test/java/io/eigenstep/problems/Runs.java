package io.eigenstep.problems;

import io.eigenstep.LinearSolver;
import io.eigenstep.Problem;
import io.eigenstep.Solution;
import io.eigenstep.Solver;
import java.util.Arrays;

/** States and reference runs for the tests of large systems. */
final class Runs {
    private Runs() {}

    static double[] filled(int size, double value) {
        double[] y = new double[size];
        Arrays.fill(y, value);
        return y;
    }

    static Solution dense(Problem problem, double end) {
        return Solver.builder()
                .tolerances(1e-9, 1e-11)
                .linearSolver(LinearSolver.DENSE)
                .build()
                .solveAt(problem, 0, end);
    }
}
