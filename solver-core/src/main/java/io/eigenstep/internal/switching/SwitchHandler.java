package io.eigenstep.internal.switching;

import io.eigenstep.Switching;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.problem.RunContext;
import io.eigenstep.internal.problem.StepFailureException;
import io.eigenstep.internal.problem.TimeFrame;
import io.eigenstep.internal.step.Stepper;
import io.eigenstep.internal.switching.SwitchState.Mode;
import java.util.ArrayList;
import java.util.List;

/**
 * Handles the switches on the state in one run. It cuts a step short at the first crossing, and decides how the switch
 * goes on: held on its other branch, sliding, or free because f turned out to be continuous there.
 *
 * <p>The caller invokes {@link #beforeStep} and {@link #afterStep} around each step. If the step is cut, the caller
 * advances to {@link #cutTime}, invokes {@link #cross} and restarts the method.
 */
public final class SwitchHandler {
    /** The number of steps after which the uncertainties of the conditions are estimated again. */
    private static final int STEPS_PER_UNCERTAINTY = 8;

    /**
     * A jump of f counts as continuous if it is at most this fraction of f in every component, or of the difference
     * between the two branches at the end of the step.
     */
    private static final double NEGLIGIBLE_JUMP = 1e-3;

    /**
     * The roundoff error assumed in a condition, relative to the terms in it. Directly after a crossing, a return by
     * less than this error is ignored.
     */
    private static final double ROUNDOFF = 1e-14;

    /**
     * The number of successive crossings within the tolerance at which a switch is given hysteresis, with a warning.
     */
    private static final int CROSSINGS_BEFORE_HYSTERESIS = 8;

    /** The number of successive crossings within the tolerance at which the run fails. */
    private static final int MAX_CLOSE_CROSSINGS = 16;

    /** The distance from the threshold, in uncertainties of the condition, beyond which hysteresis is removed. */
    private static final double HYSTERESIS_RANGE = 1000;

    /** The activity at which a free switch is first held again; see {@link SwitchState#activity}. */
    private static final double FIRST_MAX_ACTIVITY = 12;

    /** The excess of continuous crossings over jumps at which all switches are presumed to be continuous. */
    private static final int MAX_CONTINUOUS_SURPLUS = 8;

    private final SwitchedSystem system;
    private final SwitchState[] switches;
    private final SlidingMotion sliding;
    private final SwitchLocator locator;
    private final UnresolvedSwitches unresolved;
    private final List<SwitchState> crossing = new ArrayList<>();
    private final double[] before;
    private final double[] jump;
    private final double[] conditions;
    private final double[] probe;
    private final double startTime;

    /** The number of restarts at which f was continuous, less the number at which it was not. */
    private long continuousSurplus;

    private boolean needsLevels = true;
    private int stepsSinceUncertainty;
    private double stepEnd;

    /** The time, measured from the last restart, at which the last step is cut short, or NaN. */
    private double cut = Double.NaN;

    private boolean isCutAtPulse;

    /** A time t inside a pulse that a step has missed, at which a later step must end, or NaN. */
    private double insidePulse = Double.NaN;

    /** Creates the handler for a run that starts at the time t = {@code startTime}. */
    public SwitchHandler(HeldSteps steps, RunContext run, Stepper stepper, TimeFrame timeFrame, double startTime) {
        this.system = new SwitchedSystem(steps, run, stepper, timeFrame);
        this.switches = system.switches;
        this.sliding = new SlidingMotion(system);
        this.locator = new SwitchLocator(system, sliding);
        this.unresolved = new UnresolvedSwitches(system, sliding);
        this.before = new double[run.size()];
        this.jump = new double[run.size()];
        this.conditions = new double[switches.length];
        this.probe = new double[switches.length];
        this.startTime = startTime;
    }

    /**
     * Restores the true step functions until the next step, which takes the branches from its initial state. Call this
     * before the state is changed by anything but a step.
     */
    public void release() {
        for (SwitchState s : switches) {
            if (s.mode == Mode.SLIDING) {
                sliding.remove(s);
            }
            system.steps.hold(s.index, Double.NaN);
        }
        system.steps.publish();
        needsLevels = true;
        insidePulse = Double.NaN;
        cut = Double.NaN;
    }

