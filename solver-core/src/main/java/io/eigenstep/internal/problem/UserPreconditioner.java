package io.eigenstep.internal.problem;

import io.eigenstep.Preconditioner;
import io.eigenstep.internal.linalg.Vectors;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/**
 * Wraps the user's preconditioner for one run. Converts the time elapsed since the last restart to the user's time t,
 * and wraps the preconditioner's exceptions in a {@link StepFailureException}.
 */
public final class UserPreconditioner {
    /**
     * The run fails when the preconditioner returns this many all-zero or non-finite vectors in a row. A few are
     * tolerated, because they lead to a smaller step size, which cures a singular matrix. If they persist, the run
     * could continue only with steps too small to need a linear solve.
     */
    private static final int MAX_USELESS_RESULTS = 100;

    private final AtomicInteger uselessResults = new AtomicInteger();
    private final Preconditioner preconditioner;
    private final TimeFrame timeFrame;

    public UserPreconditioner(Preconditioner preconditioner, TimeFrame timeFrame) {
        this.preconditioner = preconditioner;
        this.timeFrame = timeFrame;
    }

    /**
     * Sets up the preconditioner at the given point, and returns an operator that multiplies a vector in place by an
     * approximation of (I − γJ)⁻¹.
     *
     * @param elapsed the time since the last restart
     * @param gamma γ, the step size times a constant of the method
     */
    public Consumer<double[]> prepare(double elapsed, double[] y, double gamma) {
        Preconditioner.Inverse inverse;
        try {
            inverse = Objects.requireNonNull(
                    preconditioner.prepare(timeFrame.evaluationTime(elapsed), y, timeFrame.direction() * gamma),
                    "the preconditioner returned null");
        } catch (Exception e) {
            throw StepFailureException.inUserCode(e);
        }
        return v -> {
            try {
                inverse.apply(v);
                requireUseful(v);
            } catch (Exception e) {
                throw StepFailureException.inUserCode(e);
            }
        };
    }

    private void requireUseful(double[] result) {
        int first = 0;
        while (first < result.length && result[first] == 0) {
            first++;
        }
        if (first < result.length && Vectors.firstNonFinite(result) < 0) {
            uselessResults.set(0);
        } else if (uselessResults.incrementAndGet() >= MAX_USELESS_RESULTS) {
            throw new IllegalStateException("the preconditioner keeps returning zeros, NaN or infinity");
        }
    }
}
