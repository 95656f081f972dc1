package io.eigenstep.parallel;

import io.eigenstep.IntegrationException;
import io.eigenstep.Solution;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The result of one run of a {@link Sweep}: the input of the run, with either its solution or the exception that made
 * it fail.
 *
 * @param <T> the type of the sweep's inputs
 */
public final class Outcome<T> {
    private final T input;
    private final @Nullable Solution solution;
    private final @Nullable RuntimeException failure;
    private final List<String> warnings;

    Outcome(T input, @Nullable Solution solution, @Nullable RuntimeException failure) {
        this.input = input;
        this.solution = solution;
        this.failure = failure;
        Solution reached = failure instanceof IntegrationException partial ? partial.solution() : solution;
        this.warnings = reached == null ? List.of() : reached.statistics().warnings();
    }

    /** Returns the sweep input from which the problem of this run was created. */
    public T input() {
        return input;
    }

    /**
     * Returns the exception that made the run fail, if any.
     *
     * @return an {@link IntegrationException} if the integration failed, an {@link IllegalArgumentException} if the
     *     input or problem was rejected so that the run could not start, or an empty value if the run succeeded
     */
    public Optional<RuntimeException> failure() {
        return Optional.ofNullable(failure);
    }

    /**
     * Returns the reasons to doubt the result of the run, as {@link io.eigenstep.Statistics#warnings()} lists them. A
     * run with warnings can still be a success, with no {@link #failure()}.
     *
     * @return an unmodifiable list, which is empty for a sound run and for one that could not start; for a failed
     *     integration, the warnings up to the failure
     */
    public List<String> warnings() {
        return warnings;
    }

    /**
     * Returns the solution of a successful run. The partial solution of a failed integration is available from
     * {@link IntegrationException#solution()}.
     *
     * @return the solution at the sweep's output times
     * @throws RuntimeException the exception in {@link #failure()}, if the run failed
     */
    public Solution solution() {
        if (failure != null) {
            throw failure;
        }
        return Objects.requireNonNull(solution);
    }
}