    /** Prepares a step from the state at time t, and returns the time that the step must not pass. */
    public double beforeStep(double t, double[] state, double target) {
        int direction = target > t ? 1 : -1;
        if (direction != system.steps.direction) {
            system.steps.direction = direction;
            release();
        }
        if (needsLevels) {
            system.conditionsAt(t, state, conditions);
            for (SwitchState s : switches) {
                s.level = s.levelOf(conditions[s.index]);
                s.slack = 0;
                s.hysteresis = 0;
                s.peak = Double.POSITIVE_INFINITY;
            }
            system.applyModes();
            needsLevels = false;
            stepsSinceUncertainty = STEPS_PER_UNCERTAINTY;
        }
        cut = Double.NaN;
        system.span = Math.max(system.span, Math.abs(target - startTime));
        return direction * (insidePulse - t) > 0 && direction * (target - insidePulse) > 0 ? insidePulse : target;
    }

    /** Searches the step just taken, between two times that are measured from the last restart. */
    public void afterStep(double from, double to) {
        stepEnd = to;
        if (++stepsSinceUncertainty >= STEPS_PER_UNCERTAINTY) {
            stepsSinceUncertainty = 0;
            system.moveTo(from);
            system.updateUncertainties();
        }
        cut = locator.firstCrossing(from, to);
        double pulse = locator.pulses().firstPulse(cut, to);
        isCutAtPulse = !Double.isNaN(pulse);
        if (isCutAtPulse) {
            cut = pulse;
            insidePulse = system.timeFrame.timeReached(locator.pulses().middle());
        }
        if (!Double.isNaN(cut)) {
            locator.rewardCut();
        } else {
            for (SwitchState s : switches) {
                review(s);
            }
            cut = sliding.needsResizing() ? to : cut;
        }
        system.applyModes();
    }

    /** Returns the time t at which the last step is cut short, or NaN if the whole step is valid. */
    public double cutTime() {
        return Double.isNaN(cut) ? cut : system.timeFrame.timeReached(cut);
    }

    /**
     * Changes the branches of the switches that cross at the cut, and writes the state there.
     *
     * @throws StepFailureException if a switch chatters, and its motion cannot be followed
     */
    public void cross(double[] state) {
        locator.sample(cut);
        crossing.clear();
        for (SwitchState s : switches) {
            conditions[s.index] = system.conditions[s.index];
            unresolved.noteIfClear(s, cut);
            if (s.mode != Mode.FREE
                    && (locator.hasLeft(s, conditions[s.index]) || (!isCutAtPulse && locator.hasFound(s)))) {
                crossing.add(s);
            }
        }
        double effectAtEnd = crossing.isEmpty() ? 0 : jumpAt(stepEnd);
        double effect = jumpAt(cut);
        boolean isContinuous = effectAtEnd > 0 && (effect <= NEGLIGIBLE_JUMP * effectAtEnd || isJumpNegligible());
        int component = Math.max(0, system.run.norm().worstComponent(jump));
        Vectors.copy(system.state, state);
        system.updateUncertainties();
        for (SwitchState s : crossing) {
            if (s.mode == Mode.SLIDING) {
                sliding.remove(s);
                s.peak = s.activity < 0 ? Double.POSITIVE_INFINITY : 0;
                countCrossing(s, component);
                enter(s, conditions[s.index] > 0.5 ? s.level + 1 : s.level);
            } else if (isContinuous
                    || (s.closeCrossings > 1 && effect * system.span <= 1)
                    || Double.isNaN(nextLevel(s))) {
                free(s);
            } else {
                countCrossing(s, component);
                holdOrSlide(s);
            }
        }
        if (!crossing.isEmpty()) {
            countRestart(isContinuous);
        }
        if (sliding.needsResizing()) {
            sliding.resize();
        }
        system.applyModes();
        cut = Double.NaN;
    }

    /**
     * Returns the value of the step function after a held switch has crossed. A condition that is exactly zero at the
     * root stays on the threshold only if it is still zero slightly later.
     */
    private double nextLevel(SwitchState s) {
        double g = conditions[s.index];
        return s.levelOf(g == 0 && s.kind != Switching.Kind.STAIRCASE && s.hasLeft(s.samples[1]) ? s.samples[1] : g);
    }

    /**
     * Computes the change of f that the crossing of held switches causes, at the state of the given time. Leaves the
     * system at that time, and returns the error norm of the change.
     */
    private double jumpAt(double time) {
        system.applyModes();
        locator.sample(time);
        system.derivative(before);
        for (SwitchState s : crossing) {
            if (s.mode == Mode.HELD) {
                system.steps.hold(s.index, nextLevel(s));
            }
        }
        system.derivative(jump);
        Vectors.addScaled(-1, before, jump);
        system.moveTo(time);
        return system.run.norm().of(jump);
    }

