package io.eigenstep.internal.problem;

import io.eigenstep.Preconditioner;
import io.eigenstep.internal.linalg.Vectors;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/** A preconditioner of the user's, in elapsed time and with its exceptions wrapped. */
public final class UserPreconditioner {
    /**
     * A result of zeros or NaN makes the step shorter, which mends a singular matrix. If so many in a row have not
     * helped, the run would only creep on in steps too short to need a solve.
     */
    private static final int MOST_USELESS_RESULTS = 100;

    private final AtomicInteger uselessResults = new AtomicInteger();
    private final Preconditioner preconditioner;
    private final TimeFrame timeFrame;

    public UserPreconditioner(Preconditioner preconditioner, TimeFrame timeFrame) {
        this.preconditioner = preconditioner;
        this.timeFrame = timeFrame;
    }

    /** Roughly (I − γJ)⁻¹ at the given point, to be applied in place. */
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
        } else if (uselessResults.incrementAndGet() >= MOST_USELESS_RESULTS) {
            throw new IllegalStateException("the preconditioner keeps returning zeros, NaN or infinity");
        }
    }
}
