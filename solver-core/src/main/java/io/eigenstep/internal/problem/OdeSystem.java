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
    private final double[] sides;
    private final @Nullable MassMatrix mass;
    private final boolean threadSafe;
    private final TimeFrame timeFrame;

    /** Whether {@link #retryClamped} has changed a point since the last {@link #takeClamped}. */
    private volatile boolean wasClamped;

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
        this.sides = new double[size];
        for (int i : nonNegative) {
            sides[i] = 1;
        }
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

    /**
     * Returns the side of zero on which each component belongs, +1 or −1, or 0 if it may have either sign. The run's
     * test for false changes of sign updates the array in place.
     */
    public double[] sides() {
        return sides;
    }

    /** Returns the mass matrix M, or null for the identity. */
    public @Nullable MassMatrix mass() {
        return mass;
    }

    /** Returns yᵢ′ from a value of f, or 0 if equation i does not give that derivative explicitly. */
    public double explicitDerivative(int i, double[] f) {
        return mass == null ? f[i] : mass.explicitDerivative(i, f);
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
        if (isSuspect && clampNegativesToZero(y)) {
            call(elapsed, y, derivative);
            return 2;
        }
        return 1;
    }

    /**
     * Applies {@link #clampToSides} to a point at which f is not finite, and evaluates f again if that changed the
     * point.
     *
     * @return true if f was evaluated
     */
    boolean retryClamped(double elapsed, double[] y, double[] derivative) {
        boolean clamped = clampToSides(y);
        if (clamped) {
            wasClamped = true;
            call(elapsed, y, derivative);
        }
        return clamped;
    }

    /** Returns whether f has been undefined at a point beyond zero since the last call of this method. */
    public boolean takeClamped() {
        boolean result = wasClamped;
        if (result) {
            wasClamped = false;
        }
        return result;
    }

    /** Sets to zero the components of y that are not on their {@link #sides side}. Returns true if any was changed. */
    public boolean clampToSides(double[] y) {
        boolean clamped = false;
        for (int i = 0; i < size; i++) {
            if (sides[i] * y[i] < 0) {
                y[i] = 0;
                clamped = true;
            }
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
        call(rightHandSide, elapsed, y, derivative);
        if (timeFrame.direction() < 0) {
            Vectors.scale(-1, derivative, derivative);
        }
    }

    /** Evaluates one of the user's functions of t and y, at the given time since the last restart. */
    public void call(RightHandSide function, double elapsed, double[] y, double[] values) {
        Arrays.fill(values, 0);
        try {
            function.evaluate(timeFrame.evaluationTime(elapsed), y, values);
        } catch (Exception e) {
            // Catch checked exceptions too, because other JVM languages throw them without declaring them.
            throw StepFailureException.inUserCode(e);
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