    private boolean isJumpNegligible() {
        for (int i = 0; i < jump.length; i++) {
            if (!(Math.abs(jump[i]) <= NEGLIGIBLE_JUMP * Math.abs(before[i]))) {
                return false;
            }
        }
        return true;
    }

    /**
     * Counts a restart at a crossing. If most crossings turn out to be continuous, as in an array of equal formulas,
     * frees the switches that have not yet crossed, so that each does not cost a restart of its own.
     */
    private void countRestart(boolean isContinuous) {
        continuousSurplus += isContinuous ? 1 : -1;
        if (continuousSurplus == MAX_CONTINUOUS_SURPLUS) {
            for (SwitchState s : switches) {
                if (s.mode == Mode.HELD && !s.hasJumped && s.maxActivity == 0) {
                    free(s);
                }
            }
        }
    }

    private void free(SwitchState s) {
        s.mode = Mode.FREE;
        s.slack = 0;
        s.hysteresis = 0;
        s.activity = 0;
        s.maxActivity = Math.max(FIRST_MAX_ACTIVITY, 8 * s.maxActivity);
    }

    /** Counts successive crossings within the tolerance, which lead first to hysteresis and then to a failure. */
    private void countCrossing(SwitchState s, int component) {
        if (s.peak > (s.hysteresis > 0 ? HYSTERESIS_RANGE : 1) * s.uncertainty) {
            s.closeCrossings = 0;
            s.hysteresis = 0;
        } else if (++s.closeCrossings == MAX_CLOSE_CROSSINGS) {
            throw StepFailureException.ofSwitch(s.index);
        } else if (s.closeCrossings >= CROSSINGS_BEFORE_HYSTERESIS) {
            s.hysteresis = s.uncertainty;
            unresolved.warn(s, component);
        }
    }

    private void holdOrSlide(SwitchState s) {
        double next = nextLevel(s);
        s.hasJumped = true;
        boolean isStaircase = s.kind == Switching.Kind.STAIRCASE;
        double lower = isStaircase ? Math.min(s.level, next) : 0;
        double side = Math.signum(s.level == SwitchState.ON_THRESHOLD ? next - s.level : s.level - next);
        boolean isAtThreshold = Math.abs(system.conditions[s.index] - s.thresholdAbove(lower)) <= 2 * s.uncertainty;
        double minWeight = s.closeCrossings > 0 ? -SlidingMotion.WEIGHT_NOISE / 2 : SlidingMotion.WEIGHT_NOISE;
        if (isAtThreshold && !isStaircase && s.level != SwitchState.ON_THRESHOLD && restsOnThreshold(s)) {
            enter(s, SwitchState.ON_THRESHOLD);
        } else if (isAtThreshold && sliding.tryToAdd(s, lower, side, minWeight)) {
            s.activity = STEPS_PER_UNCERTAINTY;
        } else {
            enter(s, next);
        }
    }

    /**
     * Returns true if the condition of a crossing switch does not change under the f that applies exactly on the
     * threshold. The solution then stops there, as an amount does that is consumed only while it is positive.
     */
    private boolean restsOnThreshold(SwitchState s) {
        if (system.run.system().mass() != null) {
            return false;
        }
        system.steps.hold(s.index, SwitchState.ON_THRESHOLD);
        system.derivative(before);
        system.conditionsAfter(stepEnd, before, probe);
        return probe[s.index] == system.conditions[s.index] && system.run.norm().of(jump) > 0;
    }

    /** Holds a switch on the branch where its step function has the given value. */
    private void enter(SwitchState s, double level) {
        double noise = s.uncertainty * ROUNDOFF / Math.max(system.run.norm().relative(), 10 * ROUNDOFF);
        s.level = level;
        s.peak = 0;
        s.slack = Math.max(0, -s.margin(system.conditions[s.index])) + Math.max(noise, s.hysteresis);
        s.applyTo(system.steps);
    }

    /** Updates the history of a switch at the end of a step that is valid as a whole. */
    private void review(SwitchState s) {
        s.activity = Math.max(s.activity - 1, -1);
        if (s.mode == Mode.FREE) {
            if (s.kind != Switching.Kind.KINK && s.activity > s.maxActivity) {
                s.mode = Mode.HELD;
                s.closeCrossings = 0;
            }
            return;
        }
        unresolved.review(s, stepEnd);
    }
}
