package io.eigenstep;

import io.eigenstep.internal.problem.Arguments;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * The result of {@link Solver#check}: a solution at output times, with the number of digits that can be trusted in each
 * of its values. {@link AccuracyCheck} defines the digits. Instances are immutable.
 */
public final class CheckedSolution {
    private final Solution solution;
    private final Map<Double, double[]> digits;
    private final double leastDigits;
    private final List<String> warnings;

    private CheckedSolution(Solution solution, Map<Double, double[]> digits, AccuracyCheck check) {
        this.solution = solution;
        this.digits = digits;
        this.leastDigits = check.leastDigits();
        List<String> all = new ArrayList<>(solution.statistics().warnings());
        all.addAll(check.warnings());
        this.warnings = List.copyOf(all);
    }

    /**
     * Performs a run and checks it at the output times, and at a terminal event if one fires.
     *
     * @param solve performs the run, and calls the given observer at its start and after each step
     */
    static CheckedSolution of(AccuracyCheck check, double[] times, Function<StepObserver, Solution> solve) {
        Map<Double, double[]> digits = new HashMap<>();
        Solution solution = solve.apply((from, run) -> {
            while (digits.size() < times.length) {
                double t = times[digits.size()];
                if (t < Math.min(from, run.time()) || t > Math.max(from, run.time())) {
                    break;
                }
                digits.put(t + 0.0, check.digits(t, run));
            }
            if (run.isStopped()) {
                digits.put(run.time() + 0.0, check.digits(run.time(), run));
            }
            check.observe(from, run);
        });
        return new CheckedSolution(solution, digits, check);
    }

    /** Returns the solution, which is bitwise identical to that of {@link Solver#solveAt}. */
    public Solution solution() {
        return solution;
    }

    /**
     * Returns a new array with the digits that can be trusted in each component at time t, from 0 to 16.
     *
     * @param t one of the {@link Solution#times} of the solution
     * @throws IllegalArgumentException if t is any other time
     */
    public double[] digits(double t) {
        double[] row = digits.get(t + 0.0);
        if (row == null) {
            throw Arguments.illegalArgument("t = %s is not one of the times that were checked", t);
        }
        return row.clone();
    }

    /** Returns the least of the {@link #digits} over all times and components. */
    public double leastDigits() {
        return leastDigits;
    }

    /**
     * Returns the run's own {@link Statistics#warnings}, followed by the {@link AccuracyCheck#warnings} of the check.
     * The list is unmodifiable, and empty for a sound run.
     */
    public List<String> warnings() {
        return warnings;
    }
}
