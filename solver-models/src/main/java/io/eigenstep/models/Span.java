package io.eigenstep.models;

import io.eigenstep.models.internal.format.ode.RunOptions;

/**
 * The time span and output times that a model file requests. They come from the {@code @} options of an XPPAUT
 * {@code .ode} file. Instances are immutable.
 */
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

    /** Returns the start time of the integration, which is the file's option {@code t0} (default 0). */
    public double startTime() {
        return start;
    }

    /**
     * Returns the end time of the integration, {@code t0 + total}, where the file's option {@code total} defaults to
     * 20. The end time is never before the start time.
     */
    public double endTime() {
        return end;
    }

    /**
     * Returns the time at which output begins, which is the file's option {@code trans} (default: the start time). The
     * result is never before the start time, but may be after the end time.
     */
    public double firstOutputTime() {
        return firstOutput;
    }

    /**
     * Returns the time between consecutive output rows, which is the product of the file's options {@code dt} (default
     * 0.05) and {@code nout} (default 1). The result is never negative, but may be zero.
     */
    public double outputInterval() {
        return outputInterval;
    }
}
