package io.eigenstep.internal.newton;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.system.ErrorNorm;
import java.util.Arrays;

/** Butcher's transformation: it takes the residual of the {@link Stages} to the blocks, and their solutions back. */
final class Transformation {
    private final Stages stages;
    private final ErrorNorm norm;

    /** The right-hand sides of the blocks, which their solutions ΔW overwrite. */
    private final double[][] updates;

    private final double[] change;
    private final double[] weights;
    private final double[] squaredChanges;

    Transformation(Stages stages, ErrorNorm norm, int size) {
        this.stages = stages;
        this.norm = norm;
        this.updates = new double[stages.count()][size];
        this.change = new double[size];
        this.weights = new double[stages.count()];
        this.squaredChanges = new double[stages.count()];
    }

    /** (T⁻¹R)ᵢ = Σⱼ (T⁻¹)ᵢⱼ (λᵢ (hFⱼ − hP′ⱼ) − Eⱼ), for every block i. */
    double[][] residual(StageMatrix matrix, double stepSize) {
        for (int from = 0; from < change.length; from += Vectors.TILE) {
            int to = Vectors.tileEnd(from, change);
            for (int i = 0; i < updates.length; i++) {
                Arrays.fill(updates[i], from, to, 0);
                for (int j = 0; j < updates.length; j++) {
                    addStage(matrix, i, j, stepSize, from, to);
                }
            }
        }
        return updates;
    }

    private void addStage(StageMatrix matrix, int i, int j, double stepSize, int from, int to) {
        double[] residual = updates[i];
        double[] slope = stages.slopes[j];
        double[] predicted = stages.predictedIncrements[j];
        double[] correction = stages.corrections[j];
        double eigenvalue = matrix.eigenvalues[i];
        double weight = matrix.inverseTransform[i][j];
        for (int k = from; k < to; k++) {
            residual[k] += weight * (eigenvalue * (stepSize * slope[k] - predicted[k]) - correction[k]);
        }
    }

    /** E += T diag(scales) ΔW. Returns the largest change of a stage. */
    double applyUpdates(StageMatrix matrix, double[] scales) {
        Arrays.fill(squaredChanges, 0);
        for (int from = 0; from < change.length; from += Vectors.TILE) {
            int to = Vectors.tileEnd(from, change);
            for (int i = 0; i < updates.length; i++) {
                for (int j = 0; j < updates.length; j++) {
                    weights[j] = matrix.transform[i][j] * scales[j];
                }
                Vectors.combine(weights, updates, updates.length, change, from, to);
                Vectors.addScaled(1, change, stages.corrections[i], from, to);
                squaredChanges[i] += norm.inner(change, change, from, to);
            }
        }
        double largest = 0;
        for (double squared : squaredChanges) {
            largest = Math.max(largest, squared);
        }
        return Math.sqrt(largest);
    }

    /** The change of the last stage in the last {@link #applyUpdates}. */
    double[] lastChange() {
        return change;
    }
}
