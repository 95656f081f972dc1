package io.eigenstep;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.problem.Arguments;
import io.eigenstep.internal.problem.StepFailureException;
import io.eigenstep.internal.problem.TimeFrame;
import io.eigenstep.internal.step.Interpolant;
import io.eigenstep.internal.step.Stepper;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Collects the states, interpolants and events of a run for its {@link Solution}. It makes the run fail if the
 * estimated size of the stored steps and events reaches half of the maximum heap size.
 */
abstract class Recorder {
    /**
     * The estimated memory, in bytes, that a stored step or event takes in addition to its state vectors: object
     * headers, times and references.
     */
    private static final int OVERHEAD_BYTES = 320;

    final List<Solution.Point> points = new ArrayList<>();
    private final List<Occurrence> events = new ArrayList<>();
    private final double bytesPerState;
    /** The memory, in bytes, that the solution may still use for stored steps and events. */
    private double bytesLeft = Runtime.getRuntime().maxMemory() / 2.0;

    private Recorder(int size) {
        bytesPerState = (double) Double.BYTES * size;
    }

    /** Returns a recorder that stores the interpolant of every step, for {@link Solver#solve}. */
    static Recorder everyStep(Problem problem) {
        return new EveryStep(problem);
    }

    /**
     * Returns a recorder that stores the states at the given output times only, for {@link Solver#solveAt}.
     *
     * @param observer called at the start of the run, and whenever the run's time has changed
     */
    static Recorder atTimes(Problem problem, double[] times, StepObserver observer) {
        return new AtTimes(problem, times, observer);
    }

    /**
     * Returns a copy of the output times of a run.
     *
     * @throws IllegalArgumentException if the times are missing or not finite, or do not lead away from the start
     */
    static double[] validTimes(double start, double[] times) {
        Arguments.requireFinite(start, "the start time");
        Arguments.require(times.length > 0, "there are no output times");
        double end = times[times.length - 1];
        for (int k = 0; k < times.length; k++) {
            Arguments.requireFinite(times[k], "an output time");
            double before = k == 0 ? start : times[k - 1];
            if (times[k] == before ? k > 0 : (times[k] > before) != (end > start)) {
                throw Arguments.illegalArgument(
                        "the output times must lead away from the start, but %s follows %s", times[k], before);
            }
        }
        return times.clone();
    }

    /** Returns a recorder that stores neither steps nor events, for {@link Solver#start}. */
    static Recorder nothing() {
        return new Recorder(0) {
            @Override
            void record(Integrator run) {}
        };
    }

    /**
     * Records the events and any output up to the run's current time. It is called at the start of the run, and
     * whenever the run's time has changed.
     */
    void record(Integrator run) {
        if (!run.events().isEmpty()) {
            events.addAll(run.events());
            run.events().forEach(event -> chargeMemory(2));
        }
    }

    /**
     * Deducts one stored step or event, which holds the given number of state vectors, from the memory that remains for
     * the solution.
     */
    final void chargeMemory(double states) {
        bytesLeft -= states * bytesPerState + OVERHEAD_BYTES;
    }

    /**
     * Checks that the memory allowed for the solution, half of the maximum heap size, has room for one more state. It
     * is called before each advance of the run.
     *
     * @throws StepFailureException with {@link FailureReason#SOLUTION_TOO_LARGE} if there is no room
     */
    final void requireMemory() {
        if (bytesLeft < bytesPerState + OVERHEAD_BYTES) {
            throw StepFailureException.of(FailureReason.SOLUTION_TOO_LARGE, StepFailureException.NO_COMPONENT);
        }
    }

    /**
     * Saves the interpolant of the step just taken, if this recorder stores dense output. It is called after every
     * accepted step, including one too small to change the floating-point time.
     */
    void saveInterpolant(Stepper stepper, TimeFrame timeFrame) {}

    /** Returns the solution collected so far, which always ends with the run's current time and state. */
    final Solution solution(Integrator run) {
        if (points.isEmpty() || points.get(points.size() - 1).time() != run.time()) {
            points.add(Solution.Point.of(run.time(), run.state()));
        }
        return new Solution(points, events, run);
    }

    private static final class AtTimes extends Recorder {
        private final double[] times;
        private final StepObserver observer;
        /** The run's time at the last call of {@link #record}, or NaN before the first call. */
        private double recordedUpTo = Double.NaN;

        AtTimes(Problem problem, double[] times, StepObserver observer) {
            super(problem.size());
            this.times = times;
            this.observer = observer;
        }

        @Override
        void record(Integrator run) {
            super.record(run);
            double now = run.time();
            while (points.size() < times.length) {
                double next = times[points.size()];
                boolean passed = (next > recordedUpTo && next < now) || (next < recordedUpTo && next > now);
                if (next != now && !passed) {
                    break;
                }
                double[] y = run.state();
                run.interpolate(next, y);
                points.add(Solution.Point.of(next, y));
            }
            observer.observe(Double.isNaN(recordedUpTo) ? now : recordedUpTo, run);
            recordedUpTo = now;
        }
    }

    private static final class EveryStep extends Recorder {
        private final int[] nonNegative;
        /** The dense output of the latest accepted step, or null before the first step. */
        private Solution.@Nullable Curve curve;

        EveryStep(Problem problem) {
            super(problem.size());
            nonNegative = problem.definition().nonNegative;
        }

        @Override
        void saveInterpolant(Stepper stepper, TimeFrame timeFrame) {
            Interpolant interpolant = stepper.saveInterpolant();
            chargeMemory(interpolant.vectors());
            double origin = timeFrame.origin();
            int[] floored = nonNegative;
            curve = (t, y) -> {
                interpolant.evaluate(Math.abs(t - origin), y);
                Vectors.clampNegativesToZero(y, floored);
            };
        }

        @Override
        void record(Integrator run) {
            super.record(run);
            if (curve == null) {
                points.add(Solution.Point.of(run.time(), run.state()));
            } else if (run.events().isEmpty()) {
                points.add(new Solution.Point(run.time(), curve, true));
            } else {
                points.add(Solution.Point.afterEvent(run.time(), curve, run.state()));
            }
        }
    }
}
