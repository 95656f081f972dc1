package io.eigenstep.internal.newton;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.tolerance.ErrorNorm;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Butcher's transformation, for one {@link StageMatrix}. */
final class ButcherTransformation implements StageDecoupling {
    private final Stages stages;
    private final StageMatrix matrix;
    private final ErrorNorm norm;
    private final double strictness;
    /** The right-hand sides of the blocks, which their solutions ΔW overwrite. */
    private final double[][] updates;

    /** M E, M h P′ and F of each stage in turn. */
    private final double[][] terms;

    private final double[] change;
    private final double[] gammas;
    private final double[] weights;
    private final double[] squaredChanges;

    ButcherTransformation(Stages stages, StageMatrix matrix, ErrorNorm norm, double strictness) {
        int count = matrix.stageCount();
        this.stages = stages;
        this.matrix = matrix;
        this.norm = norm;
        this.strictness = strictness;
        this.updates = Arrays.copyOf(stages.updates, count);
        this.change = stages.change;
        this.gammas = new double[matrix.blockCount()];
        this.terms = IntStream.range(0, count)
                .boxed()
                .flatMap(j -> Stream.of(stages.weightedCorrections[j], stages.weightedIncrements[j], stages.slopes[j]))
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
    public double strictness() {
        return strictness;
    }

    @Override
    public int blockCount() {
        return gammas.length;
    }

    /** T⁻¹R = T⁻¹A (hF − MhP′) − T⁻¹ME. */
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
    public double residualSize() {
        return norm.of(updates[updates.length - 1]);
    }

    /** E += T diag(scales) ΔW. Returns the largest change of a stage, times its importance. */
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
        return strictness * largest;
    }

    @Override
    public double[] lastChange() {
        return change;
    }
}
