package io.eigenstep.cli.sweep;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;

/**
 * Executes the runs of {@code eigenstep sweep} outside the local thread pool, for example on a cluster. This interface
 * is public only for the solver-spark module, and is not part of the API.
 */
public interface SweepRunner {
    /**
     * Executes one run for each case (a numbered row of the parameter table), and passes the output of the runs to
     * {@code reports} in the order of the cases.
     */
    void run(Spec spec, Iterator<Case> cases, Consumer<Report> reports) throws InterruptedException;

    /** A serializable description of a sweep, with everything that another JVM needs to execute its runs. */
    interface Spec extends Serializable {
        /** Parses and compiles the model, and returns a thread-safe job that executes single runs. */
        Job prepare();
    }

    /** Executes single runs of a sweep. */
    interface Job {
        Report run(Case values);
    }

    /**
     * The input of one run.
     *
     * @param run the number of the run, counted from 1
     * @param values the run's row of the parameter table
     */
    @SuppressWarnings("ArrayRecordComponent") // Instances are never compared.
    record Case(long run, double[] values) implements Serializable {}

    /**
     * The output of one run.
     *
     * @param run the number of the run, counted from 1
     * @param status "success", "refused" if the run's values were rejected, or the failure reason in lower case
     * @param message the failure message, or empty if the run succeeded
     * @param rows the run's rows for {@code --output}, as CSV text
     * @param events the run's rows for {@code --events}, as CSV text
     * @param work one count for each {@code WorkCounter}, in the order of declaration
     * @param warnings the reasons to doubt the run's rows, usually none
     * @param checkedDigits the least digits that {@code --check} found, or NaN if the run was not checked or failed
     */
    @SuppressWarnings("ArrayRecordComponent") // Instances are never compared.
    record Report(
            long run,
            String status,
            String message,
            String rows,
            String events,
            long[] work,
            List<String> warnings,
            double checkedDigits)
            implements Serializable {}
}
