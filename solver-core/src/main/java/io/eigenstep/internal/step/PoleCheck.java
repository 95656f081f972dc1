package io.eigenstep.internal.step;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.problem.ProblemDefinition;
import io.eigenstep.internal.problem.RunContext;
import io.eigenstep.internal.problem.StepFailureException;
import io.eigenstep.internal.tolerance.ErrorNorm;

/**
 * Detects a step across a pole of f in the state, from the denominators that the problem declares. A saturating rate
 * law such as (1 − x)/(K + 1 − x) has almost the same value on both sides of its pole, so the error test does not
 * notice.
 *
 * <p>If a denominator changes sign in a step, its zero is located on the straight line between the two states. The zero
 * is a pole if f grows towards it, and is otherwise removable, as in x/(1 − e⁻ˣ).
 */
final class PoleCheck {
    /** The number of bisections that locate the zero of a denominator. */
    private static final int BISECTIONS = 48;

    /** The bisection ends early once its interval is this many ulps of the state. */
    private static final double MIN_DISTANCE_ULPS = 256;

    /** The distance from the zero at which f is sampled for comparison, as a multiple of the last bisected interval. */
    private static final double FAR = 1e4;

    /** The factor by which a component of f must be larger next to the zero than at {@link #FAR}, for a pole. */
    private static final double MIN_GROWTH = 10;

    /** The largest number of zeros that are examined in one step. */
    private static final int MAX_ZEROS = 2;

    /** A step across a pole that changes the state by fewer tolerances than this shows that they are too loose. */
    private static final double SHORT_STEP = 10;

    /** The factor by which the tolerances are tightened after such a step. */
    private static final double TIGHTENING = 10;

    private final RunContext run;
    private final ProblemDefinition.Denominators denominators;
    private final double[] state;
    private final double[] before;
    private final double[] after;
    private final double[] values;
    private final double[] point;
    private final double[] near;
    private final double[] far;

    /** The elapsed time of the state whose denominators {@link #after} holds, or NaN if there is none. */
    private double afterTime = Double.NaN;

    private double tightening = 1;

    /**
     * Creates the check for one run.
     *
     * @param state the array that holds the state at the end of each attempted step
     */
    PoleCheck(RunContext run, ProblemDefinition.Denominators denominators, double[] state) {
        this.run = run;
        this.denominators = denominators;
        this.state = state;
        this.before = new double[denominators.count()];
        this.after = new double[denominators.count()];
        this.values = new double[denominators.count()];
        this.point = new double[state.length];
        this.near = new double[state.length];
        this.far = new double[state.length];
    }

    void restart() {
        afterTime = Double.NaN;
    }

    /** Returns a component of f whose pole the step from {@code previous} to the new state has crossed, or −1. */
    int crossedComponent(double[] previous, double start, double end) {
        if (afterTime == start) {
            Vectors.copy(after, before);
        } else {
            run.system().call(denominators.function(), start, previous, before);
        }
        run.system().call(denominators.function(), end, state, after);
        afterTime = end;
        int zeros = 0;
        for (int k = 0; k < after.length && zeros < MAX_ZEROS; k++) {
            if (Math.signum(before[k]) * Math.signum(after[k]) < 0) {
                zeros++;
                int component = examineZero(k, previous, start, end);
                if (component >= 0) {
                    tightenIfShort(previous);
                    return component;
                }
            }
        }
        return StepFailureException.NO_COMPONENT;
    }

    /** Returns a component of f that has a pole where the k-th denominator is zero, or −1 if none has. */
    private int examineZero(int k, double[] previous, double start, double end) {
        double low = 0;
        double width = 1;
        for (int bisection = 0; bisection < BISECTIONS; bisection++) {
            width /= 2;
            run.system().call(denominators.function(), moveTo(low + width, previous, start, end), point, values);
            if (Math.signum(values[k]) == Math.signum(before[k])) {
                low += width;
            }
            // Nearer to the zero, roundoff error would dominate both the denominator and a numerator that vanishes with
            // it.
            if (isUnresolvable(width, previous)) {
                break;
            }
        }
        double side = low > 0.5 ? -1 : 1;
        double zero = low + width / 2;
        run.evaluate(moveTo(zero + side * width, previous, start, end), point, near);
        run.evaluate(moveTo(zero + side * Math.min(0.5, FAR * width), previous, start, end), point, far);
        for (int i = 0; i < near.length; i++) {
            // An infinite value comes from a denominator that roundoff error has made zero, and proves nothing.
            double change = (end - start) * Math.abs(near[i]);
            if (Double.isFinite(change)
                    && Math.abs(near[i]) > MIN_GROWTH * Math.abs(far[i])
                    && change > run.norm().tolerance(i)) {
                return i;
            }
        }
        return StepFailureException.NO_COMPONENT;
    }

    /** Returns true if the given fraction of the step changes no component by more than {@link #MIN_DISTANCE_ULPS}. */
    private boolean isUnresolvable(double fraction, double[] previous) {
        for (int i = 0; i < state.length; i++) {
            if (fraction * Math.abs(state[i] - previous[i]) > MIN_DISTANCE_ULPS * Math.ulp(previous[i])) {
                return false;
            }
        }
        return true;
    }

    /** Sets {@link #point} to the state at a fraction of the straight line through the step, and returns its time. */
    private double moveTo(double fraction, double[] previous, double start, double end) {
        for (int i = 0; i < point.length; i++) {
            point[i] = previous[i] + fraction * (state[i] - previous[i]);
        }
        return start + fraction * (end - start);
    }

    /** Tightens the tolerances for the rest of the run if the solution lies within them of the pole. */
    private void tightenIfShort(double[] previous) {
        ErrorNorm norm = run.norm();
        Vectors.blend(1, state, -1, previous, point, 0, point.length);
        if (norm.of(point) < SHORT_STEP) {
            tightening *= norm.attainableTightening(TIGHTENING);
            norm.setTightening(tightening);
            norm.updateWeights(previous);
        }
    }
}
