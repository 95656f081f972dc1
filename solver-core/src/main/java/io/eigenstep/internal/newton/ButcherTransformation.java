package io.eigenstep.internal.newton;

import io.eigenstep.internal.linalg.RowSweep;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.problem.RunContext;
import io.eigenstep.internal.tolerance.ErrorNorm;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Decouples the Newton system of a multi-stage method by Butcher's transformation. Let A = T Λ T⁻¹ be the
 * eigendecomposition of the Runge-Kutta coefficient matrix ({@link StageMatrix}), and E the corrections to the
 * predicted stage values. The variables W = T⁻¹E then give one independent linear system M − hλᵢJ for each eigenvalue
 * λᵢ of A.
 */
final class ButcherTransformation implements StageDecoupling {
    private final Stages stages;
    private final StageMatrix matrix;
    private final ErrorNorm norm;
    private final double tightening;
    /**
     * The right-hand sides of the decoupled linear systems. The linear solver overwrites them with the Newton updates,
     * expressed in the eigenvector basis of the Runge-Kutta matrix.
     */
    private final double[][] updates;

    /**
     * The vectors of which the Newton residual is a linear combination, three for each stage j. Index 3j holds M times
     * the correction to the predicted state. Index 3j + 1 holds M times h times the predictor's derivative, and index
     * 3j + 2 holds f at the stage.
     */
    private final double[][] terms;

    private final double[] change;
    private final double[] gammas;
    /** For each decoupled linear system, the factors with which the {@link #terms} form its right-hand side. */
    private final double[][] termFactors;
    /** For each stage, the factors with which the {@link #updates} form the change of its correction. */
    private final double[][] updateFactors;
    /** For each stage and each tile of the components, the tile's term of the squared norm of the stage's change. */
    private final double[][] squaredChanges;

    /** The factors with which the {@link #updates} form the change of the step's result, if that is measured. */
    private final double[] resultFactors;
    /** For each tile of the components, its term of the squared norm of the change of the step's result. */
    private final double[] squaredResultChange;

    private final RowSweep formResidual;
    private final RowSweep transformBack;

    ButcherTransformation(Stages stages, StageMatrix matrix, RunContext run, double tightening) {
        int count = matrix.stageCount();
        this.stages = stages;
        this.matrix = matrix;
        this.norm = run.norm();
        this.tightening = tightening;
        this.updates = Arrays.copyOf(stages.updates, count);
        this.change = stages.change;
        this.gammas = new double[matrix.blockCount()];
        this.terms = IntStream.range(0, count)
                .boxed()
                .flatMap(j -> Stream.of(stages.massCorrections[j], stages.massIncrements[j], stages.rhsValues[j]))
                .toArray(double[][]::new);
        this.termFactors = new double[count][terms.length];
        this.updateFactors = new double[count][count];
        this.formResidual = run.sweep(this::formResidual);
        this.transformBack = run.sweep(this::transformBack);
        this.squaredChanges = new double[count][transformBack.tileCount()];
        this.resultFactors = new double[matrix.resultFactors.length];
        this.squaredResultChange = new double[transformBack.tileCount()];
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

    /**
     * Computes the residual of the stage equations in the eigenvector basis: T⁻¹A (hF − MhP′) − T⁻¹ME. Here A is the
     * Runge-Kutta matrix and T its matrix of eigenvectors. For each stage, F holds f, P′ the predictor's derivative,
     * and E the correction to the predictor.
     */
    @Override
    public double[][] residual() {
        int count = updates.length;
        for (int i = 0; i < count; i++) {
            for (int j = 0; j < count; j++) {
                termFactors[i][3 * j] = -matrix.inverseTransform[i][j];
                termFactors[i][3 * j + 1] = -matrix.transformedMatrix[i][j];
                termFactors[i][3 * j + 2] = matrix.transformedMatrix[i][j] * stages.stepSize;
            }
        }
        formResidual.run();
        return updates;
    }

    private void formResidual(int tile, int from, int to) {
        for (int i = 0; i < updates.length; i++) {
            Vectors.combine(termFactors[i], terms, terms.length, updates[i], from, to);
        }
    }

    @Override
    public double residualNorm() {
        return norm.of(updates[updates.length - 1]);
    }

    /**
     * Transforms the solutions of the decoupled linear systems back, and adds them to the stage corrections. Each
     * solution is multiplied by its entry of {@code scales}, and the results are combined with the eigenvector matrix
     * of the Runge-Kutta matrix.
     *
     * @return the largest weighted norm of the change of a stage, multiplied by that stage's
     *     {@link StageMatrix#importance} and by the {@link #tightening()}. The result of the step counts as a stage of
     *     importance 1 if the matrix is {@link StageMatrix#measuringResult measuring it}.
     */
    @Override
    public double applyUpdates(double[] scales) {
        for (int i = 0; i < updates.length; i++) {
            for (int j = 0; j < updates.length; j++) {
                updateFactors[i][j] = matrix.transform[i][j] * scales[Math.min(j, gammas.length - 1)];
            }
        }
        Vectors.multiply(matrix.resultFactors, scales, resultFactors, 0, resultFactors.length);
        transformBack.run();
        double largest = Math.sqrt(Vectors.sum(squaredResultChange));
        for (int i = 0; i < updates.length; i++) {
            largest = Math.max(largest, matrix.importance[i] * Math.sqrt(Vectors.sum(squaredChanges[i])));
        }
        return tightening * largest;
    }

    private void transformBack(int tile, int from, int to) {
        if (resultFactors.length > 0) {
            Vectors.combine(resultFactors, updates, updates.length, change, from, to);
            squaredResultChange[tile] = norm.inner(change, change, from, to);
        }
        for (int i = 0; i < updates.length; i++) {
            Vectors.combine(updateFactors[i], updates, updates.length, change, from, to);
            Vectors.addScaled(1, change, stages.corrections[i], from, to);
            squaredChanges[i][tile] = norm.inner(change, change, from, to);
        }
    }

    @Override
    public double[] lastChange() {
        return change;
    }
}
