package io.eigenstep;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.problem.Arguments;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Counts the correct digits of each column of an {@link AccuracyCheck}: −log₁₀ 1.5 |value − reference| / (floor +
 * |reference|). The floor is the magnitude below which an error is measured absolutely, so that a value may pass
 * through zero.
 */
final class DigitCounter {
    /** The number of digits of a value that equals its reference. */
    static final double MAX_DIGITS = 16;

    /** The factor on the difference between the two runs, which allows for the error of the reference run. */
    private static final double SAFETY = 1.5;

    /** With automatic absolute tolerances, a component's floor is at least this fraction of its peak magnitude. */
    private static final double PEAK_FRACTION = 1e-3;

    /**
     * With automatic absolute tolerances, a component's floor is at least this fraction of the largest peak of any
     * component, unless the solver resolves the component on a smaller scale.
     */
    private static final double LARGEST_PEAK_FRACTION = 1e-9;

    /** The least value assumed for the largest peak of a run whose initial state is entirely zero. */
    private static final double PEAK_AT_REST = 1e-12;

    /** The finite-difference increment that carries the floors over to derived columns, as a fraction of a floor. */
    private static final double INCREMENT = 1e-6;

    private final ReferenceSolvers options;
    private final AccuracyCheck.@Nullable Columns columns;
    private final int count;
    private final double minLargestPeak;
    private final double[] floors;

    /** The largest absolute error of any column at the latest comparison. */
    private double latestError;
    /** The largest magnitude of any column of the reference run so far. */
    private double largestValue;

    /**
     * Creates a counter for one run.
     *
     * @param columns computes the columns from the state; null if the columns are the components
     * @param count the number of columns
     */
    DigitCounter(ReferenceSolvers options, Problem problem, AccuracyCheck.@Nullable Columns columns, int count) {
        this.options = options;
        this.columns = columns;
        this.count = count;
        this.minLargestPeak = Vectors.maxNorm(problem.initialState()) > 0 ? 0 : PEAK_AT_REST;
        this.floors = new double[problem.size()];
    }

    /**
     * Sets the floors of the components for the checked run's latest step.
     *
     * @param state the state of the reference run at the time of the comparison
     */
    void updateFloors(Integrator run, ReferenceRun reference, double[] state) {
        double[] peaks = reference.peaks();
        double common = LARGEST_PEAK_FRACTION * Math.max(Vectors.maxNorm(peaks), minLargestPeak);
        double relative = options.settings().relativeTolerance();
        for (int i = 0; i < floors.length; i++) {
            double floor = options.isAutomatic()
                    ? Math.max(PEAK_FRACTION * peaks[i], Math.min(common, run.tolerance(i) / relative))
                    : options.absoluteOverRelative(i);
            // Within one step of a zero, the error is compared with the change over that step. Otherwise the digits of
            // an oscillation would depend on how near to a zero an output time happens to fall.
            floors[i] = Math.max(floor, reference.change(i) - Math.abs(state[i]));
        }
    }

    /** Returns a new array with the digits of each column, from 0 to 16, given the states of both runs at time t. */
    double[] digits(double t, double[] state, double[] referenceState) {
        double[] values = evaluate(t, state);
        double[] reference = evaluate(t, referenceState);
        double[] columnFloors = columns == null ? floors : derivedFloors(t, referenceState, reference);
        double[] digits = new double[count];
        latestError = 0;
        for (int k = 0; k < count; k++) {
            double error = Math.abs(values[k] - reference[k]);
            if (error == 0 || Double.compare(values[k], reference[k]) == 0) {
                digits[k] = MAX_DIGITS;
            } else if (Double.isFinite(error)) {
                double relative = SAFETY * error / (columnFloors[k] + Math.abs(reference[k]));
                digits[k] = Math.max(0, Math.min(MAX_DIGITS, -Math.log10(relative)));
                latestError = Math.max(latestError, error);
            }
            largestValue = Math.abs(reference[k]) > largestValue ? Math.abs(reference[k]) : largestValue;
        }
        return digits;
    }

    double latestError() {
        return latestError;
    }

    double largestValue() {
        return largestValue;
    }

    /**
     * Returns the floor of each derived column: its change, to first order, when each component changes by its own
     * floor. The larger of two such changes is used, one with all components raised and one with fixed pseudo-random
     * weights, because the first cancels in a difference of components.
     */
    private double[] derivedFloors(double t, double[] state, double[] values) {
        double[] derived = new double[count];
        double[] moved = new double[state.length];
        SplittableRandom weights = new SplittableRandom(1);
        for (int trial = 0; trial < 2; trial++) {
            for (int i = 0; i < moved.length; i++) {
                moved[i] = state[i] + INCREMENT * floors[i] * (trial == 0 ? 1 : weights.nextDouble());
            }
            double[] changed = evaluate(t, moved);
            for (int k = 0; k < count; k++) {
                double change = Math.abs(changed[k] - values[k]) / INCREMENT;
                derived[k] = Double.isFinite(change) ? Math.max(derived[k], change) : derived[k];
            }
        }
        return derived;
    }

    private double[] evaluate(double t, double[] state) {
        if (columns == null) {
            return state;
        }
        double[] values = columns.values(t, state).clone();
        if (values.length != count) {
            throw Arguments.illegalArgument("there are %d names of columns, but %d values", count, values.length);
        }
        return values;
    }
}
