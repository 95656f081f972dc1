package io.eigenstep;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.problem.Arguments;
import java.util.Arrays;
import java.util.List;

/** The result of a run. Immutable; every array that it returns is a new one. */
public final class Solution {
    private final List<Point> points;
    private final List<Occurrence> events;
    private final boolean stopped;
    private final int size;
    private final Statistics statistics;
    private final int direction;

    /** The times multiplied by the direction, so that they ascend. */
    private final double[] keys;

    Solution(List<Point> points, List<Occurrence> events, Integrator run) {
        this.points = List.copyOf(points);
        this.events = List.copyOf(events);
        this.stopped = run.isStopped();
        this.size = run.state().length;
        this.statistics = run.statistics();
        this.direction = points.get(points.size() - 1).time() < points.get(0).time() ? -1 : 1;
        this.keys = new double[points.size()];
        Arrays.setAll(keys, k -> key(points.get(k).time()));
    }

    /**
     * The times at which states are held, strictly in the order of integration: the start and the end of every step
     * after {@link Solver#solve}, and the chosen times after {@link Solver#solveAt}. The first kind also holds the
     * times of events, and both end where an event has stopped the run.
     */
    public double[] times() {
        return points.stream().mapToDouble(Point::time).toArray();
    }

    /**
     * The state at time t. After {@link Solver#solve} that is any time in the span, and the method's interpolant is
     * about as accurate as its steps. After {@link Solver#solveAt} it is one of the {@link #times}. At the time of an
     * event, it is the state after the event.
     *
     * @throws IllegalArgumentException for any other time
     */
    public double[] at(double t) {
        int found = Arrays.binarySearch(keys, key(t));
        int index = found >= 0 ? found : -found - 1;
        if (found < 0 && (index == 0 || index == keys.length)) {
            throw Arguments.refusal(
                    "t = %s lies outside the solution, which runs from %s to %s",
                    t, points.get(0).time(), endTime());
        }
        Point point = points.get(index);
        if (found < 0 && !point.coversStep()) {
            throw Arguments.refusal("t = %s is not one of the times that were kept", t);
        }
        double[] y = new double[size];
        point.curve().evaluate(t, y);
        return y;
    }

    /** The last of the {@link #times}. */
    public double endTime() {
        return points.get(points.size() - 1).time();
    }

    /** The state at {@link #endTime}. */
    public double[] endState() {
        return at(endTime());
    }

    /** The events that fired, in their order. */
    public List<Occurrence> events() {
        return events;
    }

    /** Whether the last of them include one that {@link Event#stopping stops} the run, at the {@link #endTime}. */
    public boolean isStopped() {
        return stopped;
    }

    /** The work that the run took. */
    public Statistics statistics() {
        return statistics;
    }

    /** Adding zero turns −0 into 0, which the search would tell apart. */
    private double key(double t) {
        return direction * t + 0.0;
    }

    /** The state as a function of the user's time. */
    interface Curve {
        void evaluate(double t, double[] y);
    }

    /** A held time. Its curve is valid there, and back to the point before if it covers the step. */
    record Point(double time, Curve curve, boolean coversStep) {
        static Point of(double time, double[] state) {
            return new Point(time, (t, y) -> Vectors.copy(state, y), false);
        }

        static Point afterEvent(double time, Curve before, double[] state) {
            Curve after = of(time, state).curve;
            return new Point(time, (t, y) -> (t == time ? after : before).evaluate(t, y), true);
        }
    }
}
