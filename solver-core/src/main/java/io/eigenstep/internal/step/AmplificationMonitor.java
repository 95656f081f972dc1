package io.eigenstep.internal.step;

import io.eigenstep.internal.linalg.RowSweep;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.newton.IterationMatrix;
import io.eigenstep.internal.problem.ProblemDefinition;
import io.eigenstep.internal.problem.RunContext;
import java.util.Arrays;

/**
 * Notices when an amount that lies below its absolute tolerance multiplies itself, as a population does after a deep
 * trough. The error test allows a large relative error in such an <em>unresolved</em> component, and growth preserves
 * that error.
 *
 * <p>The monitor sums the relative local errors of each component while it is unresolved, and from time to time asks a
 * {@link GrowthProbe} whether the unresolved components grow by themselves. If one does and is still accurate, the
 * automatic tolerance controls its relative error from then on. If it has lost its accuracy, the run gets a warning.
 */
final class AmplificationMonitor {
    /** A component is unresolved if its error tolerance exceeds this multiple of rtol·|yᵢ|. */
    private static final double MAX_TOLERANCE_RATIO = 11;

    /** The sum of relative local errors from which a component is in doubt, unless rtol is loose. */
    private static final double MIN_DOUBTFUL_ERROR = 3e-4;

    /** The sum of relative local errors from which a component is in doubt at a loose rtol, as a multiple of rtol. */
    private static final double DOUBTFUL_ERROR_PER_RTOL = 100;

    /** The sum of relative local errors from which a component is in doubt at any rtol. */
    private static final double MAX_DOUBTFUL_ERROR = 0.3;

    /**
     * The relative error with which an amount leaves zero in the first step is soon diluted by its source, if its own
     * growth rate times the step size is below this limit.
     */
    private static final double NEGLIGIBLE_GROWTH = 0.1;

    /** An amount grows by itself if its relative growth rate differs from Jᵢᵢ by less than this fraction. */
    private static final double MAX_RATE_MISMATCH = 0.3;

    /** The average number of calls of f per step that the probes for growth may make. */
    private static final double CALLS_PER_STEP = 0.1;

    /** The number of calls of f that routine probes leave unused, for probes that follow a sign of growth. */
    private static final double RESERVE = 30;

    /** A component in doubt is probed at least once in this fraction of the time span, if there are calls left. */
    private static final double SPAN_FRACTION = 0.1;

    /** The number of unknowns above which the monitor saves work, by sampling the steps and by probing less often. */
    private static final int LARGE_SIZE = 100;

    /** The number of steps between two samples of the local errors in a large system, unless a step is long. */
    private static final int LARGE_STRIDE = 8;

    private static final String TOPIC = "amplified below the absolute tolerance";

    private final RunContext run;
    private final IterationMatrix iterationMatrix;
    private final double[] state;
    private final double[] weights;
    private final GrowthProbe probe;
    private final RowSweep sweep;

    /** The number of steps for which one sample of the local errors stands. */
    private final int stride;

    /** The {@link #RESERVE}, or 0 in a large system. */
    private final double reserve;

    /** For each unresolved component, the sum of its relative local errors; −1 for a resolved component. */
    private final double[] relativeErrors;

    /** For each unresolved component, the {@link #clock} when it became so, or when a probe last found no growth. */
    private final double[] quietTimes;

    /** For each component, whether it has been resolved at some time. If it is unresolved, it has then fallen. */
    private final boolean[] wasResolved;

    /** For each component, whether the model or a Jacobian has shown that it can multiply itself. */
    private final boolean[] isSuspect;

    /** For each tile, whether it has a component that is too small for its absolute tolerance. */
    private final boolean[] hasUnresolved;

    /** For each tile, whether it has a component whose sum of relative errors exceeds {@link #doubtfulError}. */
    private final boolean[] hasDoubtful;

    /** For each tile, whether the step has lifted a component with a large relative error out of a trough. */
    private final boolean[] hasEmerging;

    /** The length of time that the run has covered, in either direction. */
    private double clock;

    private double lastProbe;

    /** The number of calls of f that probes may still make; negative after a probe that could not wait. */
    private double calls;

    private int unsampledSteps;
    private long inspectedJacobians;

    /** The component at which the next probe begins its choice, so that all get their turn in a large system. */
    private int cursor;

    // The arguments of the current call, passed to the sweep in fields so that a call allocates nothing.
    private double[] previous = {};
    private double[] errors = {};
    private double errorFactor;

