package io.eigenstep;

import io.eigenstep.internal.problem.Arguments;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Estimates the global error of a run while it proceeds, as the number of digits that can be trusted in each row and
 * column of its output. A reference run at tolerances about a thousand times tighter advances alongside. The checked
 * run is not affected, and memory use is constant. {@link Solver#check} does the same in one call, and stores the rows.
 *
 * <pre>{@code
 * try (Integrator run = solver.start(problem, 0);
 *         AccuracyCheck check = AccuracyCheck.start(solver, problem, 0, 100)) {
 *     StepObserver rows = StepObserver.atTimes(times, (t, y) -> write(t, y, check.digits(t, run)));
 *     run.advanceTo(100, (from, same) -> {
 *         rows.observe(from, run);
 *         check.observe(from, run);
 *     });
 *     check.warnings().forEach(System.err::println);
 * }
 * }</pre>
 *
 * <p>The digits of a value are −log₁₀ 1.5 |value − reference| / (floor + |reference|), limited to the range from 0 to
 * 16. The factor allows for the error of the reference run. The floor lets a value pass through zero or decay to it. It
 * is atol/rtol if the solver has an absolute tolerance, and otherwise normally a thousandth of the component's largest
 * magnitude so far. Where a component crosses zero, the denominator is at least the component's change over one step of
 * the reference run.
 *
 * <p>Both runs call the problem's functions, at different times. These must therefore depend only on their arguments,
 * and the checked run must not be restarted from another state. An instance must be used by one thread at a time.
 */
public final class AccuracyCheck implements StepObserver, AutoCloseable {
    /** Computes the columns of an output row, such as observables, from the state. */
    @FunctionalInterface
    public interface Columns {
        /**
         * Returns the value of each column. It is also called at states near the solution.
         *
         * @param y a state at time t; do not modify it or keep a reference to it
         */
        double[] values(double t, double[] y);
    }

    private final ReferenceRun reference;
    private final DigitCounter counter;
    private final Disagreements disagreements;
    private final IntFunction<String> names;
    private final int count;
    private final double start;
    private final double end;
    private final double[] state;
    private final double[] referenceState;

    /** The latest time at which the runs were compared. */
    private double time;
    /** The latest time at which the events of the checked run were passed to the reference run, or NaN. */
    private double eventsNotedAt = Double.NaN;
    /** The time from which the reference run cannot confirm any digit, or NaN. */
    private double uncheckedFrom = Double.NaN;

    private double leastDigits;
    private double leastTime = Double.NaN;
    private int leastColumn;
    /** The largest absolute error in any row and column. */
    private double largestError;

    private AccuracyCheck(
            Solver solver, Problem problem, double start, double end, List<String> names, @Nullable Columns columns) {
        Arguments.requireFinite(end - start, "the length of the time span");
        ReferenceSolvers solvers = solver.referenceSolvers();
        this.names = columns == null ? problem::name : names::get;
        this.count = columns == null ? problem.size() : names.size();
        this.start = start;
        this.end = end;
        this.time = start;
        this.state = new double[problem.size()];
        this.referenceState = new double[problem.size()];
        this.counter = new DigitCounter(solvers, problem, columns, count);
        this.disagreements = new Disagreements(count);
        this.reference =
                new ReferenceRun(solvers.candidates(Math.abs(end - start)), solver.prepared(problem), start, end);
    }

    /**
     * Starts a check whose columns are the components of the state. The caller must close it.
     *
     * @param solver the solver of the run to be checked
     * @param start the start time of that run
     * @param end the end time of that run; f is never evaluated beyond it
     * @throws IllegalArgumentException if a time is not finite, or the reference run cannot work for the problem
     */
    public static AccuracyCheck start(Solver solver, Problem problem, double start, double end) {
        return new AccuracyCheck(solver, problem, start, end, List.of(), null);
    }

    /**
     * Starts a check whose columns are computed from the state. The caller must close it. The floor of such a column is
     * its change, to first order, when the components change by their own floors.
     *
     * @param solver the solver of the run to be checked
     * @param start the start time of that run
     * @param end the end time of that run; f is never evaluated beyond it
     * @param names the name of each column, for warnings
     * @throws IllegalArgumentException if there are no names, a time is not finite, or the reference run cannot work
     *     for the problem
     */
    public static AccuracyCheck start(
            Solver solver, Problem problem, double start, double end, List<String> names, Columns columns) {
        Arguments.require(!names.isEmpty(), "there are no columns to check");
        return new AccuracyCheck(
                solver, problem, start, end, List.copyOf(names), Objects.requireNonNull(columns, "columns"));
    }

    /**
     * Checks one output row. Call this method for the rows within a step, in order, before {@link #observe}.
     *
     * @param t the time of the row, within the latest step of the run
     * @param run the run being checked
     * @return a new array with the digits that can be trusted in each column. They are 0 where the runs have parted, or
     *     the reference run cannot confirm them; {@link #warnings} then says why.
     * @throws IllegalArgumentException if t lies outside the latest step or the time span, or before a time that has
     *     been checked or observed
     */
    public double[] digits(double t, Integrator run) {
        double[] digits = compare(t, run);
        largestError = Math.max(largestError, counter.latestError());
        for (int k = 0; k < count; k++) {
            if (Double.isNaN(leastTime) || digits[k] < leastDigits) {
                leastDigits = digits[k];
                leastTime = t;
                leastColumn = k;
            }
        }
        return digits;
    }

    /**
     * Compares the runs at the end of a step, to follow their events and to find the time at which they part. Call this
     * method after every step. The end of a step does not count as a row for {@link #leastDigits}.
     */
    @Override
    public void observe(double from, Integrator run) {
        compare(run.time(), run);
    }

    /** Returns the least of the {@link #digits} over all rows and columns so far, or 0 before the first row. */
    public double leastDigits() {
        return leastDigits;
    }

    /**
     * Returns the reasons to doubt the rows so far, as sentences: from which time on the runs disagree, which value has
     * no correct digit, or what went wrong in the reference run. The list is unmodifiable, and does not repeat the
     * checked run's own {@link Statistics#warnings}. The wording may change between releases.
     */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        int parted = disagreements.earliest(start);
        if (parted >= 0) {
            warnings.add("From t = " + disagreements.since(parted) + " on, " + names.apply(parted)
                    + " has no digit that a run at tighter tolerances confirms. Lower rtol and atol; if that only"
                    + " delays this time, the solution is chaotic or unstable.");
        } else if (leastDigits < Disagreements.MIN_DIGITS && !Double.isNaN(leastTime) && !isUnchecked(leastTime)) {
            warnings.add("At t = " + leastTime + ", " + names.apply(leastColumn)
                    + " has no digit that a run at tighter tolerances confirms, although the runs agree again later."
                    + " A fast change may come too early or too late. Lower rtol and atol.");
        } else if (leastDigits >= 2 * Disagreements.MIN_DIGITS && isBelowAbsoluteTolerance()) {
            warnings.add("At t = " + leastTime + ", the digits of " + names.apply(leastColumn)
                    + " mean little: the whole solution is far below atol/rtol, and its errors exceed a tenth of its"
                    + " largest value. Lower atol.");
        }
        IntegrationException failure = reference.failure();
        if (failure != null) {
            warnings.add("From t = " + uncheckedFrom + " on, no digit could be checked, because the run at tighter"
                    + " tolerances failed: " + failure.getMessage());
        }
        String lead = failure == null && !Double.isNaN(uncheckedFrom)
                ? "From t = " + uncheckedFrom + " on, no digit could be checked, because the run at tighter"
                        + " tolerances is in doubt too: "
                : "The checked digits may be wrong, because the run at tighter tolerances is in doubt: ";
        reference.statistics().warnings().forEach(warning -> warnings.add(lead + warning));
        return List.copyOf(warnings);
    }

    /** Ends the reference run, and releases its threads and GPUs. The results so far can still be read. */
    @Override
    public void close() {
        reference.close();
    }

    /** Returns true if the errors are as large as the solution, which digits measured against atol/rtol conceal. */
    private boolean isBelowAbsoluteTolerance() {
        return largestError > 0.1 * counter.largestValue();
    }

    private boolean isUnchecked(double t) {
        return Math.abs(t - start) >= Math.abs(uncheckedFrom - start);
    }

    /** Returns the digits of each column at time t, and records which columns have parted from the reference run. */
    private double[] compare(double t, Integrator run) {
        if (!(t >= Math.min(time, end) && t <= Math.max(time, end))) {
            throw Arguments.illegalArgument("t = %s lies outside the rest of the check, from %s to %s", t, time, end);
        }
        run.interpolate(t, state);
        time = t;
        if (isUnchecked(t)) {
            return new double[count];
        }
        if (t == run.time() && t != eventsNotedAt) {
            reference.noteCheckedEvents(run.events());
            eventsNotedAt = t;
        }
        double shift = reference.stateAt(t, t == run.time() && run.isStopped(), referenceState);
        // If both runs have warnings, they may share one fault and agree on a wrong result.
        if (reference.failure() != null || (reference.hasWarned() && run.hasWarned())) {
            uncheckedFrom = t;
            return new double[count];
        }
        counter.updateFloors(run, reference, referenceState);
        double[] digits = counter.digits(t, state, referenceState);
        double limit = -Math.log10(shift);
        Arrays.setAll(digits, k -> disagreements.update(k, t, digits[k]) ? 0 : Math.min(digits[k], limit));
        return digits;
    }
}
