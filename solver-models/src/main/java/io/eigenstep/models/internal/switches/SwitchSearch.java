package io.eigenstep.models.internal.switches;

import io.eigenstep.models.internal.expression.Operation;
import io.eigenstep.models.internal.expression.Tape;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * Finds the next breakpoint: the first time at which any marker (a piecewise constant indicator expression, see
 * {@link Switches}) changes its value. The search bisects the time span down to two adjacent doubles, and discards each
 * subinterval on which interval arithmetic proves all markers constant. It therefore finds arbitrarily short pulses.
 */
final class SwitchSearch {
    /**
     * When the search starts at t = 0, marker changes within this distance in time are ignored. They are artefacts of
     * underflow, as in the condition t² > 0.
     */
    private static final double MIN_TIME_FROM_ZERO = 1e-100;

    /**
     * Length of time after the start in which changes of a clock-dependent marker are ignored, in ulps of the time and
     * the clock. A clock (a state component with constant derivative) carries roundoff error from integration, so the
     * switch just reached would otherwise be found again.
     */
    private static final int CLOCK_ULPS = 16;

    /**
     * Number of false alarms (inconclusive bounds on an interval at whose ends a marker is equal) after which the
     * marker's search resolution is at least doubled.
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
     * Returns the first switching time between the start and the target, or NaN if there is none. A switch exactly at
     * the target is included, so that the solver evaluates f on the near side of it.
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
            // Either double is a valid breakpoint, because f is evaluated only next to a breakpoint and never on it.
            // Prefer the one with the shorter decimal form, which is normally the number written in the file.
            return Double.toString(near).length() < Double.toString(far).length() ? near : far;
        }
        double found = first(candidates, near, middle);
        return Double.isNaN(found) ? first(candidates, middle, far) : found;
    }

    /** Tests subintervals for a change of one marker, and holds that marker's state during the search. */
    private final class MarkerMonitor {
        private final Tape marker;
        /**
         * The first time considered for this marker: slightly past the start, so that a switch at the start is not
         * found again.
         */
        private final double earliest;

        /**
         * Interval width up to which only the marker's values at the two endpoints are compared. It grows with the
         * number of false alarms, because the interval bounds of a marker such as t − t > 0 never become conclusive,
         * however far the search bisects.
         */
        private double resolution;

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
         * Returns true if the marker may change between the two times, and false if the subinterval can be discarded.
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

        /** Returns bounds on the marker between two times, by evaluating its tape in interval arithmetic. */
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

        /** Returns the value of a clock component at the given time, by linear extrapolation from the start. */
        private double clock(int component, double time) {
            return state[component] + derivative.applyAsDouble(component) * (time - start);
        }
    }
}
