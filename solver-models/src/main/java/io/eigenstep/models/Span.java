package io.eigenstep.models;

import io.eigenstep.models.internal.format.ode.RunOptions;

/** The run that a model file asks for. Immutable. */
public final class Span {
    private final double start;
    private final double end;
    private final double firstOutput;
    private final double outputInterval;

    Span(RunOptions options) {
        this.start = options.start();
        this.end = options.end();
        this.firstOutput = options.firstOutput();
        this.outputInterval = options.outputInterval();
    }

    /** The start time, {@code t0}. */
    public double startTime() {
        return start;
    }

    /** The end time, {@code t0 + total}. It is not before the start. */
    public double endTime() {
        return end;
    }

    /** The time from which on output is wanted, {@code trans}. It is not before the start, but may be past the end. */
    public double firstOutputTime() {
        return firstOutput;
    }

    /** The time between two rows of output, {@code dt} × {@code nout}. It is not negative. */
    public double outputInterval() {
        return outputInterval;
    }
}
