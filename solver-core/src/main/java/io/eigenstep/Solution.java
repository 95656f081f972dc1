package io.eigenstep;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.problem.Arguments;
import java.util.Arrays;
import java.util.List;

/**
 * The result of an integration: the stored states or dense output, the events that fired, and the work statistics.
 * Instances are immutable, and returned arrays are copies.
 */
public final class Solution {
    private final List<Point> points;
    private final List<Occurrence> events;
    private final boolean stopped;
    private final int size;
    private final Statistics statistics;
    private final int direction;

    /** The stored times multiplied by the direction of integration (±1), so that they increase for binary search. */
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
     * Returns the times at which states are stored, strictly monotonic in the direction of integration. For
     * {@link Solver#solve}, these are the start time, the end of every step, and the times of events. For
     * {@link Solver#solveAt}, they are the requested output times. If a terminal event ended the run, the last entry is
     * the time of that event.
     */
    public double[] times() {
        return points.stream().mapToDouble(Point::time).toArray();
    }

    /**
     * Returns the state at time t. Between step points, it is computed from the method's dense output, which is about
     * as accurate as the steps. At the time of an event, it is the state after the event.
     *
     * @param t for a result of {@link Solver#solve}, any time from the start to {@link #endTime}; for a result of
     *     {@link Solver#solveAt}, one of the {@link #times}
     * @return a new array with the state
     * @throws IllegalArgumentException if t is any other time
     */
    public double[] at(double t) {
        int found = Arrays.binarySearch(keys, key(t));
        int index = found >= 0 ? found : -found - 1;
        if (found < 0 && (index == 0 || index == keys.length)) {
            throw Arguments.illegalArgument(
                    "t = %s lies outside the solution, which runs from %s to %s",
                    t, points.get(0).time(), endTime());
        }
        Point point = points.get(index);
        if (found < 0 && !point.coversStep()) {
            throw Arguments.illegalArgument("t = %s is not one of the times that were kept", t);
        }
        double[] y = new double[size];
        point.curve().evaluate(t, y);
        return y;
    }

    /** Returns the time at which the solution ends, which is the last of the {@link #times}. */
    public double endTime() {
        return points.get(points.size() - 1).time();
    }

    /** Returns the state at {@link #endTime}, in a new array. */
    public double[] endState() {
        return at(endTime());
    }

    /** Returns an unmodifiable list of all events that fired during the run, in firing order. */
    public List<Occurrence> events() {
        return events;
    }

    /** Returns true if a {@link Event#stopping terminal event} fired at {@link #endTime}, and so ended the run. */
    public boolean isStopped() {
        return stopped;
    }

    /** Returns the work counters of the run. */
    public Statistics statistics() {
        return statistics;
    }

    /**
     * Returns the binary search key for time t. Adding 0.0 turns −0.0 into +0.0, which the search would otherwise treat
     * as different.
     */
    private double key(double t) {
        return direction * t + 0.0;
    }

    /** A piece of the solution, as a function of the user's time t (not the time elapsed since a restart). */
    interface Curve {
        void evaluate(double t, double[] y);
    }

    /**
     * A stored time of the solution, with the function that gives the state there.
     *
     * @param coversStep true if the curve is valid on the whole interval back to the previous point, and false if it is
     *     valid only at {@code time}
     */
    record Point(double time, Curve curve, boolean coversStep) {
        /** Creates a point that holds a single state, without dense output. */
        static Point of(double time, double[] state) {
            return new Point(time, (t, y) -> Vectors.copy(state, y), false);
        }

        /**
         * Creates the point for a step that ends at an event. At the event's time it gives the state after the event,
         * and at earlier times the step's dense output.
         */
        static Point afterEvent(double time, Curve before, double[] state) {
            Curve after = of(time, state).curve;
            return new Point(time, (t, y) -> (t == time ? after : before).evaluate(t, y), true);
        }
    }
}
