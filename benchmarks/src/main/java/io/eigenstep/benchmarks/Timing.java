package io.eigenstep.benchmarks;

import io.eigenstep.Problem;
import io.eigenstep.Solution;
import io.eigenstep.Solver;

/**
 * The end state and the wall time of one run.
 *
 * @param algebra a description of the linear solver that was used
 */
@SuppressWarnings("ArrayRecordComponent") // Instances are never compared, and the array is not shared.
record Timing(double[] state, double seconds, String algebra) {
    /** Solves the problem from t = 0 to {@code end} and measures the wall time, including the solver's setup. */
    static Timing of(Solver solver, Problem problem, double end) {
        long began = System.nanoTime();
        Solution solution = solver.solveAt(problem, 0, end);
        double seconds = (System.nanoTime() - began) / 1e9;
        return new Timing(solution.endState(), seconds, solution.statistics().linearSolver());
    }

    Timing faster(Timing other) {
        return other.seconds < seconds ? other : this;
    }

    /** Returns the correct digits of the end state, −log₁₀ maxᵢ |yᵢ − refᵢ| / (1 + |refᵢ|), capped at 16. */
    double digits(double[] reference) {
        double worst = 1e-16;
        for (int i = 0; i < reference.length; i++) {
            worst = Math.max(worst, Math.abs(state[i] - reference[i]) / (1 + Math.abs(reference[i])));
        }
        return -Math.log10(worst);
    }
}
