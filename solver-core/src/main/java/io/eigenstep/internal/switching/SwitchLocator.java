package io.eigenstep.internal.switching;

import io.eigenstep.Switching;
import io.eigenstep.internal.switching.SwitchState.Mode;
import org.jspecify.annotations.Nullable;

/**
 * Searches the dense output of a step for the first time at which a held switch crosses its threshold, or a sliding
 * motion ends. Times are measured from the last restart.
 *
 * <p>Error control ignores the conditions, so the search advances in subintervals of its own, called panels. A panel is
 * shortened until the second differences of its samples rule out two crossings between neighbouring samples. The
 * crossings of free switches are passed on to the {@link PulseDetector}.
 */
final class SwitchLocator {
    /** The number of equal intervals into which the samples divide a panel. */
    static final int INTERVALS = 4;

    /** The length of the first panel of a run, as a fraction of the first step. Each panel at most doubles the last. */
    private static final double FIRST_PANEL_FRACTION = 1e-3;

    /** The length of the shortest panel, as a fraction of the step. */
    private static final double MIN_PANEL_FRACTION = 1e-11;

    /** Second differences of a condition are ignored as noise below this fraction of the terms in the condition. */
    private static final double NOISE = 1e-10;

    /** The largest second difference that is ignored as noise, as a fraction of the condition's uncertainty. */
    private static final double MAX_NOISE_FRACTION = 1e-2;

    /** The width to which the bracket of a root is reduced, in ulps of the end of the initial bracket. */
    private static final double ROOT_ULPS = 4;

    /** The rise in the activity of a free switch at each crossing. Each step lowers the activity by one. */
    private static final double ACTIVITY_PER_CROSSING = 4;

    private final SwitchedSystem system;
    private final SlidingMotion sliding;
    private final SwitchState[] switches;
    private final PulseDetector pulses;

    /** The switches that may cross in the current panel, in the first {@link #nearCount} entries. */
    private final SwitchState[] near;

    private int nearCount;
    private final double[] times = new double[INTERVALS + 1];
    private final SampleBudget budget;
    private double panel;

    /** The end of the last step that was searched to its end, or NaN if the samples there are out of date. */
    private double searchedTo = Double.NaN;

    /** The switch whose crossing the last search found, or null. */
    private @Nullable SwitchState due;

    /** The start of the final bracket of the last root. */
    private double beforeRoot;

    SwitchLocator(SwitchedSystem system, SlidingMotion sliding) {
        this.system = system;
        this.sliding = sliding;
        this.switches = system.switches;
        this.near = switches.clone();
        this.pulses = new PulseDetector(system, this);
        this.budget = new SampleBudget(system.state.length + switches.length);
    }

    PulseDetector pulses() {
        return pulses;
    }

    /** Returns true if the last search found a crossing of this switch. Others may cross at the same time. */
    boolean hasFound(SwitchState s) {
        return due != null && due.index == s.index;
    }

    /** Allows more work on the free switches, because the last step is cut short. */
    void rewardCut() {
        budget.earnForCut();
        pulses.budget.earnForCut();
    }

    /**
     * Returns the first time in the step at which a switch that is held or sliding has left its branch, or NaN if there
     * is none. After a crossing, entry 1 of each switch's samples holds its condition at a slightly later time.
     */
    double firstCrossing(double from, double to) {
        budget.earnForStep();
        budget.spend(-INTERVALS);
        boolean continues = from == searchedTo && from > 0;
        searchedTo = Double.NaN;
        due = null;
        pulses.clear();
        if (!continues && startsBeyondThreshold(from)) {
            return from;
        }
        for (SwitchState s : switches) {
            s.levelAtStart = s.level;
        }
        panel = panel == 0 ? FIRST_PANEL_FRACTION * (to - from) : panel;
        double shortest = Math.max(MIN_PANEL_FRACTION * (to - from), INTERVALS * Math.ulp(to));
        for (double left = from; left < to; ) {
            system.run.checkCancellation();
            double length = Math.min(Math.max(panel, shortest), to - left);
            samplePanel(left, length < to - left ? left + length : to);
            if (!isResolved()) {
                if (length > shortest) {
                    panel = length / INTERVALS;
                    continue;
                }
                shortest *= 2;
            }
            panel = Math.max(panel, 2 * length);
            skipDistantSwitches();
            for (int k = 1; k <= INTERVALS; k++) {
                if (advanceTo(k)) {
                    return firstRoot(k);
                }
            }
            left = times[INTERVALS];
        }
        searchedTo = to;
        return Double.NaN;
    }

