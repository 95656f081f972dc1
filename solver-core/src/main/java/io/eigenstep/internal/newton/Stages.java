package io.eigenstep.internal.newton;

import io.eigenstep.internal.jacobian.BasePoint;
import io.eigenstep.internal.linalg.RowSweep;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.problem.Evaluation;
import io.eigenstep.internal.problem.MassMatrix;
import io.eigenstep.internal.problem.RunContext;
import io.eigenstep.internal.work.Workers;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Holds the vectors of the implicit stage equations of one step, M E = A (h F(P + E) − M h P′), and evaluates the
 * right-hand side f at the stages.
 *
 * <p>M is the mass matrix, A the {@link StageMatrix}, h the step size and F the values of f at the stages. The
 * integration method writes the predictor P and its scaled derivative h P′, and {@link NewtonSolver} computes the
 * corrections E. A step may use fewer stages than were allocated.
 */
public final class Stages {
    final double[][] predictions;
    /** For each stage, h times the predictor's derivative at the time of the stage. */
    final double[][] predictedIncrements;

    final double[][] corrections;
    /** For each stage, the state (predictor plus correction, P + E) at which f was last evaluated. */
    final double[][] points;

    /** For each stage, the right-hand side f at the state in {@link #points}. */
    final double[][] rhsValues;
    /**
     * For each stage, the mass matrix times h times the predictor's derivative, as of the last {@link #evaluate}.
     * Without a mass matrix this is the same array as {@link #predictedIncrements}.
     */
    final double[][] massIncrements;

    /**
     * For each stage, the mass matrix times the correction to the predicted state, as of the last {@link #evaluate}.
     * Between Newton solves, {@link #applyMass} uses the first vector as workspace. Without a mass matrix this is the
     * same array as {@link #corrections}.
     */
    final double[][] massCorrections;

    /** Workspace of the {@link StageDecoupling}: the right-hand sides of the linear systems, then their solutions. */
    final double[][] updates;

    /** The change that the latest Newton iteration made to the correction of the last stage. */
    final double[] change;

    /**
     * The factor on f in the stage equations, apart from the Runge-Kutta coefficients. It is the step size h, except in
     * {@link NewtonSolver#solveSingle}, where it is h times the weight of the implicit term.
     */
    double stepSize;

    private final RunContext run;
    private final BasePoint base = new BasePoint();

    /** For each stage, its evaluation of f. */
    private final Evaluation[] evaluations;

    /** The evaluations of the current stages, followed by one more that is to run beside them. */
    private final Evaluation[] extendedEvaluations;

    private final RowSweep starting;
    private final RowSweep correcting;
    private final Workers.Batch massProducts;

    /** The number of stages in the current step. */
    private int count;
    /** The index of the stage at which the Jacobian is evaluated. */
    private int baseStage;

    /** Allocates the vectors for steps of up to {@code maxStages} stages. */
    public Stages(RunContext run, int maxStages) {
        int size = run.size();
        this.run = run;
        this.predictions = new double[maxStages][size];
        this.predictedIncrements = new double[maxStages][size];
        this.corrections = new double[maxStages][size];
        boolean explicit = run.system().mass() == null;
        this.massIncrements = explicit ? predictedIncrements : new double[maxStages][size];
        this.massCorrections = explicit ? corrections : new double[maxStages][size];
        this.points = new double[maxStages][size];
        this.rhsValues = new double[maxStages][size];
        this.updates = new double[maxStages][size];
        this.change = new double[size];
        this.evaluations = new Evaluation[maxStages];
        for (int i = 0; i < maxStages; i++) {
            evaluations[i] = new Evaluation(points[i], rhsValues[i]);
        }
        this.extendedEvaluations = Arrays.copyOf(evaluations, maxStages + 1);
        this.starting = run.sweep(this::startTile);
        this.correcting = run.sweep(this::correctTile);
        this.massProducts = run.workers().batch(this::multiplyByMass, size);
    }

    /** Returns the array that the method fills with the predicted state at the time of stage i. */
    public double[] prediction(int i) {
        return predictions[i];
    }

    /** Returns the array that the method fills with h times the predictor's derivative at the time of stage i. */
    public double[] predictedIncrement(int i) {
        return predictedIncrements[i];
    }

    /**
     * Returns the correction Eᵢ to the predicted state of stage i, as the last Newton solve left it. Each solve starts
     * from Eᵢ = 0.
     */
    public double[] correction(int i) {
        return corrections[i];
    }

    /**
     * Returns the state at which f was last evaluated in the base stage, the stage where the Jacobian is taken. After a
     * converged Newton solve, f is finite at this state, which lags one Newton update behind the final stage value.
     */
    public double[] lastEvaluatedPoint() {
        return points[baseStage];
    }

