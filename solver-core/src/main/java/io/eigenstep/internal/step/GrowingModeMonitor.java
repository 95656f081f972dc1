package io.eigenstep.internal.step;

import io.eigenstep.internal.newton.IterationMatrix;
import io.eigenstep.internal.newton.ModeSearch;
import io.eigenstep.internal.newton.NewtonSolver;
import io.eigenstep.internal.newton.SlowMotionCheck;
import io.eigenstep.internal.problem.RunContext;
import java.util.Locale;

/**
 * Keeps long implicit steps from damping a mode that grows in the exact solution, for every adaptive method. While such
 * a mode is below the tolerance the error test does not see it, so the steps grow until the method damps it, and the
 * run follows an unstable solution.
 *
 * <p>When the {@link ModeSearch} finds an eigenvalue λ with Re λ &gt; 0, this class limits h|λ| until the mode is large
 * enough for error control. It also adds up the growth ∫ Re λ dt over the time in which the mode is too small to be
 * seen. If that is large, numerical error decides when the mode appears, and the run gets a warning.
 */
final class GrowingModeMonitor {
    private static final String TOPIC = "growing mode";

    /**
     * The limit on h|λ| for a real eigenvalue λ. For a complex one it is multiplied by the fourth root of Re λ/|λ|, so
     * that the damping by a formula of order 3 or more stays a small fraction of the growth.
     */
    private static final double RESOLUTION = 0.6;

    /** The order that a variable-order method should reach while a growing mode limits its steps. */
    private static final int RESOLVING_ORDER = 4;

    /** The value of h|λ| above which a step says nothing about the amplitude of a mode, and may damp it. */
    private static final double UNRESOLVED = 2;

    /** The amplitude, as a fraction of the component, up to which a mode is small and so grows exponentially. */
    private static final double SMALL_FRACTION = 0.05;

    /** A mode that limits the steps is left to error control at this multiple of the largest small amplitude. */
    private static final double RELEASE_FACTOR = 10;

    /**
     * The logarithm of the amplitude, in the error norm, that numerical error alone can give a lightly damped mode. The
     * local errors of many steps add up in such a mode.
     */
    private static final double NOISE = Math.log(100);

    /** The logarithm of the growth that causes a warning, if the mode started within the {@link #NOISE}. */
    private static final double DOUBTFUL_GROWTH = Math.log(30);

    /** The limit on the logarithm of the growth that is assumed for the time before a mode was found. */
    private static final double MAX_MISSED_GROWTH = 10;

    /** The factor on the estimated amplitude at each sample, which bridges the zeros of an oscillation. */
    private static final double AMPLITUDE_MEMORY = 0.9;

    /** A step is repeated for a search with a new Jacobian only if it is longer than this fraction of the span. */
    private static final double LONG_STEP = 0.125;

    /**
     * The logarithm of the growth after which a mode that is still small no longer limits the steps. Even roundoff
     * error would have become large, so the computed solution does not contain the mode.
     */
    private static final double FUTILE_GROWTH = 50;

    /** The logarithm of the growth after which the eigenvalue of a known mode is computed again. */
    private static final double GROWTH_PER_SEARCH = 1.5;

    /** Replaces {@link #GROWTH_PER_SEARCH} while the mode is known to be small and may yet cause a warning. */
    private static final double GROWTH_PER_CLOSE_SEARCH = 0.3;

    /**
     * The number of further searches that must find a mode before it causes a warning. An error in the state at which
     * the Jacobian is evaluated can give it a passing unstable eigenvalue.
     */
    private static final int CONFIRMATIONS = 4;

    /**
     * The number of steps that may be rejected for modes that are then not confirmed. Growing steps can overshoot one
     * true onset of instability several times.
     */
    private static final int MAX_FALSE_ALARMS = 20;

    /** The largest number of steps that a mode may limit before its eigenvalue is computed again. */
    private static final int MAX_STEPS_PER_SEARCH = 64;

    /** The smallest interval between two samples of the solution for the amplitude of a mode, multiplied by |λ|. */
    private static final double SAMPLE_SPACING = 0.25;

    /** The factor by which |λ| may change between two searches for the mode to count as the same. */
    private static final double MAX_EIGENVALUE_CHANGE = 2;

    private final RunContext run;
    private final IterationMatrix iterationMatrix;
    private final SlowMotionCheck slowMotion;
    private final ModeSearch search;
    private final ModeSearchSchedule schedule;

    /** The times of the latest samples of the mode's largest component, newest first. */
    private final double[] sampleTimes = new double[4];

    /** The divided differences of the samples, of orders 0 to 3. */
    private final double[] differences = new double[4];

    private int sampleCount;
    private int component;

    /** The length of time that the run has covered, over all restarts. The other times are on this scale. */
    private double clock;

    private double lastStep;

