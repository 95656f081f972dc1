package io.eigenstep.internal.newton;

import io.eigenstep.internal.linalg.RowSweep;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.problem.RunContext;
import io.eigenstep.internal.tolerance.ErrorNorm;
import java.util.Arrays;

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

    private final double[] change;
    private final double[] gammas;
    /** For each stage, the factors with which the {@link #updates} form the change of its correction. */
    private final double[][] updateFactors;
    /** For each stage and each tile of the components, the sum of the squared weighted changes of the stage. */
    private final double[][] squaredChanges;

    /** The factors with which the {@link #updates} form the change of the step's result, if that is measured. */
    private final double[] resultFactors;
    /** For each tile of the components, the sum of the squared weighted changes of the step's result. */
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
        this.updateFactors = new double[count][count];
        this.formResidual = run.sweep(count == 2 ? this::formTwoResiduals : this::formResiduals);
        this.transformBack = run.sweep(count == 2 ? this::transformTwoBack : this::transformBack);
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
        formResidual.run();
        return updates;
    }

    private void formResiduals(int tile, int from, int to) {
        for (int i = 0; i < updates.length; i++) {
            Arrays.fill(updates[i], from, to, 0);
            for (int j = 0; j < updates.length; j++) {
                addStageTerm(i, j, from, to);
            }
        }
    }

    /** Adds the contribution of stage j to the right-hand side of linear system i. */
    private void addStageTerm(int i, int j, int from, int to) {
        double h = stages.stepSize;
        double b = matrix.transformedMatrix[i][j];
        double s = matrix.inverseTransform[i][j];
        double[] f = stages.rhsValues[j];
        double[] p = stages.massIncrements[j];
        double[] e = stages.massCorrections[j];
        double[] r = updates[i];
        for (int k = from; k < to; k++) {
            r[k] += b * (h * f[k] - p[k]) - s * e[k];
        }
    }

    /** Does the work of {@link #formResiduals} for two stages, in a single pass over the vectors. */
    private void formTwoResiduals(int tile, int from, int to) {
        double h = stages.stepSize;
        double b00 = matrix.transformedMatrix[0][0];
        double b01 = matrix.transformedMatrix[0][1];
        double b10 = matrix.transformedMatrix[1][0];
        double b11 = matrix.transformedMatrix[1][1];
        double s00 = matrix.inverseTransform[0][0];
        double s01 = matrix.inverseTransform[0][1];
        double s10 = matrix.inverseTransform[1][0];
        double s11 = matrix.inverseTransform[1][1];
        double[] f0 = stages.rhsValues[0];
        double[] f1 = stages.rhsValues[1];
        double[] p0 = stages.massIncrements[0];
        double[] p1 = stages.massIncrements[1];
        double[] e0 = stages.massCorrections[0];
        double[] e1 = stages.massCorrections[1];
        double[] r0 = updates[0];
        double[] r1 = updates[1];
        for (int k = from; k < to; k++) {
            double defect0 = h * f0[k] - p0[k];
            double defect1 = h * f1[k] - p1[k];
            double correction0 = e0[k];
            double correction1 = e1[k];
            r0[k] = (b00 * defect0 - s00 * correction0) + (b01 * defect1 - s01 * correction1);
            r1[k] = (b10 * defect0 - s10 * correction0) + (b11 * defect1 - s11 * correction1);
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
        double largest = Vectors.sum(squaredResultChange);
        for (int i = 0; i < updates.length; i++) {
            largest = Math.max(largest, matrix.importance[i] * matrix.importance[i] * Vectors.sum(squaredChanges[i]));
        }
        return tightening * Math.sqrt(largest / change.length);
    }

    private void transformBack(int tile, int from, int to) {
        measureResult(tile, from, to);
        for (int i = 0; i < updates.length; i++) {
            Vectors.combine(updateFactors[i], updates, updates.length, change, from, to);
            Vectors.addScaled(1, change, stages.corrections[i], from, to);
            squaredChanges[i][tile] = Vectors.weightedSquares(norm.weights(), change, from, to);
        }
    }

    private void measureResult(int tile, int from, int to) {
        if (resultFactors.length > 0) {
            Vectors.combine(resultFactors, updates, updates.length, change, from, to);
            squaredResultChange[tile] = Vectors.weightedSquares(norm.weights(), change, from, to);
        }
    }

    /** Does the work of {@link #transformBack(int, int, int)} for two stages, in a single pass over the vectors. */
    private void transformTwoBack(int tile, int from, int to) {
        measureResult(tile, from, to);
        double t00 = updateFactors[0][0];
        double t01 = updateFactors[0][1];
        double t10 = updateFactors[1][0];
        double t11 = updateFactors[1][1];
        double[] w0 = updates[0];
        double[] w1 = updates[1];
        double[] e0 = stages.corrections[0];
        double[] e1 = stages.corrections[1];
        double[] weights = norm.weights();
        double sum0 = 0;
        double sum1 = 0;
        for (int k = from; k < to; k++) {
            double change0 = t00 * w0[k] + t01 * w1[k];
            double change1 = t10 * w0[k] + t11 * w1[k];
            double weighted0 = weights[k] * change0;
            double weighted1 = weights[k] * change1;
            e0[k] += change0;
            e1[k] += change1;
            change[k] = change1;
            sum0 += weighted0 * weighted0;
            sum1 += weighted1 * weighted1;
        }
        squaredChanges[0][tile] = sum0;
        squaredChanges[1][tile] = sum1;
    }

    @Override
    public double[] lastChange() {
        return change;
    }
}
