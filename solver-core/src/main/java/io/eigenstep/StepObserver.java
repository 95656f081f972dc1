package io.eigenstep;

import java.util.stream.DoubleStream;

/** A callback that is invoked after each step of {@link Integrator#advanceTo(double, StepObserver)}. */
@FunctionalInterface
public interface StepObserver {
    /**
     * Observes the step that has just been completed. {@link Integrator#interpolate} gives the state at any time within
     * the step.
     *
     * @param from the time at the start of the step
     * @param run the integrator, whose {@link Integrator#time time} is the end of the step
     */
    void observe(double from, Integrator run);

    /** A callback that receives the state at each output time of {@link StepObserver#atTimes}. */
    @FunctionalInterface
    interface Output {
        /**
         * Receives the state at one output time.
         *
         * @param t the output time
         * @param y the state at t; the array is overwritten for the next call, so copy it to keep it
         */
        void accept(double t, double[] y);
    }

    /**
     * Returns an observer that interpolates the state at each of the given output times as the run reaches it, and
     * passes the state to a callback. The observer stores no results, and can be used for one run only.
     *
     * @param times the output times, in the direction of integration and not behind the run's current time. They are
     *     consumed lazily, so the stream may be infinite. The observer throws {@link IllegalArgumentException} when it
     *     reads a time that lies behind the last step.
     * @param output receives each time and state
     */
    static StepObserver atTimes(DoubleStream times, Output output) {
        return new OutputAtTimes(times.iterator(), output);
    }
}