    /** The end of the last step that was rejected for a growing mode. Each step up to this time is searched. */
    private double alertUntil = -1;

    private boolean hasMode;

    /** Whether the known mode was the reason for the size of the last step attempt. */
    private boolean isLimiting;

    /** Whether the next step needs a new Jacobian and a search, whatever the schedule. */
    private boolean isSearchRequested;

    /** The logarithm of the factor by which the known mode has grown since it became unstable or was last large. */
    private double hiddenGrowth;

    /** The logarithm of the factor by which the known mode has grown since the last search. */
    private double growthSinceSearch;

    /** The amplitude of the known mode in its largest component, as a multiple of the tolerance. */
    private double amplitude;

    /** The number of searches that have found the known mode again, or −1 if its only step was rejected. */
    private int confirmations;

    /** The number of steps that were rejected since a mode was last confirmed. */
    private int alarms;

    private int stepsUntilSearch;

    GrowingModeMonitor(RunContext run, NewtonSolver newton) {
        this.run = run;
        this.iterationMatrix = newton.iterationMatrix();
        this.slowMotion = newton.slowMotion();
        this.search = new ModeSearch(run, iterationMatrix);
        this.schedule = new ModeSearchSchedule(search, run.size());
    }

    /** Notes a restart from the state y, where f may have changed. A known mode is kept if a search confirms it. */
    void restart(double[] y) {
        search.startFrom(y);
        isSearchRequested = hasMode;
        alertUntil = -1;
    }

    /**
     * Returns the step size {@code wanted}, reduced as far as a growing mode or the search for one requires.
     *
     * @param remaining the time from the start of the step to the next breakpoint or target
     */
    double limit(double wanted, double remaining) {
        isLimiting = hasMode && hiddenGrowth < FUTILE_GROWTH && longestStep() < wanted;
        return isLimiting ? longestStep() : Math.min(wanted, schedule.longestStep(clock + remaining));
    }

    private double longestStep() {
        return RESOLUTION * Math.sqrt(Math.sqrt(search.growthRate() / search.modulus())) / search.modulus();
    }

    /** Returns the lowest order that the step last passed to {@link #limit} should have. */
    int lowestOrder() {
        return isLimiting ? RESOLVING_ORDER : 1;
    }

    /**
     * Prepares a step attempt, and requests a new Jacobian for it if a search will follow. The Newton iteration can
     * converge for a long time with a Jacobian from before the mode became unstable.
     *
     * @param remaining the time from the start of the step to the next breakpoint or target
     */
    void prepare(double stepSize, double remaining) {
        boolean isDue = schedule.isDueByTime(clock + stepSize, clock + remaining, false);
        if (canSearch() && (isUrgent() || (isDue && deservesNewJacobian()))) {
            iterationMatrix.requestJacobian();
        }
    }

    /**
     * Returns whether the eigenvalues of the iteration matrix describe the solution. They do not in a DAE of index 2 or
     * 3, or while the Newton iteration suffers from spurious eigenvalues.
     */
    private boolean canSearch() {
        return iterationMatrix.hasFactors() && !run.norm().hasHigherIndex() && !slowMotion.isTroubled();
    }

    private boolean deservesNewJacobian() {
        return schedule.deservesNewJacobian(iterationMatrix);
    }

    private boolean isUrgent() {
        return isSearchRequested || clock < alertUntil;
    }

    /**
     * Searches for a growing mode, if that is due, after a step has passed the error test. Returns false if the step
     * must be rejected because it has damped a mode that should have grown considerably.
     *
     * @param remaining the time from the start of the step to the next breakpoint or target
     * @param y the state at the end of the step
     */
    boolean permits(double stepSize, double remaining, double[] y) {
        if (!canSearch()) {
            hasMode = false;
            return true;
        }
        boolean isFresh = iterationMatrix.jacobianIsFresh();
        long steps = run.counters().steps;
        boolean isDue = isUrgent() || (isFresh && schedule.isDueBySteps(steps));
        if (!isDue && !schedule.isDueByTime(clock + stepSize, clock + remaining, isFresh)) {
            return true;
        }
        double span = clock + remaining;
        boolean wasOscillating = search.sawOscillation();
        if (!hasMode && !schedule.isPromising() && !isDue) {
            schedule.searched(clock + stepSize, steps);
            return true;
        }
        double lastModulus = search.modulus();
        boolean found = search.find(y, hasMode, 1 / span);
        isSearchRequested = !isFresh && (found || (search.sawOscillation() && deservesNewJacobian()));
        if (isSearchRequested) {
            return stepSize < LONG_STEP * span;
        }
        if (found) {
            double change = search.modulus() / lastModulus;
            hasMode &= change < MAX_EIGENVALUE_CHANGE && 1 < MAX_EIGENVALUE_CHANGE * change;
            follow(wasOscillating);
        }
        hasMode = found;
        boolean hasDamped = found
                && hiddenGrowth < FUTILE_GROWTH
                && alarms < MAX_FALSE_ALARMS
                && stepSize * search.growthRate() > 1
                && stepSize * search.modulus() > UNRESOLVED;
        if (hasDamped) {
            alertUntil = Math.max(alertUntil, clock + stepSize);
            // The retry tells whether the mode was growing already at the start of the step.
            hiddenGrowth = 0;
            confirmations = -1;
            alarms++;
        } else {
            schedule.searched(clock + stepSize, steps);
            if (isFresh) {
                schedule.noteRate(clock + stepSize);
            }
        }
        return !hasDamped;
    }

