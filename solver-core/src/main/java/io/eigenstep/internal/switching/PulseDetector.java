package io.eigenstep.internal.switching;

import io.eigenstep.internal.switching.SwitchState.Mode;
import java.util.Arrays;

/**
 * Detects a pulse of f that a step has passed over, between two crossings of switches that are not held. An example is
 * max(0, 1 − |x − 5| / 0.01). Times are measured from the last restart.
 *
 * <p>Error control has seen the branches of f that apply at the two ends of the step. Between two crossings, the true f
 * is therefore compared with those two branches at the same point. A pulse is a value outside their range that matters
 * at the tolerance.
 */
final class PulseDetector {
    /** The largest number of crossings in one step that are examined. */
    private static final int MAX_CROSSINGS = 256;

    /** The typical cost, in samples of the dense output, of locating a crossing and testing f after it. */
    private static final int SAMPLES_PER_CROSSING = 20;

    /** A crossing of a free switch within the current step. */
    private static final class Crossing {
        int index;
        /** The value of the step function before the crossing. */
        double level;

        double start;
        /** The end of an interval that contains the crossing, and the time of the crossing once it is located. */
        double end;

        double atStart;
        double atEnd;
        boolean isLocated;
    }

    final SampleBudget budget;

    private final SwitchedSystem system;
    private final SwitchLocator locator;
    private final Crossing[] crossings = new Crossing[MAX_CROSSINGS];
    private final double[] levelsAtEnd;
    private final double[] excess;
    private final double[] first;
    private final double[] last;
    private int count;
    private double middle;

    PulseDetector(SwitchedSystem system, SwitchLocator locator) {
        this.system = system;
        this.locator = locator;
        this.budget = new SampleBudget(system.state.length + system.switches.length);
        this.levelsAtEnd = new double[system.switches.length];
        this.excess = new double[system.state.length];
        this.first = new double[excess.length];
        this.last = new double[excess.length];
        Arrays.setAll(crossings, k -> new Crossing());
    }

    void clear() {
        count = 0;
        budget.earnForStep();
    }

    /** Records that a free switch leaves its current branch between two times, at which its condition is given. */
    void add(SwitchState s, double start, double end, double atStart, double atEnd) {
        if (count < MAX_CROSSINGS) {
            Crossing crossing = crossings[count++];
            crossing.index = s.index;
            crossing.level = s.level;
            crossing.start = start;
            crossing.end = end;
            crossing.atStart = atStart;
            crossing.atEnd = atEnd;
            crossing.isLocated = false;
        }
    }

    /**
     * Returns the time at which the first pulse that the step has missed begins, or NaN if there is none.
     *
     * @param cut the time at which a held switch cuts the step short, or NaN
     */
    double firstPulse(double cut, double stepEnd) {
        boolean isCut = !Double.isNaN(cut);
        int located = 0;
        for (int j = 0; j < count && budget.isAvailable(); j++) {
            if (isCut || hasPartner(j)) {
                locate(crossings[j]);
                budget.spend(SAMPLES_PER_CROSSING);
                located++;
            }
        }
        if (located == 0) {
            return Double.NaN;
        }
        sortByTime();
        system.moveTo(stepEnd);
        for (SwitchState s : system.switches) {
            levelsAtEnd[s.index] = s.levelOf(system.conditions[s.index]);
        }
        for (int j = 0; j < count; j++) {
            double start = crossings[j].end;
            double end = crossings[j].isLocated ? nextCrossing(j, cut) : Double.NaN;
            if (end > start && isPulse(start, end)) {
                return start;
            }
        }
        return Double.NaN;
    }

    /** Returns a time inside the pulse that {@link #firstPulse} has found. */
    double middle() {
        return middle;
    }

    private boolean hasPartner(int j) {
        for (int k = 0; k < count; k++) {
            if (k != j && mayCombine(j, k)) {
                return true;
            }
        }
        return false;
    }

    private boolean mayCombine(int j, int k) {
        return crossings[j].index == crossings[k].index
                || system.steps.switches.mayCombine(crossings[j].index, crossings[k].index);
    }

    private void locate(Crossing crossing) {
        SwitchState s = system.switches[crossing.index];
        double level = s.level;
        s.level = crossing.level;
        crossing.end = locator.root(s, crossing.start, crossing.end, crossing.atStart, crossing.atEnd);
        crossing.isLocated = true;
        s.level = level;
    }

    /** Sorts the crossings by insertion, which allocates nothing and is fast because they are nearly in order. */
    private void sortByTime() {
        for (int j = 1; j < count; j++) {
            Crossing crossing = crossings[j];
            int k = j;
            for (; k > 0 && crossings[k - 1].end > crossing.end; k--) {
                crossings[k] = crossings[k - 1];
            }
            crossings[k] = crossing;
        }
    }

    /** Returns the time of the next located crossing that may combine with crossing j, or the default if none does. */
    private double nextCrossing(int j, double otherwise) {
        for (int k = j + 1; k < count; k++) {
            if (crossings[k].isLocated && mayCombine(j, k)) {
                return crossings[k].end;
            }
        }
        return otherwise;
    }

    private boolean isPulse(double start, double end) {
        middle = start + (end - start) / 2;
        locator.sample(middle);
        system.derivative(excess);
        derivativeOnBranches(true, first);
        derivativeOnBranches(false, last);
        for (SwitchState s : system.switches) {
            if (s.mode == Mode.FREE) {
                s.applyTo(system.steps);
            }
        }
        for (int i = 0; i < excess.length; i++) {
            double above = excess[i] - Math.max(first[i], last[i]);
            double below = Math.min(first[i], last[i]) - excess[i];
            excess[i] = above > 0 ? above : below > 0 ? below : 0;
        }
        return (end - start) * system.run.norm().of(excess) > 1;
    }

    /** Evaluates f at the system's state with the free switches on their branches at the start or end of the step. */
    private void derivativeOnBranches(boolean atStart, double[] f) {
        for (SwitchState s : system.switches) {
            if (s.mode == Mode.FREE) {
                system.steps.hold(s.index, atStart ? s.levelAtStart : levelsAtEnd[s.index]);
            }
        }
        system.derivative(f);
    }
}
