package io.eigenstep.internal.newton;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.tolerance.ErrorNorm;

/**
 * The single stage of a method for n equations of order d. Only the correction x of the highest derivative in the state
 * is unknown, and that of derivative r is κᵣx. So x = A (hf − hP′) has n equations, and the matrix I − hA Σᵣ κᵣJᵣ.
 */
final class HigherOrderDecoupling implements StageDecoupling {
    private final Stages stages;
    private final ErrorNorm norm;
    private final double[] lifts;
    private final double[] gammas;
    private final double[][] updates;
    private double coefficient;

    HigherOrderDecoupling(Stages stages, ErrorNorm norm, int equationOrder) {
        this.stages = stages;
        this.norm = norm;
        this.lifts = new double[equationOrder];
        this.gammas = new double[equationOrder];
        this.updates = new double[][] {new double[stages.change.length / equationOrder]};
    }

    void place(double coefficient, double[] lifts) {
        this.coefficient = coefficient;
        Vectors.copy(lifts, this.lifts);
    }

    @Override
    public double[] gammas() {
        Vectors.scale(coefficient * stages.stepSize, lifts, gammas);
        return gammas;
    }

    @Override
    public int blockCount() {
        return 1;
    }

    @Override
    public double[][] residual() {
        double[] residual = updates[0];
        double[] slope = stages.slopes[0];
        double[] predicted = stages.predictedIncrements[0];
        double[] correction = stages.corrections[0];
        int top = slope.length - residual.length;
        for (int i = 0; i < residual.length; i++) {
            residual[i] = coefficient * (stages.stepSize * slope[top + i] - predicted[top + i]) - correction[top + i];
        }
        return updates;
    }

    @Override
    public double residualSize() {
        return lift(1);
    }

    /** Which of the Jᵣ makes a component stiff is not known, so the scale lies between those of the outer two. */
    @Override
    public double applyUpdates(double[] scales) {
        double size = lift(Math.sqrt(scales[0] * scales[lifts.length - 1]));
        Vectors.addScaled(1, stages.change, stages.corrections[0]);
        return size;
    }

    private double lift(double scale) {
        Vectors.stack(scale, lifts, updates[0], stages.change);
        return norm.of(stages.change);
    }

    @Override
    public double[] lastChange() {
        return stages.change;
    }
}
