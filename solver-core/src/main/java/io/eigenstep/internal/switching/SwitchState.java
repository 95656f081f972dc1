package io.eigenstep.internal.switching;

import io.eigenstep.Switching;

/** The state of one switch during a run: the branch of f that applies, and the recent history of its condition g. */
final class SwitchState {
    /** How the step function of a switch is evaluated during a step. */
    enum Mode {
        /** The step function is the true one, and crossings are left to error control. */
        FREE,
        /** The step function is constant, and a crossing restarts the method. */
        HELD,
        /** The step function is a steep ramp, which keeps the solution on the threshold; see {@link SlidingMotion}. */
        SLIDING
    }

    /** The value of the step function of a jump or kink whose condition is exactly zero. */
    static final double ON_THRESHOLD = 0.5;

    final int index;
    final Switching.Kind kind;

    /**
     * The condition at equally spaced times of the subinterval that the {@link SwitchLocator} is examining. While the
     * switch is sliding, the entries are the weights of its upper branch instead.
     */
    final double[] samples = new double[SwitchLocator.INTERVALS + 1];

    Mode mode;

    /** Whether the switch has been held across a crossing, because f was not found to be continuous there. */
    boolean hasJumped;

    /** The value of the step function on the current branch. While the switch is sliding, the lower of two values. */
    double level = Double.NaN;

    /** The value of the true step function at the start of the last step. */
    double levelAtStart;

    /** The change of the condition that errors in the state of the size of the tolerance can cause. */
    double uncertainty;

    /**
     * How far the condition must pass the threshold to count as a crossing. It is positive after a crossing, until the
     * condition is clear of roundoff error.
     */
    double slack;

    /**
     * The smallest value of {@link #slack}. It is zero unless the switch has crossed repeatedly within the tolerance.
     */
    double hysteresis;

    /** The largest distance of the condition from the threshold, on the current branch, since the last crossing. */
    double peak = Double.POSITIVE_INFINITY;

    /**
     * The number of successive crossings between which the condition stayed within its uncertainty of the threshold.
     */
    int closeCrossings;

    /**
     * A measure of how often a free switch has crossed lately. It rises with each crossing and falls with each step.
     */
    double activity;

    /** The {@link #activity} above which a free switch is held, because the solution may be sliding. */
    double maxActivity;

    /** Whether the condition has been further from the threshold than its uncertainty at a sample of the last step. */
    boolean wasClear;

    /** The last time t at which the condition was further from the threshold than its uncertainty, or NaN if never. */
    double lastClear = Double.NaN;

    /** The time since {@link #lastClear} at which the effect of the switch on the result was last checked, or 0. */
    double checkedDwell;

    /**
     * The width, in units of the condition, of the ramp that replaces the step function during a sliding motion. It is
     * positive if the ramp lies above the threshold, and negative if below.
     */
    double layer;

    /** The latest weight of the upper branch, between 0 and 1, that keeps the solution on the threshold. */
    double weight;

    SwitchState(int index, Switching.Kind kind) {
        this.index = index;
        this.kind = kind;
        this.mode = kind == Switching.Kind.KINK ? Mode.FREE : Mode.HELD;
    }

    /** Returns the true step function of a switch of the given kind at the condition g, or NaN if g is NaN. */
    static double levelOf(Switching.Kind kind, double g) {
        return kind == Switching.Kind.STAIRCASE ? Math.floor(g) + 0.0 : (Math.signum(g) + 1) / 2;
    }

    double levelOf(double g) {
        return levelOf(kind, g);
    }

    /** Returns the condition at which the step function rises from the given value to the next. */
    double thresholdAbove(double value) {
        return kind == Switching.Kind.STAIRCASE ? value + 1 : 0;
    }

    /** Returns the threshold that is nearest to a value of the kind that {@link #samples} holds. */
    double thresholdNear(double g) {
        if (mode == Mode.SLIDING) {
            return g < 0.5 ? -slack : 1 + slack;
        }
        return kind == Switching.Kind.STAIRCASE ? Math.rint(g) : 0;
    }

    /** Returns the distance of a sample from the end of the current branch, which is negative beyond that end. */
    double margin(double g) {
        return mode == Mode.SLIDING ? Math.min(g, 1 - g) : margin(g, level);
    }

    /** Returns the distance of the condition g from the end of the branch on which the step function has a value. */
    double margin(double g, double value) {
        if (kind == Switching.Kind.STAIRCASE) {
            return Math.min(g - value, value + 1 - g);
        }
        return value == ON_THRESHOLD ? -Math.abs(g) : value == 0 ? -g : g;
    }

    /** Returns true if the current branch, or the sliding motion, has ended at a sample. */
    boolean hasLeft(double g) {
        double margin = margin(g);
        if (mode == Mode.SLIDING) {
            return margin < -slack;
        }
        if (margin > 0 && !Double.isNaN(level)) {
            return false;
        }
        return Double.compare(levelOf(g), level) != 0 && (slack == 0 || !(margin > -slack));
    }

    /** Records a sample at which a held switch is still on its branch. */
    void advance(double g) {
        double margin = margin(g);
        peak = Math.max(peak, margin);
        wasClear |= !(Math.abs(margin) < uncertainty);
        if (margin > slack) {
            slack = hysteresis;
        }
    }

    /** Sets the step function that f reads to the one that the current mode requires. */
    void applyTo(HeldSteps steps) {
        if (mode == Mode.SLIDING) {
            double slope = 1 / Math.abs(layer);
            double atThreshold = layer > 0 ? -SlidingMotion.LAYER_GAP : 1 + SlidingMotion.LAYER_GAP;
            steps.set(index, level + atThreshold - slope * thresholdAbove(level), slope);
        } else {
            steps.hold(index, mode == Mode.HELD ? level : Double.NaN);
        }
    }
}
