package io.eigenstep.models.internal.switches;

import io.eigenstep.models.internal.expression.Operation;
import io.eigenstep.models.internal.expression.Tape;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * Finds the next breakpoint of a model: the first time at which one of its formulas switches. Each switch is
 * represented by a marker, a piecewise constant expression such as t &lt; 5 that changes value there (see
 * {@link Switches}).
 *
 * <p>The search bisects the time span down to two adjacent doubles, and discards each subinterval on which interval
 * arithmetic proves all markers constant. It therefore normally finds arbitrarily short pulses. If interval arithmetic
 * is repeatedly inconclusive, the search becomes coarser and may miss one (see {@link #ALARMS_PER_COARSENING}).
 */
final class SwitchSearch {
    /**
     * Length of time after t = 0 in which changes of a switching condition are not reported as breakpoints, if the
     * search starts at exactly t = 0. Such changes are artefacts of underflow. For example, the computed condition t² >
     * 0 becomes true only when t² no longer underflows to zero.
     */
    private static final double MIN_TIME_FROM_ZERO = 1e-100;

    /**
     * Length of time after the start of a breakpoint search in which switches that depend on a clock are ignored. A
     * clock is a state component with a constant nonzero derivative. It carries roundoff error from the integration, so
     * the switch just reached would otherwise be found again.
     *
     * <p>The unit is one ulp of the start time plus the time that the clock takes to change by one ulp. If a switch
     * depends on several clocks, the smallest of their units is used.
     */
    private static final int CLOCK_ULPS = 16;

    /**
     * Number of false alarms between successive coarsenings of the breakpoint search for one switching condition.
     *
     * <p>The search bisects each time interval on which interval arithmetic cannot prove the condition constant. At a
     * minimum width, initially that of two adjacent doubles, it just compares the condition's values at both ends. If
     * they are equal, the interval is a false alarm. Each coarsening at least doubles the minimum width.
     */
    private static final int ALARMS_PER_COARSENING = 16;

    private final double start;
    private final double[] state;
    private final double[] parameters;
    private final IntToDoubleFunction derivative;
    private final double target;
    private final double direction;

    SwitchSearch(double start, double[] state, double[] parameters, IntToDoubleFunction derivative, double target) {
        this.start = start;
        this.state = state;
        this.parameters = parameters;
        this.derivative = derivative;
        this.target = target;
        this.direction = Math.signum(target - start);
    }

    /**
     * Returns the first time between the start and the target at which a formula switches, or NaN if there is none. A
     * switch exactly at the target is included, so that the solver evaluates f on the near side of it.
     *
     * @param markers piecewise constant expressions, such as t &lt; 5, whose changes of value are the switches
     */
    double first(List<Tape> markers) {
        return first(markers.stream().map(MarkerMonitor::new).toList(), start, target + direction * Math.ulp(target));
    }

    private double first(List<MarkerMonitor> monitors, double near, double far) {
        double middle = near + (far - near) / 2;
        boolean areNeighbours = middle == near || middle == far;
        List<MarkerMonitor> candidates = new ArrayList<>();
        for (MarkerMonitor monitor : monitors) {
            if (monitor.mayChange(near, far, areNeighbours)) {
                candidates.add(monitor);
            }
        }
        if (candidates.isEmpty()) {
            return Double.NaN;
        }
        if (areNeighbours) {
            // The switch lies between two adjacent doubles. Either is a valid breakpoint, because f is evaluated only
            // next to a breakpoint and never on it. Prefer the one with the shorter decimal form, which is normally the
            // number written in the file.
            return Double.toString(near).length() < Double.toString(far).length() ? near : far;
        }
        double found = first(candidates, near, middle);
        return Double.isNaN(found) ? first(candidates, middle, far) : found;
    }

    /**
     * Tests time intervals for a change in the value of one marker, a piecewise constant expression such as t &lt; 5.
     * An instance serves one breakpoint search, and adapts its resolution during that search.
     */
    private final class MarkerMonitor {
        private final Tape marker;
        /**
         * The time from which changes of the monitored switching condition are reported as breakpoints. It is slightly
         * past the start of the search, in the direction of integration, so that a switch at the start is not found
         * again.
         */
        private final double earliest;

        /**
         * Width of a time interval up to which the switching condition is taken as constant if its values at both ends
         * are equal. A wider interval is bisected unless interval arithmetic proves the condition constant on it. The
         * width starts at zero and grows when interval arithmetic is repeatedly inconclusive. Otherwise the bisection
         * would be endless in practice for a condition such as t − t > 0, whose interval bounds never become
         * conclusive.
         */
        private double resolution;

        /**
         * The number of time intervals discarded so far only because the switching condition had equal values at both
         * ends, although interval arithmetic could not prove it constant.
         */
        private int falseAlarms;

        MarkerMonitor(Tape marker) {
            this.marker = marker;
            double clockRoundoff = marker.components()
                    .filter(clock -> derivative.applyAsDouble(clock) != 0)
                    .mapToDouble(clock ->
                            Math.ulp(start) + Math.ulp(state[clock]) / Math.abs(derivative.applyAsDouble(clock)))
                    .min()
                    .orElse(0);
            double afterStart = Math.nextAfter(start, target);
            this.earliest =
                    afterStart + direction * (CLOCK_ULPS * clockRoundoff + (start == 0 ? MIN_TIME_FROM_ZERO : 0));
        }

        /**
         * Returns true if the monitored switching condition may change its value between the two times, and false if
         * the search can discard that subinterval.
         *
         * @param areNeighbours true if the two times are adjacent doubles, so that no further bisection is possible
         */
        boolean mayChange(double near, double far, boolean areNeighbours) {
            double from = direction * (near - earliest) < 0 ? earliest : near;
            if (!(direction * (far - from) > 0) || bounds(from, far).isPoint()) {
                return false;
            }
            double width = Math.abs(far - from);
            if ((width > resolution && !areNeighbours) || !bounds(from, from).equals(bounds(far, far))) {
                return true;
            }
            if (++falseAlarms % ALARMS_PER_COARSENING == 0) {
                resolution = 2 * Math.max(resolution, width);
            }
            return false;
        }

        /**
         * Returns bounds on the value of the monitored switching condition between two times, by evaluating it in
         * interval arithmetic.
         */
        private Interval bounds(double from, double to) {
            Interval[] results = new Interval[marker.length()];
            for (int stepIndex = 0; stepIndex < results.length; stepIndex++) {
                Tape.Step step = marker.step(stepIndex);
                Operation operation = step.operation();
                Interval first = results[step.first()];
                results[stepIndex] = switch (operation) {
                    case NUMBER -> Interval.point(step.value());
                    case PARAMETER -> Interval.point(parameters[step.index()]);
                    case TIME -> Interval.between(from, to);
                    case STATE -> Interval.between(clock(step.index(), from), clock(step.index(), to));
                    case CHOICE -> first.choose(results[step.second()], results[step.third()]);
                    case TIMES ->
                        step.first() == step.second() ? first.square() : first.apply(operation, results[step.second()]);
                    default ->
                        operation.arity() == 1
                                ? first.apply(operation)
                                : first.apply(operation, results[step.second()]);
                };
            }
            return results[marker.output(0)];
        }

        /**
         * Returns the value at the given time of a clock, which is a state component with a constant derivative. The
         * value is extrapolated linearly from the start of the search.
         */
        private double clock(int component, double time) {
            return state[component] + derivative.applyAsDouble(component) * (time - start);
        }
    }
}
