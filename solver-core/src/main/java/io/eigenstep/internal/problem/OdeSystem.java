package io.eigenstep.internal.problem;

import io.eigenstep.RightHandSide;
import io.eigenstep.internal.linalg.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The user's equations as a method sees them: in elapsed time, and with their exceptions wrapped. */
public final class OdeSystem {
    private final RightHandSide rightHandSide;
    private final int size;
    private final int equationOrder;
    private final int[] nonNegative;
    private final @Nullable MassMatrix mass;
    private final boolean threadSafe;
    private final TimeFrame timeFrame;

    /** Wraps f for one run. {@code nonNegative} lists the components that the user declared so. */
    public OdeSystem(
            RightHandSide rightHandSide,
            int size,
            int equationOrder,
            int[] nonNegative,
            @Nullable MassMatrix mass,
            boolean threadSafe,
            TimeFrame timeFrame) {
        this.rightHandSide = rightHandSide;
        this.size = size;
        this.equationOrder = equationOrder;
        this.nonNegative = nonNegative;
        this.mass = mass;
        this.threadSafe = threadSafe;
        this.timeFrame = timeFrame;
    }

    public int size() {
        return size;
    }

    /** d, if the state is y, y′, … y⁽ᵈ⁻¹⁾ of equations of order d; the system is their first-order form. */
    public int equationOrder() {
        return equationOrder;
    }

    /** The user's time that passes in a unit of elapsed time: +1 or −1. */
    public int direction() {
        return timeFrame.direction();
    }

    /** The components that never fall below zero. The caller leaves the array as it is. */
    public int[] nonNegative() {
        return nonNegative;
    }

    /** M, or null for the identity. */
    public @Nullable MassMatrix mass() {
        return mass;
    }

    /** Whether {@link #evaluate} may run on several threads at once. */
    public boolean isThreadSafe() {
        return threadSafe;
    }

    /**
     * Computes the slope at a trial point. Where f is not finite because a non-negative component has strayed below
     * zero, that component of y is set to zero and f is tried again.
     *
     * @return the number of calls of f, which the caller counts, since this may run on any thread
     */
    public int evaluate(double elapsed, double[] y, double[] slope) {
        call(elapsed, y, slope);
        if (nonNegative.length > 0 && Vectors.firstNonFinite(slope) >= 0 && raiseToZero(y)) {
            call(elapsed, y, slope);
            return 2;
        }
        return 1;
    }

    /** Sets the non-negative components that are below zero to zero, and tells whether there were any. */
    public boolean raiseToZero(double[] y) {
        return Vectors.raiseToZero(y, nonNegative);
    }

    private void call(double elapsed, double[] y, double[] slope) {
        Arrays.fill(slope, 0);
        try {
            rightHandSide.evaluate(timeFrame.evaluationTime(elapsed), y, slope);
        } catch (Exception e) {
            // Checked exceptions too: other JVM languages throw them undeclared.
            throw StepFailureException.inUserCode(e);
        }
        if (timeFrame.direction() < 0) {
            Vectors.scale(-1, slope, slope);
        }
    }
}
