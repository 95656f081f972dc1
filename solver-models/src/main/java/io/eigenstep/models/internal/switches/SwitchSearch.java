package io.eigenstep.models.internal.switches;

import io.eigenstep.models.internal.expression.Operation;
import io.eigenstep.models.internal.expression.Tape;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * One search for the first time at which a marker changes. It halves the span down to two neighbouring doubles, and
 * drops each stretch over which interval arithmetic shows every marker to be constant. So it misses no pulse, however
 * short.
 */
final class SwitchSearch {
    /** What changes sooner than this after t = 0, as t² > 0 does, owes that to underflow. */
    private static final double NEAREST = 1e-100;

    /** An integrated clock is off by rounding, and would show the switch that it has just reached once more. */
    private static final int CLOCK_ULPS = 16;

    private static final int ALARMS_PER_COARSENING = 16;

    private final double start;
    private final double[] state;
    private final double[] parameters;
    private final IntToDoubleFunction slope;
    private final double target;
    private final double direction;

    SwitchSearch(double start, double[] state, double[] parameters, IntToDoubleFunction slope, double target) {
        this.start = start;
        this.state = state;
        this.parameters = parameters;
        this.slope = slope;
        this.target = target;
        this.direction = Math.signum(target - start);
    }

    /** The time, or NaN. A switch on the target itself counts, so that f is taken from the near side of it. */
    double first(List<Tape> markers) {
        return first(markers.stream().map(Watch::new).toList(), start, target + direction * Math.ulp(target));
    }

    private double first(List<Watch> watches, double near, double far) {
        double middle = near + (far - near) / 2;
        boolean areNeighbours = middle == near || middle == far;
        List<Watch> open = new ArrayList<>();
        for (Watch watch : watches) {
            if (watch.mayChange(near, far, areNeighbours)) {
                open.add(watch);
            }
        }
        if (open.isEmpty()) {
            return Double.NaN;
        }
        if (areNeighbours) {
            // Either will do, as f is evaluated only beside a stop. The shorter is the one that the file names.
            return Double.toString(near).length() < Double.toString(far).length() ? near : far;
        }
        double found = first(open, near, middle);
        return Double.isNaN(found) ? first(open, middle, far) : found;
    }

    private final class Watch {
        private final Tape marker;
        private final double earliest;

        /**
         * Over shorter stretches only the ends are compared. It grows with the false alarms, for bounds never close in
         * on a marker such as t − t > 0.
         */
        private double resolution;

        private int falseAlarms;

        Watch(Tape marker) {
            this.marker = marker;
            double blur = marker.components()
                    .filter(clock -> slope.applyAsDouble(clock) != 0)
                    .mapToDouble(
                            clock -> Math.ulp(start) + Math.ulp(state[clock]) / Math.abs(slope.applyAsDouble(clock)))
                    .min()
                    .orElse(0);
            double beside = Math.nextAfter(start, target);
            this.earliest = beside + direction * (CLOCK_ULPS * blur + (start == 0 ? NEAREST : 0));
        }

        boolean mayChange(double near, double far, boolean areNeighbours) {
            double from = direction * (near - earliest) < 0 ? earliest : near;
            if (!(direction * (far - from) > 0) || over(from, far).isPoint()) {
                return false;
            }
            double width = Math.abs(far - from);
            if ((width > resolution && !areNeighbours) || !over(from, from).equals(over(far, far))) {
                return true;
            }
            if (++falseAlarms % ALARMS_PER_COARSENING == 0) {
                resolution = 2 * Math.max(resolution, width);
            }
            return false;
        }

        private Interval over(double from, double to) {
            Interval[] results = new Interval[marker.length()];
            for (int place = 0; place < results.length; place++) {
                Tape.Step step = marker.step(place);
                Operation operation = step.operation();
                Interval first = results[step.first()];
                results[place] = switch (operation) {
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

        private double clock(int component, double time) {
            return state[component] + slope.applyAsDouble(component) * (time - start);
        }
    }
}
