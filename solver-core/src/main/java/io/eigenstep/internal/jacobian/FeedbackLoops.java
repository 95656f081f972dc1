package io.eigenstep.internal.jacobian;

import io.eigenstep.internal.linalg.GrowingMatrix;
import io.eigenstep.internal.linalg.SquareMatrix;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Finds the components of a large system that are likely to carry an unstable mode, from the feedback loops of length
 * one and two in the Jacobian. Such a component either amplifies itself, or forms a loop with another component whose
 * gain |JᵢⱼJⱼᵢ| exceeds the product of their decay rates. Neither test depends on the units of the components, and
 * diffusion and reversible binding pass neither.
 */
public final class FeedbackLoops {
    /** The ratio of a loop's gain to the product of its decay rates above which the loop counts as strong. */
    private static final double STRONG_GAIN = 1.1;

    /** The number of passes over the matrix in which the components that influence the active ones must be found. */
    private static final int MAX_PASSES = 4;

    /**
     * A system has negative feedback throughout if it has a negative loop for every so many nonzeros. An oscillating
     * reaction of two or three species on a mesh has that many, and a large reaction network seldom does.
     */
    private static final int NONZEROS_PER_LOOP = 25;

    private final boolean[] isActive;

    /** For each component, whether it is active or has been found to influence an active one. */
    private final boolean[] isUpstream;

    private final GrowingMatrix.Sink tracing = this::trace;
    private final double[] diagonal;
    private final GrowingMatrix.Sink inspection = this::inspect;
    private @Nullable SquareMatrix jacobian;
    private int activeCount;
    private int upstreamCount;
    private long negativeLoops;
    private long nonzeros;
    private boolean hasStrongNegativeLoop;

    public FeedbackLoops(int size) {
        this.isActive = new boolean[size];
        this.isUpstream = new boolean[size];
        this.diagonal = new double[size];
    }

    /**
     * Examines a Jacobian.
     *
     * @param matrix the Jacobian, or null if none is stored, in which case negative feedback is assumed
     * @param mass the mass matrix, whose diagonal gives the sign of each equation, or null for the identity
     */
    public void scan(@Nullable SquareMatrix matrix, @Nullable SquareMatrix mass) {
        jacobian = matrix;
        Arrays.fill(isActive, false);
        activeCount = 0;
        negativeLoops = 0;
        nonzeros = 0;
        hasStrongNegativeLoop = false;
        if (matrix == null) {
            return;
        }
        for (int i = 0; i < diagonal.length; i++) {
            diagonal[i] = matrix.diagonal(i);
            if (diagonal[i] * (mass == null ? 1 : mass.diagonal(i)) > 0) {
                activate(i);
            }
        }
        matrix.listNonzeros(inspection);
    }

    private void inspect(int i, int j, double value) {
        nonzeros++;
        // In a strong loop some entry exceeds the diagonal entry of its row, and in a negative loop one is negative.
        if (i != j && jacobian != null && (value < 0 || value > Math.abs(diagonal[i]))) {
            double gain = value * jacobian.entry(j, i);
            negativeLoops += value < 0 && gain < 0 ? 1 : 0;
            if (Math.abs(gain) > STRONG_GAIN * Math.abs(diagonal[i] * diagonal[j])) {
                hasStrongNegativeLoop |= gain < 0;
                activate(i);
                activate(j);
            }
        }
    }

    /**
     * Looks for a small subsystem that contains the active components of the last {@link #scan}, and that no other
     * component influences. Its eigenvalues are eigenvalues of the whole system. Returns true if there is one of at
     * most {@code maxSize} components, which {@link #isUpstream} then identifies.
     */
    public boolean isolate(@Nullable SquareMatrix mass, int maxSize) {
        System.arraycopy(isActive, 0, isUpstream, 0, isActive.length);
        upstreamCount = activeCount;
        for (int pass = 0; pass < MAX_PASSES && upstreamCount <= maxSize && jacobian != null; pass++) {
            int known = upstreamCount;
            jacobian.listNonzeros(tracing);
            if (mass != null) {
                mass.listNonzeros(tracing);
            }
            if (upstreamCount == known) {
                return true;
            }
        }
        return false;
    }

    private void trace(int row, int column, double value) {
        if (isUpstream[row] && !isUpstream[column]) {
            isUpstream[column] = true;
            upstreamCount++;
        }
    }

    /** Returns whether component i belongs to the subsystem that {@link #isolate} has found. */
    public boolean isUpstream(int i) {
        return isUpstream[i];
    }

    private void activate(int i) {
        activeCount += isActive[i] ? 0 : 1;
        isActive[i] = true;
    }

    /** Returns whether component i amplifies itself or is part of a strong loop. */
    public boolean isActive(int i) {
        return isActive[i];
    }

    /** Returns the number of components that are {@link #isActive active}. */
    public int activeCount() {
        return activeCount;
    }

    /** Returns whether some pair of active components forms a strong negative loop, and so is likely to oscillate. */
    public boolean hasStrongNegativeLoop() {
        return hasStrongNegativeLoop;
    }

    /**
     * Returns whether negative feedback loops, however weak, run through the whole system, so that it may oscillate.
     */
    public boolean hasNegativeFeedback() {
        return NONZEROS_PER_LOOP * negativeLoops >= nonzeros;
    }
}
