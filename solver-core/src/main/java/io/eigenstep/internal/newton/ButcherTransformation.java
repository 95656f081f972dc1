package io.eigenstep.internal.newton;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.tolerance.ErrorNorm;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Decouples the Newton system of a multi-stage method by Butcher's transformation. With the {@link StageMatrix} A = T Λ
 * T⁻¹, the variables W = T⁻¹E give one independent linear system M − hλᵢJ for each eigenvalue λᵢ.
 */
final class ButcherTransformation implements StageDecoupling {
    private final Stages stages;
    private final StageMatrix matrix;
    private final ErrorNorm norm;
    private final double tightening;
    /** The right-hand sides of the decoupled linear systems, which the solver overwrites with the Newton updates ΔW. */
    private final double[][] updates;

    /**
     * The vectors that the residual is a linear combination of: M Eⱼ, M h P′ⱼ and fⱼ of stage j, at indices 3j, 3j + 1
     * and 3j + 2.
     */
    private final double[][] terms;

    private final double[] change;
    private final double[] gammas;
    private final double[] weights;
    private final double[] squaredChanges;

    ButcherTransformation(Stages stages, StageMatrix matrix, ErrorNorm norm, double tightening) {
        int count = matrix.stageCount();
        this.stages = stages;
        this.matrix = matrix;
        this.norm = norm;
        this.tightening = tightening;
        this.updates = Arrays.copyOf(stages.updates, count);
        this.change = stages.change;
        this.gammas = new double[matrix.blockCount()];
        this.terms = IntStream.range(0, count)
                .boxed()
                .flatMap(j -> Stream.of(stages.massCorrections[j], stages.massIncrements[j], stages.rhsValues[j]))
                .toArray(double[][]::new);
        this.weights = new double[terms.length];
        this.squaredChanges = new double[count];
    }

    @Override
    public double[] gammas() {
        Vectors.scale(stages.stepSize, matrix.eigenvalues, gammas);
        return gammas;
    }

    @Override
    public double tightening() {
        return tightening;
    }

    @Override
    public int blockCount() {
        return gammas.length;
    }

    /** Computes the transformed residual of the stage equations, T⁻¹R = T⁻¹A (hF − MhP′) − T⁻¹ME. */
    @Override
    public double[][] residual() {
        int count = updates.length;
        for (int i = 0; i < count; i++) {
            for (int j = 0; j < count; j++) {
                weights[3 * j] = -matrix.inverseTransform[i][j];
                weights[3 * j + 1] = -matrix.transformedMatrix[i][j];
                weights[3 * j + 2] = matrix.transformedMatrix[i][j] * stages.stepSize;
            }
            Vectors.combine(weights, terms, terms.length, updates[i]);
        }
        return updates;
    }

    @Override
    public double residualNorm() {
        return norm.of(updates[updates.length - 1]);
    }

    /**
     * Transforms the solutions ΔW back and adds them to the stage corrections: E += T diag(scales) ΔW.
     *
     * @return the largest weighted norm of the change of a stage, multiplied by that stage's
     *     {@link StageMatrix#importance} and by the {@link #tightening()}
     */
    @Override
    public double applyUpdates(double[] scales) {
        Arrays.fill(squaredChanges, 0);
        for (int from = 0; from < change.length; from += Vectors.TILE) {
            int to = Vectors.tileEnd(from, change);
            for (int i = 0; i < updates.length; i++) {
                for (int j = 0; j < updates.length; j++) {
                    weights[j] = matrix.transform[i][j] * scales[Math.min(j, gammas.length - 1)];
                }
                Vectors.combine(weights, updates, updates.length, change, from, to);
                Vectors.addScaled(1, change, stages.corrections[i], from, to);
                squaredChanges[i] += norm.inner(change, change, from, to);
            }
        }
        double largest = 0;
        for (int i = 0; i < updates.length; i++) {
            largest = Math.max(largest, matrix.importance[i] * Math.sqrt(squaredChanges[i]));
        }
        return tightening * largest;
    }

    @Override
    public double[] lastChange() {
        return change;
    }
}
