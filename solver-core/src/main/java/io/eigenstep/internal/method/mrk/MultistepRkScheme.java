package io.eigenstep.internal.method.mrk;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.newton.NewtonSolver;
import io.eigenstep.internal.newton.StageMatrix;
import io.eigenstep.internal.newton.Stages;
import io.eigenstep.internal.step.FixedStepScheme;
import io.eigenstep.internal.step.FixedStepper;
import io.eigenstep.internal.step.Interpolant;
import io.eigenstep.internal.step.StepAndOrderController;
import io.eigenstep.internal.step.StepAttempt;

/**
 * Computes the steps of {@code mrk}, {@code mrk3}, BDF and the BDF-like methods. A step predicts the stages from the
 * {@link DividedDifferences} of the solution, and solves the stage equations of the selected {@link MultistepRkFormula}
 * by Newton iteration. If the step is accepted, the new point is added to the differences.
 */
public final class MultistepRkScheme implements FixedStepScheme {
    private final MultistepRkMethod method;
    private final StepAttempt attempt;
    private final boolean fixedStep;
    private final DividedDifferences history;
    /**
     * The right-hand side f at the newest step point. Only the BDF-like formulas, which use fₙ₊₁ + αfₙ with a weight α
     * ≠ 0, need it; for all other formulas the array is empty. After a step it is recovered from the formula, without
     * an evaluation of f.
     */
    private final double[] derivative;

    private final double[] work;
    /** Whether {@link #derivative} holds the value of f at the newest step point. */
    private boolean hasDerivative;

    private MultistepRkFormula formula;
    /**
     * The correction of a step is the new solution value minus its prediction. This factor converts the correction of
     * the attempted step into its local error estimate.
     */
    private double errorFactor;

    /**
     * Creates a scheme for the orders from 1 to {@code highestOrder}, with the highest order selected.
     *
     * @param fixedStep whether the step size is fixed, so that a failed step cannot be repeated with a smaller one
     */
    public MultistepRkScheme(MultistepRkMethod method, int highestOrder, StepAttempt attempt, boolean fixedStep) {
        int size = attempt.run().size();
        this.method = method;
        this.attempt = attempt;
        this.fixedStep = fixedStep;
        this.history = new DividedDifferences(attempt.run(), highestOrder);
        this.formula = method.formula(highestOrder);
        this.derivative = new double[formula.alpha() == 0 ? 0 : size];
        this.work = new double[size];
        for (int order = 1; order <= highestOrder; order++) {
            attempt.newton().prepare(method.formula(order).matrix());
        }
    }

    DividedDifferences history() {
        return history;
    }

    /** Selects the order of the following steps. */
    void select(int order) {
        formula = method.formula(order);
    }

    @Override
    public void restart(double time, double[] y) {
        history.restart(time, y);
        hasDerivative = false;
    }

    /**
     * Discards all history except the newest point, and takes {@code initialDerivative} as y′ there. The next step must
     * be of order 1.
     */
    void restartFromDerivative(double[] initialDerivative) {
        history.restartFromDerivative(initialDerivative);
        System.arraycopy(initialDerivative, 0, derivative, 0, derivative.length);
        hasDerivative = true;
    }

    @Override
    public int startingValues() {
        return formula.order();
    }

    @Override
    public void seed(double time, double[] y) {
        // The correction is the new value minus the extrapolation of the polynomial through all previous points.
        history.interpolate(time, work);
        Vectors.scale(-1, work, work);
        Vectors.addScaled(1, y, work);
        history.appendRaisingDegree(time, y, work);
        hasDerivative = false;
    }

