package io.eigenstep.internal.newton;

import io.eigenstep.internal.jacobian.BasePoint;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.problem.MassMatrix;
import io.eigenstep.internal.problem.RunContext;
import io.eigenstep.internal.work.Workers;
import java.util.Arrays;

/**
 * The vectors of one step's stage equations M E = A (h F(P + E) − M h P′). The method writes the prediction P and h P′;
 * {@link NewtonSolver} finds the corrections E. A step may use fewer stages than there is room for.
 */
public final class Stages {
    final double[][] predictions;
    final double[][] predictedIncrements;
    final double[][] corrections;
    /** The points P + E at which f was last evaluated, and its values there. */
    final double[][] points;

    final double[][] slopes;
    /** M h P′ and M E at the last evaluation. Without a mass matrix they are h P′ and E themselves. */
    final double[][] weightedIncrements;

    final double[][] weightedCorrections;

    /** Work space for the {@link StageDecoupling} in use. */
    final double[][] updates;

    final double[] change;
    double stepSize;

    private final RunContext run;
    private final double[] times;
    private final int[] calls;
    private final int[] undefined;
    private final BasePoint base = new BasePoint();
    private final Workers.Batch evaluation;
    private int count;
    private int baseStage;

    /** Makes room for so many stages. The workers evaluate f. */
    public Stages(RunContext run, int mostStages, Workers workers) {
        int size = run.size();
        this.run = run;
        this.predictions = new double[mostStages][size];
        this.predictedIncrements = new double[mostStages][size];
        this.corrections = new double[mostStages][size];
        boolean explicit = run.system().mass() == null;
        this.weightedIncrements = explicit ? predictedIncrements : new double[mostStages][size];
        this.weightedCorrections = explicit ? corrections : new double[mostStages][size];
        this.points = new double[mostStages][size];
        this.slopes = new double[mostStages][size];
        this.updates = new double[mostStages][size];
        this.change = new double[size];
        this.times = new double[mostStages];
        this.calls = new int[mostStages];
        this.undefined = new int[mostStages];
        this.evaluation = workers.batch(this::evaluateStage, size);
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

    /** The last point of the stage that matters most at which f was found finite. It lags one update behind P + E. */
    public double[] lastEvaluatedPoint() {
        return points[baseStage];
    }

    /** f at the {@link #lastEvaluatedPoint}. */
    public double[] lastEvaluatedSlope() {
        return slopes[baseStage];
    }

    /** h P′ at the stage where the Jacobian is taken. */
    double[] baseIncrement() {
        return predictedIncrements[baseStage];
    }

    void place(StageMatrix matrix, double start, double stepSize) {
        for (int i = 0; i < matrix.stageCount(); i++) {
            times[i] = start + matrix.node(i) * stepSize;
        }
        place(matrix.stageCount(), matrix.baseStage, stepSize);
    }

    void placeSingle(double time, double stepSize) {
        times[0] = time;
        place(1, 0, stepSize);
    }

    private void place(int count, int baseStage, double stepSize) {
        this.count = count;
        this.baseStage = baseStage;
        this.stepSize = stepSize;
        run.norm().dampFor(stepSize);
        placeBase();
    }

    void placeBase() {
        base.place(times[baseStage], stepSize, points[baseStage], slopes[baseStage]);
    }

    /** The Jacobian is taken at a stage, where f is known already. */
    public BasePoint base() {
        return base;
    }

    /** Overwrites v with M v, between iterations. */
    public void applyMass(double[] v) {
        MassMatrix mass = run.system().mass();
        if (mass != null) {
            Vectors.copy(v, weightedCorrections[0]);
            mass.matrix().multiply(weightedCorrections[0], v);
        }
    }

    void clearCorrections() {
        for (int i = 0; i < count; i++) {
            Arrays.fill(corrections[i], 0);
        }
    }

    /** Evaluates f at every stage, and returns a component that is not finite, or −1. */
    int evaluate() {
        evaluation.run(count);
        int nonFinite = -1;
        for (int i = 0; i < count; i++) {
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
        MassMatrix mass = run.system().mass();
        if (mass != null) {
            mass.matrix().multiply(predictedIncrements[i], weightedIncrements[i]);
            mass.matrix().multiply(corrections[i], weightedCorrections[i]);
        }
    }
}