    /**
     * Creates the monitor of one run.
     *
     * @param state the array that holds the state at the end of each attempted step
     */
    AmplificationMonitor(RunContext run, ProblemDefinition problem, IterationMatrix iterationMatrix, double[] state) {
        this.run = run;
        this.iterationMatrix = iterationMatrix;
        this.state = state;
        this.weights = run.norm().weights();
        this.probe = new GrowthProbe(run);
        this.sweep = run.sweep(this::sumTile);
        this.stride = state.length > LARGE_SIZE ? LARGE_STRIDE : 1;
        this.reserve = state.length > LARGE_SIZE ? 0 : RESERVE;
        this.calls = reserve;
        this.relativeErrors = new double[state.length];
        this.quietTimes = new double[state.length];
        this.wasResolved = new boolean[state.length];
        this.isSuspect = new boolean[state.length];
        this.hasUnresolved = new boolean[sweep.tileCount()];
        this.hasDoubtful = new boolean[sweep.tileCount()];
        this.hasEmerging = new boolean[sweep.tileCount()];
        Arrays.fill(relativeErrors, -1);
        for (int i : problem.selfAmplifying) {
            isSuspect[i] = true;
        }
    }

    /** Probes the initial state of the run, in which a tiny amount can still be saved before the first step. */
    void restart(double time, double[] y) {
        if (clock == 0) {
            Vectors.copy(y, state);
            sumErrors(y, y, 0);
            if (Vectors.any(hasUnresolved)) {
                probe(time, false);
                run.norm().updateWeights(y);
            }
        }
    }

    /**
     * Records a step that has passed the error test, and probes for growth if that is due.
     *
     * @param from the state at the start of the step
     * @param errorVector the step's local error estimate, divided by {@code factor}
     * @param limit the elapsed time of the next breakpoint or target time
     */
    void observe(double[] from, double[] errorVector, double factor, double start, double end, double limit) {
        boolean isFirst = clock == 0;
        double waited = (clock + end - start - lastProbe) / (clock + limit - start);
        boolean isLast = end == limit && waited > SPAN_FRACTION * SPAN_FRACTION;
        double fullBudget = reserve + Math.min(state.length, GrowthProbe.CAPACITY) + 1;
        calls = Math.min(calls + CALLS_PER_STEP, fullBudget);
        unsampledSteps++;
        boolean isSampled =
                isFirst || isLast || unsampledSteps >= stride || end - start > SPAN_FRACTION * (clock + limit - start);
        if (isSampled) {
            sumErrors(from, errorVector, unsampledSteps * factor);
            unsampledSteps = 0;
        }
        clock += end - start;
        if (!isSampled) {
            return;
        }
        boolean hasSuspect = inspectJacobian(end - start);
        if (!Vectors.any(hasUnresolved) || run.warnings().has(TOPIC)) {
            return;
        }
        boolean isInDoubt = Vectors.any(hasDoubtful);
        boolean hasReason = hasSuspect || isFirst || Vectors.any(hasEmerging) || (isInDoubt && waited > SPAN_FRACTION);
        if (calls >= (isLast && isInDoubt ? -RESERVE : hasReason ? 0 : fullBudget)) {
            probe(end, isFirst);
        }
    }

    private void sumErrors(double[] from, double[] errorVector, double factor) {
        previous = from;
        errors = errorVector;
        errorFactor = factor;
        sweep.run();
    }

    private void sumTile(int tile, int from, int to) {
        double resolved = 1 / (MAX_TOLERANCE_RATIO * run.norm().relative());
        double doubtful = doubtfulError();
        boolean unresolved = false;
        boolean inDoubt = false;
        boolean emerging = false;
        for (int i = from; i < to; i++) {
            if (Math.abs(previous[i]) * weights[i] >= resolved) {
                relativeErrors[i] = -1;
                wasResolved[i] = true;
                continue;
            }
            if (relativeErrors[i] < 0) {
                relativeErrors[i] = 0;
                quietTimes[i] = clock;
            }
            double error = errorFactor * Math.abs(errors[i]);
            double magnitude = Math.abs(state[i]);
            relativeErrors[i] += error < magnitude ? error / magnitude : error > 0 ? 1 : 0;
            unresolved |= magnitude > 0 || relativeErrors[i] > 0;
            if (relativeErrors[i] > doubtful && isAmount(i)) {
                inDoubt = true;
                emerging |= wasResolved[i] && magnitude * weights[i] >= resolved;
            }
        }
        hasUnresolved[tile] = unresolved;
        hasDoubtful[tile] = inDoubt;
        hasEmerging[tile] = emerging;
    }

