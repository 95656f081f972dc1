package io.eigenstep;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.problem.StepFailureException;
import io.eigenstep.internal.problem.TimeFrame;
import io.eigenstep.internal.step.Interpolant;
import io.eigenstep.internal.step.Stepper;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects the {@link Solution} of a run. */
abstract class Recorder {
    /** What a kept step or event takes beside its states, in headers, times and references. */
    private static final int OVERHEAD_BYTES = 320;

    final List<Solution.Point> points = new ArrayList<>();
    private final List<Occurrence> events = new ArrayList<>();
    private final double bytesPerState;
    private double bytesLeft = Runtime.getRuntime().maxMemory() / 2.0;

    private Recorder(int size) {
        bytesPerState = (double) Double.BYTES * size;
    }

    static Recorder everyStep(Problem problem) {
        return new EveryStep(problem);
    }

    static Recorder atTimes(Problem problem, double[] times) {
        return new AtTimes(problem, times);
    }

    static Recorder nothing() {
        return new Recorder(0) {
            @Override
            void record(Integrator run) {}
        };
    }

    /** Called at the start, and whenever the run's time has changed. */
    void record(Integrator run) {
        if (!run.events().isEmpty()) {
            events.addAll(run.events());
            run.events().forEach(event -> spend(2));
        }
    }

    final void spend(double states) {
        bytesLeft -= states * bytesPerState + OVERHEAD_BYTES;
    }

    /** Called before the run moves on. */
    final void requireRoom() {
        if (bytesLeft < bytesPerState + OVERHEAD_BYTES) {
            throw StepFailureException.of(FailureReason.SOLUTION_TOO_LARGE, StepFailureException.NO_COMPONENT);
        }
    }

    /** Called after each step of the method, even one too short to change the time. */
    void keep(Stepper stepper, TimeFrame timeFrame) {}

    /** What has been collected, up to where the run stands. */
    final Solution solution(Integrator run) {
        if (points.isEmpty() || points.get(points.size() - 1).time() != run.time()) {
            points.add(Solution.Point.of(run.time(), run.state()));
        }
        return new Solution(points, events, run);
    }

    private static final class AtTimes extends Recorder {
        private final double[] times;
        private double recordedUpTo = Double.NaN;

        AtTimes(Problem problem, double[] times) {
            super(problem.size());
            this.times = times;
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
            recordedUpTo = now;
        }
    }

    private static final class EveryStep extends Recorder {
        private final int[] nonNegative;
        private Solution.@Nullable Curve curve;

        EveryStep(Problem problem) {
            super(problem.size());
            nonNegative = problem.definition().nonNegative;
        }

        @Override
        void keep(Stepper stepper, TimeFrame timeFrame) {
            Interpolant interpolant = stepper.keep();
            spend(interpolant.vectors());
            double origin = timeFrame.origin();
            int[] floored = nonNegative;
            curve = (t, y) -> {
                interpolant.evaluate(Math.abs(t - origin), y);
                Vectors.raiseToZero(y, floored);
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
