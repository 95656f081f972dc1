package io.eigenstep.benchmarks;

import io.eigenstep.Problem;
import io.eigenstep.Solution;
import io.eigenstep.Solver;

/**
 * An end state, and the time that it took.
 *
 * @param algebra the linear solver, in words
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or shared.
record Timing(double[] state, double seconds, String algebra) {
    /** One run from time zero, with all its setting up. */
    static Timing of(Solver solver, Problem problem, double end) {
        long began = System.nanoTime();
        Solution solution = solver.solveAt(problem, 0, end);
        double seconds = (System.nanoTime() - began) / 1e9;
        return new Timing(solution.endState(), seconds, solution.statistics().linearSolver());
    }

    Timing faster(Timing other) {
        return other.seconds < seconds ? other : this;
    }

    /** −log₁₀ maxᵢ |yᵢ − refᵢ| / (1 + |refᵢ|). */
    double digits(double[] reference) {
        double worst = 1e-16;
        for (int i = 0; i < reference.length; i++) {
            worst = Math.max(worst, Math.abs(state[i] - reference[i]) / (1 + Math.abs(reference[i])));
        }
        return -Math.log10(worst);
    }
}