    private double doubtfulError() {
        double byTolerance = DOUBTFUL_ERROR_PER_RTOL * run.norm().relative();
        return Math.min(MAX_DOUBTFUL_ERROR, Math.max(MIN_DOUBTFUL_ERROR, byTolerance));
    }

    /** Returns false for a component that is known to take both signs. */
    private boolean isAmount(int i) {
        return run.system().sides()[i] != 0;
    }

    /** Returns true for an unresolved amount, unless it is exactly and rightly zero. */
    private boolean isCandidate(int i) {
        return (relativeErrors[i] > 0 || (relativeErrors[i] == 0 && state[i] != 0)) && isAmount(i);
    }

    /**
     * Looks for amounts with a positive diagonal entry in the Jacobian, if that is new. Those that are resolved, and
     * owe their present growth to that entry, come under relative control before their next trough.
     *
     * @return true if such an amount is unresolved
     */
    private boolean inspectJacobian(double stepSize) {
        if (inspectedJacobians == run.counters().jacobians) {
            return false;
        }
        inspectedJacobians = run.counters().jacobians;
        boolean found = false;
        for (int i = 0; i < state.length; i++) {
            double rate = iterationMatrix.jacobianDiagonal(i);
            if (rate > 0 && isCandidate(i)) {
                isSuspect[i] = true;
                found = true;
            } else if (rate > 0 && relativeErrors[i] < 0 && isAmount(i)) {
                double growth = (state[i] - previous[i]) / (stepSize * previous[i]);
                if (Math.abs(growth - rate) < MAX_RATE_MISMATCH * rate) {
                    run.norm().controlRelativeError(i);
                }
            }
        }
        return found;
    }

    private void probe(double end, boolean isFirstStep) {
        lastProbe = clock;
        chooseComponents();
        // The choice alone takes a pass over the components, which is charged as one call.
        calls -= probe.count() + 1;
        if (probe.count() == 0) {
            return;
        }
        probe.evaluate(end, state);
        for (int k = 0; k < probe.count(); k++) {
            int i = probe.component(k);
            if (!probe.growsFasterThan(k, 0)) {
                quietTimes[i] = clock;
            } else if (relativeErrors[i] <= doubtfulError()
                    || (isFirstStep && previous[i] == 0 && !probe.growsFasterThan(k, NEGLIGIBLE_GROWTH / clock))) {
                run.norm().controlRelativeError(i);
            } else if (probe.growsFasterThan(k, 1 / (clock - quietTimes[i]))) {
                warn(end, i);
            }
        }
    }

    /**
     * Fills the probe with the candidates that are suspect, then with those that have fallen, and then with the rest. A
     * large system gets the last two groups only if they fit. It often has thousands of such components, in the tail of
     * a profile or at the end of a chain of reactions, and a few of them would tell nothing.
     */
    private void chooseComponents() {
        int candidates = 0;
        int fallen = 0;
        for (int i = 0; i < state.length; i++) {
            if (isCandidate(i)) {
                candidates++;
                fallen += wasResolved[i] ? 1 : 0;
            }
        }
        boolean allFit = candidates <= GrowthProbe.CAPACITY;
        boolean takesFallen = fallen <= GrowthProbe.CAPACITY || state.length <= LARGE_SIZE;
        int first = allFit ? 0 : cursor;
        probe.clear();
        for (int pass = 0; pass < (takesFallen ? 2 : 1); pass++) {
            for (int k = 0; k < state.length && probe.count() < GrowthProbe.CAPACITY; k++) {
                int i = first + k < state.length ? first + k : first + k - state.length;
                if ((pass == 0 ? isSuspect[i] : !isSuspect[i] && (allFit || wasResolved[i])) && isCandidate(i)) {
                    probe.add(i);
                    cursor = i + 1;
                }
            }
        }
    }

    private void warn(double end, int component) {
        run.warnings()
                .add(
                        TOPIC,
                        end,
                        component,
                        "{name} multiplies itself, but has been too small for its absolute tolerance to control its"
                                + " error, so its growth may come at the wrong time or not at all",
                        "Set an absolute tolerance far below the smallest value that it reaches, such as 1e-100.");
    }
}