    /** Moves the system to a time in the last step, with weights in place of the conditions of sliding switches. */
    void sample(double time) {
        system.moveTo(time);
        sliding.replaceConditionsByWeights();
    }

    /**
     * Takes the first samples after a restart. Returns true if a switch is already off its branch, as it can be after a
     * jump of an algebraic component or of a function of time.
     */
    private boolean startsBeyondThreshold(double time) {
        sample(time);
        for (SwitchState s : switches) {
            s.samples[0] = system.conditions[s.index];
            s.samples[1] = s.samples[0];
            if (s.mode == Mode.FREE) {
                s.level = s.levelOf(s.samples[0]);
            }
            due = s.hasLeft(s.samples[0]) ? s : due;
        }
        return due != null;
    }

    private void samplePanel(double left, double right) {
        budget.spend(INTERVALS);
        times[0] = left;
        for (int k = 1; k <= INTERVALS; k++) {
            times[k] = k == INTERVALS ? right : left + (right - left) * k / INTERVALS;
            sample(times[k]);
            for (SwitchState s : switches) {
                s.samples[k] = system.conditions[s.index];
            }
        }
    }

    /**
     * Returns true if the samples of the current panel rule out undetected crossings. Let D be the largest second
     * difference of a condition. Neighbouring samples on one side of a threshold must be at least D away from it, and
     * other neighbours must differ by at least D. Free switches count only as far as the budget allows.
     */
    private boolean isResolved() {
        double noiseFraction =
                Math.min(MAX_NOISE_FRACTION, NOISE / system.run.norm().relative());
        for (SwitchState s : switches) {
            double[] g = s.samples;
            if (isFarFromThreshold(s) || (s.mode == Mode.FREE && !budget.isAvailable())) {
                continue;
            }
            double secondDifference = 0;
            for (int k = 1; k < INTERVALS; k++) {
                secondDifference = Math.max(secondDifference, Math.abs(g[k - 1] - 2 * g[k] + g[k + 1]));
            }
            double noise = s.mode == Mode.SLIDING ? 10 * SlidingMotion.WEIGHT_NOISE : noiseFraction * s.uncertainty;
            for (int k = 0; k < INTERVALS && secondDifference > noise; k++) {
                double threshold = s.thresholdNear((g[k] + g[k + 1]) / 2);
                double first = g[k] - threshold;
                double second = g[k + 1] - threshold;
                boolean oneSide = Math.signum(first) * Math.signum(second) > 0 && Math.abs(first) > 2 * s.slack;
                double margin = oneSide ? Math.min(Math.abs(first), Math.abs(second)) : Math.abs(second - first);
                if (margin < secondDifference && (first != 0 || second != 0)) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Returns true if the samples of a jump or kink differ too little from the first for a crossing to be possible. */
    private static boolean isFarFromThreshold(SwitchState s) {
        double[] g = s.samples;
        double variation = 0;
        for (int k = 1; k <= INTERVALS; k++) {
            variation += Math.abs(g[k] - g[k - 1]);
        }
        return s.mode != Mode.SLIDING && s.kind != Switching.Kind.STAIRCASE && 2 * variation < Math.abs(g[0]);
    }

    /** Collects the switches that may cross in the current panel, and advances all others to its end. */
    private void skipDistantSwitches() {
        nearCount = 0;
        for (SwitchState s : switches) {
            if (isFarFromThreshold(s) && !s.hasLeft(s.samples[0]) && s.slack == 0) {
                if (s.mode == Mode.HELD) {
                    s.advance(s.samples[0]);
                }
                s.samples[0] = s.samples[INTERVALS];
            } else {
                near[nearCount++] = s;
            }
        }
    }

    /**
     * Advances the search to sample k of the current panel, and returns false. If a switch that is held or sliding has
     * left its branch at that sample, returns true instead.
     */
    private boolean advanceTo(int k) {
        boolean found = false;
        for (int j = 0; j < nearCount; j++) {
            SwitchState s = near[j];
            found |= s.mode != Mode.FREE && hasLeft(s, s.samples[k]);
        }
        for (int j = 0; !found && j < nearCount; j++) {
            SwitchState s = near[j];
            advance(s, times[k - 1], times[k], s.samples[k]);
        }
        return found;
    }

    private void advance(SwitchState s, double from, double to, double g) {
        if (s.mode == Mode.HELD) {
            s.advance(g);
        } else if (s.mode == Mode.FREE && s.hasLeft(g)) {
            pulses.add(s, from, to, s.samples[0], g);
            s.level = s.levelOf(g);
            s.activity += ACTIVITY_PER_CROSSING;
        }
        s.samples[0] = g;
    }

    /**
     * Returns true if a switch has left its branch at a sample. A component that is declared non-negative cannot pass
     * zero by any margin, so a condition of exactly zero counts as a crossing in a problem with such components.
     */
    boolean hasLeft(SwitchState s, double g) {
        return s.hasLeft(g)
                || (g == 0
                        && s.mode == Mode.HELD
                        && s.level != s.levelOf(g)
                        && system.time > 0
                        && system.run.system().nonNegative().length > 0);
    }

    /** Locates the first crossing between samples k − 1 and k, and advances the free switches to it. */
    private double firstRoot(int k) {
        double start = times[k - 1];
        double end = times[k];
        double root = end;
        for (SwitchState s : switches) {
            s.samples[1] = s.samples[k];
            s.samples[2] = s.samples[1];
        }
        SwitchState first = earliest();
        for (int pass = 0; first != null && end > start && pass < switches.length; pass++) {
            root = root(first, start, end, first.samples[0], first.samples[2]);
            due = first;
            end = beforeRoot;
            sample(end);
            for (SwitchState s : switches) {
                s.samples[2] = s.index == first.index ? s.samples[0] : system.conditions[s.index];
            }
            first = earliest();
        }
        // A narrow window may have been entered and left since the last sample, so measure how deep it was.
        sample(start + (root - start) / 2);
        for (SwitchState s : switches) {
            s.peak = s.mode == Mode.HELD ? Math.max(s.peak, s.margin(system.conditions[s.index])) : s.peak;
        }
        system.moveTo(root);
        for (SwitchState s : switches) {
            if (s.mode == Mode.FREE) {
                advance(s, start, root, system.conditions[s.index]);
            }
        }
        return root;
    }

    /**
     * Returns the switch that leaves its branch first between entries 0 and 2 of its samples, by linear interpolation,
     * or null if none has left it.
     */
    private @Nullable SwitchState earliest() {
        SwitchState first = null;
        double smallest = Double.POSITIVE_INFINITY;
        for (SwitchState s : switches) {
            if (s.mode != Mode.FREE && hasLeft(s, s.samples[2])) {
                double fraction =
                        (s.margin(s.samples[0]) + s.slack) / (s.margin(s.samples[0]) - s.margin(s.samples[2]));
                if (first == null || fraction < smallest) {
                    first = s;
                    smallest = fraction;
                }
            }
        }
        return first;
    }

    /**
     * Locates the time at which a switch leaves its current branch, by the Illinois method with bisection as a
     * safeguard. Returns the end of the final bracket.
     *
     * @param atStart the switch's sample at the start, which lies on the branch
     * @param atEnd the switch's sample at the end, which lies beyond the branch
     */
    double root(SwitchState s, double start, double end, double atStart, double atEnd) {
        double tolerance = ROOT_ULPS * Math.ulp(end);
        double low = start;
        double high = end;
        double atLow = s.margin(atStart) + s.slack;
        double atHigh = s.margin(atEnd) + s.slack;
        double earlierWidth = Double.POSITIVE_INFINITY;
        int lastMoved = 0;
        for (int iteration = 1; high - low > tolerance; iteration++) {
            double fraction = atLow / (atLow - atHigh);
            if (iteration % 3 == 0) {
                fraction = high - low > earlierWidth / 4 ? 0.5 : fraction;
                earlierWidth = high - low;
            }
            double trial = low + (high - low) * (fraction >= 0 && fraction <= 1 ? fraction : 0.5);
            trial = Math.max(low + tolerance / 2, Math.min(high - tolerance / 2, trial));
            sample(trial);
            double g = system.conditions[s.index];
            if (hasLeft(s, g)) {
                high = trial;
                atHigh = s.margin(g) + s.slack;
                atLow /= lastMoved > 0 ? 2 : 1;
                lastMoved = 1;
            } else {
                low = trial;
                atLow = s.margin(g) + s.slack;
                atHigh /= lastMoved < 0 ? 2 : 1;
                lastMoved = -1;
            }
        }
        beforeRoot = low;
        return high;
    }
}
