package io.eigenstep.internal.switching;

import io.eigenstep.Switching;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.switching.SwitchState.Mode;

/**
 * Warns of a switch that the tolerance cannot resolve. Its condition stays so close to the threshold that integration
 * errors decide which branch of f applies. Times are measured from the last restart.
 */
final class UnresolvedSwitches {
    /** The fraction of the run that a condition may spend within the tolerance of its threshold without a check. */
    private static final double MAX_DWELL_FRACTION = 0.1;

    /** The effect on the state, in units of the tolerance, above which an unresolved switch causes a warning. */
    private static final double SIGNIFICANT_EFFECT = 100;

    private static final String TOPIC = "unresolved switch";

    private final SwitchedSystem system;
    private final SlidingMotion sliding;
    private final double[] before;
    private final double[] jump;
    private final double[] probe;

    UnresolvedSwitches(SwitchedSystem system, SlidingMotion sliding) {
        this.system = system;
        this.sliding = sliding;
        this.before = new double[system.state.length];
        this.jump = new double[before.length];
        this.probe = new double[system.switches.length];
    }

    /** Examines a switch that is held or sliding, after a step that ends at the given time without a crossing. */
    void review(SwitchState s, double time) {
        if (!noteIfClear(s, time)) {
            double dwell = Math.abs(system.timeFrame.timeReached(time) - s.lastClear);
            if (dwell > Math.max(MAX_DWELL_FRACTION * system.span, 2 * s.checkedDwell)
                    && !system.run.warnings().has(TOPIC)) {
                s.checkedDwell = dwell;
                checkDwell(s, time, dwell);
            }
        }
    }

    /**
     * Records the given time, and returns true, if a switch is sliding or was further from its threshold
     * than its uncertainty during the last step.
     */
    boolean noteIfClear(SwitchState s, double time) {
        if (s.mode != Mode.SLIDING && !s.wasClear) {
            return false;
        }
        s.wasClear = false;
        s.lastClear = system.timeFrame.timeReached(time);
        s.checkedDwell = 0;
        return true;
    }

    /**
     * Warns of a switch that has stayed within the tolerance of its threshold for the duration {@code dwell}, if its
     * branch matters to the result. There is no warning if the switch acts on its own condition, and so keeps it at the
     * threshold.
     */
    private void checkDwell(SwitchState s, double time, double dwell) {
        double lower = s.kind == Switching.Kind.STAIRCASE ? s.thresholdNear(s.samples[0]) - 1 : 0;
        system.moveTo(time);
        system.updateUncertainties();
        if (!(Math.abs(s.samples[0] - s.thresholdAbove(lower)) < s.uncertainty)) {
            return;
        }
        sliding.replaceConditionsByWeights();
        system.steps.hold(s.index, lower);
        system.derivative(before);
        system.steps.hold(s.index, lower + 1);
        system.derivative(jump);
        s.applyTo(system.steps);
        Vectors.addScaled(-1, before, jump);
        if (sliding.isDifferential(jump)) {
            sliding.toVelocity(jump);
            system.conditionsAlong(dwell, jump, probe);
            if (Math.abs(probe[s.index] - s.samples[0]) < s.uncertainty
                    && dwell * system.run.norm().of(jump) > SIGNIFICANT_EFFECT) {
                warn(s, system.run.norm().worstComponent(jump));
            }
        }
    }

    /** Warns that a component depends on a switch that the tolerance cannot resolve, at the system's current time. */
    void warn(SwitchState s, int component) {
        if (!system.run.warnings().has(TOPIC)) {
            String finding = "the result for {name} depends on " + system.steps.switches.name(s.index)
                    + ", whose condition stays within the tolerance of its threshold";
            String advice =
                    "Set tighter tolerances, or move the threshold away from the level at which the solution rests.";
            system.run.warnings().add(TOPIC, system.time, component, finding, advice);
        }
    }
}
