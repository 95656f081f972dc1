package io.eigenstep.problems;

import io.eigenstep.LinearSolver;
import io.eigenstep.Method;
import io.eigenstep.Problem;
import io.eigenstep.Solution;
import io.eigenstep.Solver;
import io.eigenstep.parallel.ForkJoinBackend;
import java.util.Arrays;

/** Initial states and runs that several tests of this package use. */
final class Runs {
    private Runs() {}

    /** Solves a built-in problem with its published pairing of atol and rtol, and keeps only the end state. */
    static Solution solve(TestProblem known, Method method, double tolerance) {
        return Solver.builder()
                .method(method)
                .backend(ForkJoinBackend.common())
                .tolerances(tolerance, known.absoluteTolerance(tolerance))
                .build()
                .solveAt(known.problem(), known.startTime(), known.endTime());
    }

    static double digits(TestProblem known, Solution solution, double tolerance) {
        return known.correctDigits(solution.endState(), tolerance, known.absoluteTolerance(tolerance))
                .orElseThrow();
    }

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
