package io.eigenstep.internal.tolerance;

import java.util.Arrays;

/**
 * Pure relative error control for the components that multiply themselves, such as a population. An error in such a
 * component grows together with it, so no magnitude is too small to matter.
 *
 * <p>Relative accuracy is unattainable where a source sets in abruptly, or where roundoff error from other components
 * exceeds the value. Both show as a burst of step rejections. The component then gets its ordinary absolute tolerance
 * back until it has risen above that.
 */
final class RelativeControl {
    /** The absolute tolerance of a component that is exactly zero, as a fraction of its ordinary absolute tolerance. */
    private static final double FRACTION_AT_ZERO = 1e-30;

    /** The number of step rejections in a burst at which relative control of the last one's component is suspended. */
    private static final double MAX_REJECTIONS = 10;

    /** The amount by which each accepted step lowers the count of rejections in a burst. */
    private static final double CREDIT_PER_STEP = 0.25;

    /**
     * The row of the Jacobian for a component that multiplies itself shrinks with that component. The Jacobian is
     * outdated once the component has fallen by this factor, because the row then carries the errors of other
     * components into it.
     */
    private static final double MAX_FALL_PER_JACOBIAN = 30;

    private final double relative;
    private final boolean[] isMember;
    private final boolean[] isSuspended;

    /** For each component, whether its ordinary absolute tolerance would govern it, but has been removed. */
    private final boolean[] isActive;

    private final int[] members;

    /** For each member, its largest magnitude since the Jacobian was last evaluated. */
    private final double[] recentPeaks;

    private boolean isJacobianOutdated;
    private int count;
    private double rejections;

    RelativeControl(int size, double relative, int[] components) {
        this.relative = relative;
        this.isMember = new boolean[size];
        this.isSuspended = new boolean[size];
        this.isActive = new boolean[size];
        this.recentPeaks = new double[size];
        this.members = new int[size];
        for (int i : components) {
            add(i);
        }
    }

    /** Puts a component under relative control, unless it is under it already. */
    void add(int component) {
        if (!isMember[component]) {
            isMember[component] = true;
            members[count++] = component;
        }
    }

    /** Removes the ordinary absolute tolerances of the controlled components, for a step from the state y. */
    void apply(double[] y, double[] tolerances) {
        for (int k = 0; k < count; k++) {
            int i = members[k];
            boolean isSmall = relative * Math.abs(y[i]) < tolerances[i];
            isSuspended[i] &= isSmall;
            isActive[i] = isSmall && !isSuspended[i];
            recentPeaks[k] = Math.max(recentPeaks[k], Math.abs(y[i]));
            isJacobianOutdated |=
                    isActive[i] && recentPeaks[k] > MAX_FALL_PER_JACOBIAN * (Math.abs(y[i]) + ErrorNorm.MIN_TOLERANCE);
            if (!isSuspended[i]) {
                tolerances[i] *= y[i] == 0 ? FRACTION_AT_ZERO : 0;
            }
        }
    }

    boolean isActive(int component) {
        return isActive[component];
    }

    void noteJacobian() {
        Arrays.fill(recentPeaks, 0, count, 0);
        isJacobianOutdated = false;
    }

    boolean isJacobianOutdated() {
        return isJacobianOutdated;
    }

    void noteAcceptedStep() {
        rejections = Math.max(0, rejections - CREDIT_PER_STEP);
    }

    /** Records a step rejection caused by a component, and returns true if that suspends its relative control. */
    boolean noteRejection(int component) {
        if (!isActive[component] || ++rejections < MAX_REJECTIONS) {
            return false;
        }
        isSuspended[component] = true;
        isActive[component] = false;
        return true;
    }
}
