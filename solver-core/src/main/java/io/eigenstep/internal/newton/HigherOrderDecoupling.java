package io.eigenstep.internal.newton;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.tolerance.ErrorNorm;

/**
 * Reduces the Newton system of a one-stage method for n differential equations of order d from dn unknowns to n.
 *
 * <p>The only unknown is the correction x of the highest derivative in the state. The correction of derivative r is
 * κᵣx, with a factor κᵣ that the method supplies. The stage equation is x = A (hf − hP′), where A is a scalar
 * coefficient and P′ the predictor's derivative. Its iteration matrix is I − hA Σᵣ κᵣJᵣ, where Jᵣ is the Jacobian with
 * respect to derivative r.
 */
final class HigherOrderDecoupling implements StageDecoupling {
    private final Stages stages;
    private final ErrorNorm norm;
    /**
     * For equations of order d, the state holds the derivatives 0 to d − 1 of the solution. Entry r of this array is
     * the ratio of the Newton correction of derivative r to that of derivative d − 1.
     */
    private final double[] derivativeFactors;

    private final double[] gammas;
    private final double[][] updates;
    private double coefficient;

    HigherOrderDecoupling(Stages stages, ErrorNorm norm, int equationOrder) {
        this.stages = stages;
        this.norm = norm;
        this.derivativeFactors = new double[equationOrder];
        this.gammas = new double[equationOrder];
        this.updates = new double[][] {new double[stages.change.length / equationOrder]};
    }

    /**
     * Sets the coefficients of the integration formula for the current step.
     *
     * @param coefficient the scalar by which the stage equation multiplies h f
     * @param derivativeFactors for each derivative in the state, the ratio of its correction to that of the highest
     *     derivative
     */
    void setCoefficients(double coefficient, double[] derivativeFactors) {
        this.coefficient = coefficient;
        Vectors.copy(derivativeFactors, this.derivativeFactors);
    }

    @Override
    public double[] gammas() {
        Vectors.scale(coefficient * stages.stepSize, derivativeFactors, gammas);
        return gammas;
    }

    @Override
    public int blockCount() {
        return 1;
    }

    @Override
    public double[][] residual() {
        double[] residual = updates[0];
        double[] rhs = stages.rhsValues[0];
        double[] predicted = stages.predictedIncrements[0];
        double[] correction = stages.corrections[0];
        int highestOffset = rhs.length - residual.length;
        for (int i = 0; i < residual.length; i++) {
            residual[i] = coefficient * (stages.stepSize * rhs[highestOffset + i] - predicted[highestOffset + i])
                    - correction[highestOffset + i];
        }
        return updates;
    }

    @Override
    public double residualNorm() {
        return expand(1);
    }

    /**
     * Adds the Newton update to the corrections of all derivatives, and returns the weighted norm of the change.
     *
     * <p>The {@code scales}, one for each derivative, compensate for a factorization made at another step size. It is
     * not known which derivative makes a component stiff, so the geometric mean of the first and the last scale is
     * used.
     */
    @Override
    public double applyUpdates(double[] scales) {
        double size = expand(Math.sqrt(scales[0] * scales[derivativeFactors.length - 1]));
        Vectors.addScaled(1, stages.change, stages.corrections[0]);
        return size;
    }

    /**
     * Expands the update of the highest derivative to a change of the whole state, and returns the weighted norm of
     * that change. Derivative r changes by {@code scale * derivativeFactors[r]} times the update.
     */
    private double expand(double scale) {
        Vectors.stack(scale, derivativeFactors, updates[0], stages.change);
        return norm.of(stages.change);
    }

    @Override
    public double[] lastChange() {
        return stages.change;
    }
}
