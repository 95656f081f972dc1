package io.eigenstep;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.method.Interpolant;
import io.eigenstep.internal.method.Stepper;
import io.eigenstep.internal.system.Breakdown;
import io.eigenstep.internal.system.Clock;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects the {@link Solution} of a run. */
abstract class Recorder {
    final List<Solution.Point> points = new ArrayList<>();

    static Recorder everyStep(Problem problem) {
        return new EveryStep(problem);
    }

    static Recorder atTimes(double[] times) {
        return new AtTimes(times);
    }

    /** Called at the start, and whenever the run's time has changed. */
    abstract void record(Integrator run);

    /** Called before each step of the method. */
    void requireRoom() {}

    /** Called after each step of the method, even one too short to change the time. */
    void keep(Stepper stepper, Clock clock) {}

    /** What has been collected, up to where the run stands. */
    final Solution solution(Integrator run) {
        if (points.isEmpty() || points.get(points.size() - 1).time() != run.time()) {
            points.add(Solution.Point.of(run.time(), run.state()));
        }
        return new Solution(points, run.state().length, run.statistics());
    }

    private static final class AtTimes extends Recorder {
        private final double[] times;
        private double recordedUpTo = Double.NaN;

        AtTimes(double[] times) {
            this.times = times;
        }

        @Override
        void record(Integrator run) {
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
            recordedUpTo = now;
        }
    }

    private static final class EveryStep extends Recorder {
        /** What a kept step takes beside its state, in headers, times and references. */
        private static final int OVERHEAD_BYTES = 320;

        private final int[] nonNegative;
        private final double bytesPerState;
        private double bytesLeft = Runtime.getRuntime().maxMemory() / 2.0;
        private Solution.@Nullable Curve curve;

        EveryStep(Problem problem) {
            nonNegative = problem.nonNegative();
            bytesPerState = (double) Double.BYTES * problem.size();
        }

        @Override
        void requireRoom() {
            if (bytesLeft < bytesPerState + OVERHEAD_BYTES) {
                throw Breakdown.of(FailureReason.SOLUTION_TOO_LARGE, Breakdown.NO_COMPONENT);
            }
        }

        @Override
        void keep(Stepper stepper, Clock clock) {
            Interpolant interpolant = stepper.keep();
            bytesLeft -= interpolant.vectors() * bytesPerState + OVERHEAD_BYTES;
            double origin = clock.origin();
            int[] floored = nonNegative;
            curve = (t, y) -> {
                interpolant.evaluate(Math.abs(t - origin), y);
                Vectors.raiseToZero(y, floored);
            };
        }

        @Override
        void record(Integrator run) {
            points.add(
                    curve == null
                            ? Solution.Point.of(run.time(), run.state())
                            : new Solution.Point(run.time(), curve, true));
        }
    }
}
