package io.eigenstep.spark;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The result of one run of a {@link SparkSweep} at one time: the state, the observables and the status of the run.
 * Instances are immutable.
 */
public final class SweepRow implements Serializable {
    private static final long serialVersionUID = 1;

    /** The number of the run, counted from 1. */
    private final long run;

    /** The final status of the run: "success", "refused", or a failure reason in lower case. */
    private final String status;

    /** The failure message of the run, or empty if it succeeded. */
    private final String message;

    /** The time of this row, or NaN if the run was rejected. */
    private final double time;

    /** The state vector at this row's time. */
    private final double[] state;

    /** The values of the model's observables at this row's time. */
    private final double[] observables;

    /** The warnings of the run, or null if this row was deserialized from a stream that lacks the field. */
    private final String @Nullable [] warnings;

    SweepRow(
            long run,
            String status,
            String message,
            String[] warnings,
            double time,
            double[] state,
            double[] observables) {
        this.run = run;
        this.status = status;
        this.message = message;
        this.warnings = warnings;
        this.time = time;
        this.state = state;
        this.observables = observables;
    }

    /**
     * Returns the number of the run to which this row belongs.
     *
     * @return the position of the run's set of values in the input RDD, counted from 1
     */
    public long run() {
        return run;
    }

    /**
     * Returns the final status of the run, which is the same in all its rows.
     *
     * @return {@code success}, the name of a {@link io.eigenstep.FailureReason} in lower case, or {@code refused} if
     *     the run's values were rejected before the first step
     */
    public String status() {
        return status;
    }

    /**
     * Returns the message that explains why the run failed or was rejected.
     *
     * @return the message, or an empty string if the run succeeded
     */
    public String message() {
        return message;
    }

    /**
     * Returns the reasons to doubt the result of the run, as {@link io.eigenstep.Statistics#warnings()} lists them.
     * They are the same in all rows of the run, whose status can still be {@code success}.
     *
     * @return an unmodifiable list, which is empty for a sound run
     */
    public List<String> warnings() {
        return warnings == null ? List.of() : List.of(warnings);
    }

    /**
     * Returns the time at which this row's state and observables were evaluated.
     *
     * @return the time, or NaN if the run was rejected
     */
    public double time() {
        return time;
    }

    /**
     * Returns the state vector at this row's time. It has all components of the model's problem. The components named
     * by the model's {@code stateNames()} come first.
     *
     * @return a copy of the state, or an empty array if the run was rejected
     */
    public double[] state() {
        return state.clone();
    }

    /**
     * Returns the values of the observables at this row's time, in the order of the model's {@code observableNames()}.
     *
     * @return a copy of the values, or an empty array if the run was rejected
     */
    public double[] observables() {
        return observables.clone();
    }
}
