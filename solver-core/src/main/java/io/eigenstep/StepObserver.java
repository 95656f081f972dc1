package io.eigenstep;

import java.util.stream.DoubleStream;

/** Follows a run as it goes; see {@link Integrator#advanceTo(double, StepObserver)}. */
@FunctionalInterface
public interface StepObserver {
    /**
     * Called after each step, which leads from {@code from} to the run's {@link Integrator#time time}. The run can be
     * {@link Integrator#interpolate interpolated} between the two.
     */
    void observe(double from, Integrator run);

    /** Receives states. */
    @FunctionalInterface
    interface Output {
        /** Takes the state at t, in an array that the next call overwrites. */
        void accept(double t, double[] y);
    }

    /**
     * An observer for one run that hands on the state at each of the given times, as the run passes it. It takes the
     * times one by one and keeps nothing, so they may be endless. They must be in the order of integration, from the
     * run's present time on; one that the run has left behind is refused with an {@link IllegalArgumentException}.
     */
    static StepObserver atTimes(DoubleStream times, Output output) {
        return new OutputAtTimes(times.iterator(), output);
    }
}
