package io.eigenstep.internal.tolerance;

import io.eigenstep.internal.linalg.SquareMatrix;
import org.jspecify.annotations.Nullable;

/**
 * The default absolute tolerances, which scale with the solution so that a change of units does not change the
 * accuracy.
 *
 * <p>For component i, atolᵢ = max(10⁻³ · rtol · peakᵢ, floorᵢ), where peakᵢ is the largest |yᵢ| so far, and floorᵢ is
 * the {@link RoundoffFloor}. A component that multiplies itself has no absolute tolerance; see {@link RelativeControl}.
 */
public final class AutomaticTolerance implements AbsoluteTolerance {
    /**
     * The fraction of its peak magnitude below which a component is governed by the absolute tolerance instead of the
     * relative one.
     */
    private static final double FRACTION_OF_PEAK = 1e-3;

    private final double relative;
    private final RoundoffFloor floor;
    private final RelativeControl relativeControl;
    private final double[] tolerances;

    /** The largest magnitude of each component so far. */
    private final double[] peaks;

    /**
     * Creates the tolerances of one run.
     *
     * @param relative the relative tolerance
     * @param selfAmplifying the components that are known beforehand to multiply themselves
     */
    public AutomaticTolerance(double relative, RoundoffFloor floor, int[] selfAmplifying) {
        this.relative = relative;
        this.floor = floor;
        this.relativeControl = new RelativeControl(floor.size(), relative, selfAmplifying);
        this.tolerances = new double[floor.size()];
        this.peaks = new double[floor.size()];
    }

    @Override
    public double[] at(double[] y) {
        double[] floors = floor.at(y);
        for (int i = 0; i < y.length; i++) {
            double magnitude = Math.abs(y[i]);
            peaks[i] = magnitude > peaks[i] ? magnitude : peaks[i];
            double byPeak = relative * FRACTION_OF_PEAK * peaks[i];
            tolerances[i] = byPeak > floors[i] ? byPeak : floors[i];
        }
        floor.raiseForHigherIndex(relative * FRACTION_OF_PEAK, tolerances);
        relativeControl.apply(y, tolerances);
        return tolerances;
    }

    @Override
    public void noteJacobian(@Nullable SquareMatrix jacobian) {
        floor.noteJacobian(jacobian);
        relativeControl.noteJacobian();
    }

    @Override
    public boolean needsJacobian() {
        return relativeControl.isJacobianOutdated();
    }

    @Override
    public boolean isFarBelowScale(int component) {
        return relativeControl.isActive(component);
    }

    @Override
    public void noteStep(double stepSize) {
        floor.noteStep(stepSize);
        relativeControl.noteAcceptedStep();
    }

    @Override
    public boolean noteRejection(int component) {
        return relativeControl.noteRejection(component);
    }

    @Override
    public void controlRelativeError(int component) {
        relativeControl.add(component);
    }
}
