package io.eigenstep.internal.newton;

import io.eigenstep.internal.jacobian.BasePoint;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.system.RunContext;
import io.eigenstep.internal.work.Workers;

/**
 * The vectors of one step's stage equations E = A (h F(P + E) − h P′). The method writes the prediction P and h P′;
 * {@link NewtonSolver} finds the corrections E.
 */
public final class Stages {
    final double[][] predictions;
    final double[][] predictedIncrements;
    final double[][] corrections;

    /** The points P + E at which f was last evaluated, and its values there. */
    final double[][] points;

    final double[][] slopes;

    private final RunContext run;
    private final double[] times;
    private final int[] calls;
    private final int[] undefined;
    private final BasePoint base;
    private final Workers.Batch evaluation;

    /** The workers evaluate f. */
    public Stages(RunContext run, int stageCount, Workers workers) {
        int size = run.size();
        this.run = run;
        this.predictions = new double[stageCount][size];
        this.predictedIncrements = new double[stageCount][size];
        this.corrections = new double[stageCount][size];
        this.points = new double[stageCount][size];
        this.slopes = new double[stageCount][size];
        this.times = new double[stageCount];
        this.calls = new int[stageCount];
        this.undefined = new int[stageCount];
        this.base = new BasePoint(points[stageCount - 1], slopes[stageCount - 1]);
        this.evaluation = workers.batch(this::evaluateStage, size);
    }

    /** s. */
    public int count() {
        return times.length;
    }

    /** P(t + cᵢh). */
    public double[] prediction(int i) {
        return predictions[i];
    }

    /** h P′(t + cᵢh). */
    public double[] predictedIncrement(int i) {
        return predictedIncrements[i];
    }

    /** Eᵢ, as Newton's iteration has left it. The iteration starts from zero. */
    public double[] correction(int i) {
        return corrections[i];
    }

    /** The last point of stage i at which f was found finite. It lags one update behind P + E. */
    public double[] lastEvaluatedPoint(int i) {
        return points[i];
    }

    void place(StageMatrix matrix, double start, double stepSize) {
        for (int i = 0; i < times.length; i++) {
            times[i] = start + matrix.node(i) * stepSize;
        }
        base.place(times[times.length - 1], stepSize);
    }

    /** The Jacobian is taken at the last stage, where f is known already. */
    public BasePoint base() {
        return base;
    }

    /** Evaluates f at every stage, and returns a component that is not finite, or −1. */
    int evaluate() {
        evaluation.run(times.length);
        int nonFinite = -1;
        for (int i = 0; i < times.length; i++) {
            run.counters().rhsEvaluations += calls[i];
            if (nonFinite < 0) {
                nonFinite = undefined[i];
            }
        }
        return nonFinite;
    }

    private void evaluateStage(int i) {
        Vectors.add(predictions[i], corrections[i], points[i]);
        calls[i] = run.system().evaluate(times[i], points[i], slopes[i]);
        undefined[i] = Vectors.firstNonFinite(slopes[i]);
    }
}
