package io.eigenstep.cli.sweep;

import java.io.Serializable;
import java.util.Iterator;
import java.util.function.Consumer;

/** Does the runs of {@code eigenstep sweep} elsewhere. It is public for solver-spark alone, and not part of the API. */
public interface SweepRunner {
    /** Hands over a report for each case, in order. */
    void run(Spec order, Iterator<Case> cases, Consumer<Report> reports) throws InterruptedException;

    /** All that another JVM needs to do the runs. */
    interface Spec extends Serializable {
        /** Reads and compiles the model. The result is thread-safe. */
        Job prepare();
    }

    /** Does one run. */
    interface Job {
        Report run(Case values);
    }

    /** A row of the table, with the number of its run. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Case(long run, double[] values) implements Serializable {}

    /**
     * What a run adds to the output.
     *
     * @param message why it failed, or empty
     * @param rows those of {@code --output}, as CSV
     * @param events those of {@code --events}
     * @param work a count for each {@code Counter}
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Report(long run, String status, String message, String rows, String events, long[] work)
            implements Serializable {}
}