    /**
     * Takes up or confirms the mode that the search has found.
     *
     * @param wasOscillating whether the previous search saw a lightly damped oscillation
     */
    private void follow(boolean wasOscillating) {
        if (hasMode && confirmations >= 0) {
            alarms = ++confirmations >= CONFIRMATIONS ? 0 : alarms;
        } else {
            boolean oscillates = search.modulus() > 2 * search.growthRate();
            boolean isGradual = lastStep * search.modulus() > UNRESOLVED || (wasOscillating && oscillates);
            hiddenGrowth =
                    isGradual ? Math.min(schedule.growthBefore(clock, search.growthRate()), MAX_MISSED_GROWTH) : 0;
            confirmations = 0;
            sampleCount = 0;
            amplitude = 0;
            component = search.component();
        }
        stepsUntilSearch = Math.min(1 + confirmations * confirmations, MAX_STEPS_PER_SEARCH);
        growthSinceSearch = 0;
    }

    private void warn(double end) {
        if (run.warnings().has(TOPIC)) {
            return;
        }
        run.warnings()
                .add(
                        TOPIC,
                        end,
                        component,
                        "the solution is unstable: a disturbance of {name} grows from below the error tolerance,"
                                + " so numerical error decides when it appears",
                        String.format(
                                Locale.ROOT,
                                "Set the maximum step size to %.2g and tighten rtol and atol; if the onset still moves,"
                                        + " any noise in the real system will decide it too.",
                                longestStep()));
    }

    /** Records a committed step that ended in the state y, at the time {@code end} since the last restart. */
    void accepted(double end, double stepSize, double[] y) {
        clock += stepSize;
        lastStep = stepSize;
        if (!hasMode) {
            return;
        }
        // One long step, which has damped the mode, must not make it seem futile to limit the following ones.
        double growth = Math.min(stepSize * search.growthRate(), DOUBTFUL_GROWTH);
        hiddenGrowth += growth;
        growthSinceSearch += growth;
        if (sample(y[component])) {
            double largeness = amplitude * run.norm().relative() / SMALL_FRACTION;
            double seed = Math.log(amplitude * search.relativeNorm()) - hiddenGrowth;
            if (largeness > 1 || seed > 2 * NOISE) {
                hiddenGrowth = 0;
                hasMode = isLimiting && largeness < RELEASE_FACTOR && seed < 2 * NOISE;
            } else if (hiddenGrowth > DOUBTFUL_GROWTH && seed < NOISE && confirmations >= CONFIRMATIONS) {
                warn(end);
            }
        }
        boolean mayWarn = sampleCount == sampleTimes.length && !run.warnings().has(TOPIC);
        isSearchRequested |= hasMode
                && hiddenGrowth < FUTILE_GROWTH
                && (growthSinceSearch > (mayWarn ? GROWTH_PER_CLOSE_SEARCH : GROWTH_PER_SEARCH)
                        || (isLimiting && --stepsUntilSearch <= 0));
    }

    /**
     * Adds a sample of the mode's largest component, unless the last one is too recent, and returns true if that gave a
     * new {@link #amplitude}. The estimate is |y‴|/|λ|³, to which slower motion contributes little.
     */
    private boolean sample(double value) {
        double modulus = search.modulus();
        if (sampleCount > 0 && (clock - sampleTimes[0]) * modulus < SAMPLE_SPACING) {
            return false;
        }
        double difference = value;
        for (int k = 0; k < sampleTimes.length; k++) {
            double previous = differences[k];
            differences[k] = difference;
            difference = k < sampleCount ? (difference - previous) / (clock - sampleTimes[k]) : 0;
        }
        System.arraycopy(sampleTimes, 0, sampleTimes, 1, sampleTimes.length - 1);
        sampleTimes[0] = clock;
        sampleCount = Math.min(sampleCount + 1, sampleTimes.length);
        double estimate = 6 * Math.abs(differences[3]) / modulus / modulus / modulus;
        amplitude = Math.max(AMPLITUDE_MEMORY * amplitude, estimate / run.norm().tolerance(component));
        return sampleCount == sampleTimes.length;
    }
}
