package io.eigenstep;

import java.util.Objects;
import java.util.PrimitiveIterator;

/**
 * The observer behind {@link StepObserver#atTimes}: after each step, it interpolates the state at every output time
 * that the step has reached, and passes the state to the user's callback.
 */
final class OutputAtTimes implements StepObserver {
    private final PrimitiveIterator.OfDouble times;
    private final Output output;
    private double[] state = {};
    private double next;
    /** True if {@code next} holds an output time that was read from the iterator but has not been reached yet. */
    private boolean hasNext;

    OutputAtTimes(PrimitiveIterator.OfDouble times, Output output) {
        this.times = times;
        this.output = Objects.requireNonNull(output, "output");
    }

    @Override
    public void observe(double from, Integrator run) {
        double to = run.time();
        state = state.length == 0 ? run.state() : state;
        while (hasNext || times.hasNext()) {
            next = hasNext ? next : times.nextDouble();
            hasNext = to > from ? next > to : to < from ? next < to : next != to;
            if (hasNext) {
                return;
            }
            run.interpolate(next, state);
            output.accept(next, state);
        }
    }
}