    /** Returns the right-hand side f at the {@link #lastEvaluatedPoint}. */
    public double[] lastEvaluatedRhs() {
        return rhsValues[baseStage];
    }

    /** Returns h times the predictor's derivative, h P′, at the stage where the Jacobian is evaluated. */
    double[] baseIncrement() {
        return predictedIncrements[baseStage];
    }

    /** Returns the mass matrix times the {@link #baseIncrement}, as of the last evaluation of f. */
    double[] baseMassIncrement() {
        return massIncrements[baseStage];
    }

    /** Returns the time of the stage where the Jacobian is evaluated. */
    double baseTime() {
        return evaluations[baseStage].time;
    }

    /** Writes into y the prediction plus a multiple of the correction, at the stage where the Jacobian is evaluated. */
    void baseState(double multiple, double[] y) {
        Vectors.blend(1, predictions[baseStage], multiple, corrections[baseStage], y, 0, y.length);
    }

    /** Sets the stage times and the Jacobian's evaluation point for a step that begins at {@code start}. */
    void setStep(StageMatrix matrix, double start, double stepSize) {
        for (int i = 0; i < matrix.stageCount(); i++) {
            evaluations[i].time = start + matrix.node(i) * stepSize;
        }
        setStep(matrix.stageCount(), matrix.baseStage, stepSize);
    }

    /** Sets up a step that has a single stage at the given time, where the Jacobian is also evaluated. */
    void setSingleStage(double time, double stepSize) {
        evaluations[0].time = time;
        setStep(1, 0, stepSize);
    }

    private void setStep(int count, int baseStage, double stepSize) {
        this.count = count;
        this.baseStage = baseStage;
        this.stepSize = stepSize;
        run.norm().scaleHighIndexWeights(stepSize);
        resetBasePoint();
    }

    /**
     * Sets the Jacobian's evaluation point, {@link #base()}, to the stage of the current step that has the index
     * {@link #baseStage}.
     */
    void resetBasePoint() {
        base.set(evaluations[baseStage].time, stepSize, points[baseStage], rhsValues[baseStage]);
    }

    /**
     * Returns the point at which the Jacobian is evaluated. It is one of the stages, because f is already known there.
     */
    public BasePoint base() {
        return base;
    }

    /**
     * Overwrites v with M v, where M is the mass matrix. Must not be called during a Newton solve, whose workspace this
     * method uses.
     */
    public void applyMass(double[] v) {
        MassMatrix mass = run.system().mass();
        if (mass != null) {
            Vectors.copy(v, massCorrections[0]);
            mass.matrix().multiply(massCorrections[0], v);
        }
    }

    /** Sets the corrections to zero, and the points at which f is evaluated to the predictions. */
    void startFromPredictions() {
        starting.run();
    }

    private void startTile(int tile, int from, int to) {
        for (int i = 0; i < count; i++) {
            Arrays.fill(corrections[i], from, to, 0);
            System.arraycopy(predictions[i], from, points[i], from, to - from);
        }
    }

    /**
     * Evaluates f at the current value (predictor plus correction) of every stage.
     *
     * @return the index of a component of f that is not finite, or −1 if all are finite
     */
    int evaluate() {
        correcting.run();
        return evaluateAtPoints(null);
    }

    private void correctTile(int tile, int from, int to) {
        for (int i = 0; i < count; i++) {
            Vectors.add(predictions[i], corrections[i], points[i], from, to);
        }
    }

    /**
     * Evaluates f at the {@link #points} of the stages as they are.
     *
     * @param extra another evaluation of f to run at the same time, or null
     * @return the index of a component of f that is not finite at a stage, or −1 if all are finite
     */
    int evaluateAtPoints(@Nullable Evaluation extra) {
        if (extra == null) {
            run.evaluate(evaluations, count);
        } else {
            System.arraycopy(evaluations, 0, extendedEvaluations, 0, count);
            extendedEvaluations[count] = extra;
            run.evaluate(extendedEvaluations, count + 1);
        }
        if (run.system().mass() != null) {
            massProducts.run(count);
        }
        for (int i = 0; i < count; i++) {
            if (evaluations[i].nonFiniteComponent() >= 0) {
                return evaluations[i].nonFiniteComponent();
            }
        }
        return -1;
    }

    /** Returns whether the last evaluation of f changed the state at which the Jacobian is evaluated. */
    boolean wasBaseClamped() {
        return evaluations[baseStage].wasClamped();
    }

    private void multiplyByMass(int i) {
        MassMatrix mass = Objects.requireNonNull(run.system().mass());
        mass.matrix().multiply(predictedIncrements[i], massIncrements[i]);
        mass.matrix().multiply(corrections[i], massCorrections[i]);
    }
}
