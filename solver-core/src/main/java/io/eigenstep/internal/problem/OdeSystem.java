package io.eigenstep.internal.problem;

import io.eigenstep.RangedRightHandSide;
import io.eigenstep.RightHandSide;
import io.eigenstep.internal.linalg.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The user's equations M y′ = f(t, y) in the form that the methods use. Time is measured from the last restart and
 * always increases (see {@link TimeFrame}), so f is negated in a backward run. Exceptions from f are wrapped in a
 * {@link StepFailureException}.
 */
public final class OdeSystem {
    private final RightHandSide rightHandSide;
    private final int size;
    private final int equationOrder;
    private final int[] nonNegative;
    private final @Nullable MassMatrix mass;
    private final boolean threadSafe;
    private final TimeFrame timeFrame;

    /**
     * Wraps the right-hand side f for one run.
     *
     * @param nonNegative the indices of the components that the user declared non-negative
     * @param mass the mass matrix, or null for the identity
     */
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

    /**
     * Returns the order d of the differential equations. For d &gt; 1 this system is their first-order form, with the
     * state y, y′, …, y⁽ᵈ⁻¹⁾.
     */
    public int equationOrder() {
        return equationOrder;
    }

    /** Returns the direction of integration: +1 if t increases during the run, and −1 if it decreases. */
    public int direction() {
        return timeFrame.direction();
    }

    /** Returns the indices of the components that are declared non-negative. The caller must not modify the array. */
    public int[] nonNegative() {
        return nonNegative;
    }

    /** Returns the mass matrix M, or null for the identity. */
    public @Nullable MassMatrix mass() {
        return mass;
    }

    /** Returns true if {@link #evaluate} may be called from several threads concurrently. */
    public boolean isThreadSafe() {
        return threadSafe;
    }

    /** Returns true if f can be evaluated for a range of components. */
    boolean isRanged() {
        return rightHandSide instanceof RangedRightHandSide;
    }

    /**
     * Evaluates the right-hand side f at a trial point. If the result is not finite, any components of y that are
     * declared non-negative but are below zero are set to zero in place. If that changes y, f is evaluated again.
     *
     * @param elapsed the time since the last restart
     * @param derivative receives the value of f
     * @return the number of calls of f, 1 or 2; the caller adds it to the counters, because this method may run on any
     *     thread
     */
    public int evaluate(double elapsed, double[] y, double[] derivative) {
        call(elapsed, y, derivative);
        boolean isSuspect = nonNegative.length > 0 && Vectors.firstNonFinite(derivative) >= 0;
        return isSuspect && retryClamped(elapsed, y, derivative) ? 2 : 1;
    }

    /**
     * Sets the negative values of non-negative components of y to zero, and evaluates f again if there were any.
     *
     * @return true if f was evaluated
     */
    boolean retryClamped(double elapsed, double[] y, double[] derivative) {
        boolean clamped = clampNegativesToZero(y);
        if (clamped) {
            call(elapsed, y, derivative);
        }
        return clamped;
    }

    /**
     * Sets to zero the components of y that are declared non-negative but are below zero. Returns true if any was
     * changed.
     */
    public boolean clampNegativesToZero(double[] y) {
        return Vectors.clampNegativesToZero(y, nonNegative);
    }

    /** Evaluates f once, at exactly the given state. */
    void call(double elapsed, double[] y, double[] derivative) {
        Arrays.fill(derivative, 0);
        try {
            rightHandSide.evaluate(timeFrame.evaluationTime(elapsed), y, derivative);
        } catch (Exception e) {
            // Catch checked exceptions too, because other JVM languages throw them without declaring them.
            throw StepFailureException.inUserCode(e);
        }
        if (timeFrame.direction() < 0) {
            Vectors.scale(-1, derivative, derivative);
        }
    }

    /** Evaluates the components from ≤ i &lt; to of f. May be called only if {@link #isRanged} is true. */
    void call(double elapsed, double[] y, double[] derivative, int from, int to) {
        Arrays.fill(derivative, from, to, 0);
        try {
            ((RangedRightHandSide) rightHandSide).evaluate(timeFrame.evaluationTime(elapsed), y, derivative, from, to);
        } catch (Exception e) {
            throw StepFailureException.inUserCode(e);
        }
        if (timeFrame.direction() < 0) {
            Vectors.scale(-1, derivative, derivative, from, to);
        }
    }
}