    @Override
    public boolean attempt(double end) {
        StageMatrix matrix = formula.matrix();
        Stages stages = attempt.stages();
        int order = formula.order();
        int last = matrix.stageCount() - 1;
        double stepSize = end - history.time();
        double quadrature = 0;
        if (derivative.length > 0) {
            if (!computeDefectAtStart(stepSize)) {
                return false;
            }
            quadrature = formula.alpha() * matrix.entry(0, 0) * history.errorShapeDerivative();
        }
        for (int i = 0; i <= last; i++) {
            history.predict(
                    order, matrix.node(i) * stepSize, stepSize, stages.prediction(i), stages.predictedIncrement(i));
            quadrature += matrix.entry(last, i) * history.errorShapeDerivative();
        }
        if (derivative.length > 0) {
            Vectors.addScaled(formula.alpha(), work, stages.predictedIncrement(0));
        }
        if (!attempt.converged(solveStages(matrix, stepSize))) {
            return false;
        }
        // The local error is estimated as a multiple of the correction (new value minus prediction). The last row of
        // the stage matrix acts as a quadrature rule that integrates the derivative of the predictor's error. The
        // variable "defect" is the relative error of that rule for the actual step sizes. The multiple is the larger of
        // the defect and the error constant. The error constant suffices at equal step sizes, but the defect is larger
        // after a sharp step size reduction.
        double defect = Math.abs(quadrature / history.errorShape(order) - 1);
        errorFactor = defect > formula.errorConstant() ? defect : formula.errorConstant();
        return attempt.setState(stages.prediction(last), correction(), errorFactor);
    }

    private NewtonSolver.Outcome solveStages(StageMatrix matrix, double stepSize) {
        NewtonSolver newton = attempt.newton();
        int maxIterations =
                fixedStep ? FixedStepper.MAX_NEWTON_ITERATIONS : StepAndOrderController.MAX_NEWTON_ITERATIONS;
        NewtonSolver.Outcome outcome = newton.solve(matrix, history.time(), stepSize, maxIterations);
        // If a fixed step does not resolve an initial transient, the predictor through it can be far off.
        boolean isRescued = fixedStep
                && outcome == NewtonSolver.Outcome.DIVERGED
                && newton.solveDampedFrom(matrix, history.state());
        return isRescued ? NewtonSolver.Outcome.CONVERGED : outcome;
    }

    /**
     * Computes the defect hP′ − hf of the predictor P at the start of the step, which a BDF-like formula needs, and
     * stores it in {@code work}. Returns false if f is not finite there.
     */
    private boolean computeDefectAtStart(double stepSize) {
        if (!hasDerivative) {
            Vectors.copy(history.state(), work);
            attempt.run().evaluate(history.time(), work, derivative);
            hasDerivative = attempt.isFinite(derivative);
        }
        history.predict(formula.order(), 0, stepSize, attempt.stages().prediction(0), work);
        Vectors.addScaled(-stepSize, derivative, work);
        return hasDerivative;
    }

    /** Returns the weighted norm of the correction of the last attempt, which is its new value minus the prediction. */
    double correctionNorm() {
        return attempt.error() / errorFactor;
    }

    @Override
    public boolean commit(double end) {
        double start = history.time();
        if (!attempt.projectAndCheck(start, end, correction())) {
            return false;
        }
        if (derivative.length > 0) {
            // Recover f at the new point from the formula. This saves an evaluation of f, in which the stiffness would
            // amplify the error of the Newton iteration.
            Vectors.scale(1 / (end - start), attempt.stages().predictedIncrement(0), derivative);
            Vectors.addScaled(1 / (formula.matrix().entry(0, 0) * (end - start)), correction(), derivative);
        }
        history.append(formula.order(), end, attempt.state(), correction());
        return true;
    }

    /** Returns the correction of the last stage, which is the new solution value minus its prediction. */
    private double[] correction() {
        return attempt.stages().correction(formula.matrix().stageCount() - 1);
    }

    @Override
    public double time() {
        return history.time();
    }

    @Override
    public double[] state() {
        return history.state();
    }

    /** Returns the degree of the dense output polynomial of the last step. */
    public int degree() {
        return history.degree();
    }

    @Override
    public void interpolate(double time, double[] y) {
        history.interpolate(time, y);
    }

    @Override
    public Interpolant saveInterpolant() {
        return history.saveInterpolant();
    }
}
