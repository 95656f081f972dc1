package io.eigenstep.internal.newton;

import io.eigenstep.internal.jacobian.BasePoint;
import io.eigenstep.internal.linalg.ParallelVectors;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.problem.MassMatrix;
import io.eigenstep.internal.problem.RunContext;
import io.eigenstep.internal.work.Workers;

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
    private final ParallelVectors vectors;
    private final double[] times;
    /**
     * For each stage, the number of calls of f in the last {@link #evaluate}. Stages may be evaluated concurrently, so
     * the run's counter is updated afterwards.
     */
    private final int[] calls;

    private final int[] nonFiniteComponents;
    private final BasePoint base = new BasePoint();
    private final Workers.Batch evaluation;
    /** The number of stages in the current step. */
    private int count;
    /** The index of the stage at which the Jacobian is evaluated. */
    private int baseStage;

    /**
     * Allocates the vectors for steps of up to {@code maxStages} stages.
     *
     * @param workers the threads that evaluate f at the stages
     */
    public Stages(RunContext run, int maxStages, Workers workers) {
        int size = run.size();
        this.run = run;
        this.vectors = new ParallelVectors(size, run.workers());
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
        this.times = new double[maxStages];
        this.calls = new int[maxStages];
        this.nonFiniteComponents = new int[maxStages];
        this.evaluation = workers.batch(this::evaluateStage, size);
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

    /** Sets the stage times and the Jacobian's evaluation point for a step that begins at {@code start}. */
    void setStep(StageMatrix matrix, double start, double stepSize) {
        for (int i = 0; i < matrix.stageCount(); i++) {
            times[i] = start + matrix.node(i) * stepSize;
        }
        setStep(matrix.stageCount(), matrix.baseStage, stepSize);
    }

    /** Sets up a step that has a single stage at the given time, where the Jacobian is also evaluated. */
    void setSingleStage(double time, double stepSize) {
        times[0] = time;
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
        base.set(times[baseStage], stepSize, points[baseStage], rhsValues[baseStage]);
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

    void clearCorrections() {
        for (int i = 0; i < count; i++) {
            vectors.clear(corrections[i]);
        }
    }

    /**
     * Evaluates f at the current value (predictor plus correction) of every stage.
     *
     * @return the index of a component of f that is not finite, or −1 if all are finite
     */
    int evaluate() {
        for (int i = 0; i < count; i++) {
            vectors.add(predictions[i], corrections[i], points[i]);
        }
        evaluation.run(count);
        int nonFinite = -1;
        for (int i = 0; i < count; i++) {
            run.counters().rhsEvaluations += calls[i];
            if (nonFinite < 0) {
                nonFinite = nonFiniteComponents[i];
            }
        }
        return nonFinite;
    }

    private void evaluateStage(int i) {
        calls[i] = run.system().evaluate(times[i], points[i], rhsValues[i]);
        nonFiniteComponents[i] = Vectors.firstNonFinite(rhsValues[i]);
        MassMatrix mass = run.system().mass();
        if (mass != null) {
            mass.matrix().multiply(predictedIncrements[i], massIncrements[i]);
            mass.matrix().multiply(corrections[i], massCorrections[i]);
        }
    }
}
