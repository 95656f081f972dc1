package io.eigenstep.problems;

import io.eigenstep.LinearSolver;
import io.eigenstep.Method;
import io.eigenstep.Problem;
import io.eigenstep.Solution;
import io.eigenstep.Solver;
import io.eigenstep.parallel.ForkJoinBackend;
import java.util.Arrays;

/** Helper methods that solve problems and build initial states for the tests of this package. */
final class Runs {
    private Runs() {}

    /**
     * Solves a built-in problem at the given rtol and the atol that the problem prescribes for it. Only the end state
     * is stored.
     */
    static Solution solve(TestProblem known, Method method, double tolerance) {
        return Solver.builder()
                .method(method)
                .backend(ForkJoinBackend.common())
                .tolerances(tolerance, known.absoluteTolerance(tolerance))
                .build()
                .solveAt(known.problem(), known.startTime(), known.endTime());
    }

    /** Returns the number of correct digits in the end state of a run that was made with the given rtol. */
    static double digits(TestProblem known, Solution solution, double tolerance) {
        return known.correctDigits(solution.endState(), tolerance, known.absoluteTolerance(tolerance))
                .orElseThrow();
    }

    static double[] filled(int size, double value) {
        double[] y = new double[size];
        Arrays.fill(y, value);
        return y;
    }

    /** Computes a reference solution from t = 0 to {@code end}, with dense LU and tight tolerances. */
    static Solution denseReference(Problem problem, double end) {
        return Solver.builder()
                .tolerances(1e-9, 1e-11)
                .linearSolver(LinearSolver.DENSE)
                .build()
                .solveAt(problem, 0, end);
    }
}
