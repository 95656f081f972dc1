package io.eigenstep.internal.method.radau;

import io.eigenstep.internal.formula.LagrangeBasis;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.newton.NewtonSolver;
import io.eigenstep.internal.newton.StageMatrix;
import io.eigenstep.internal.newton.Stages;
import io.eigenstep.internal.step.FixedStepScheme;
import io.eigenstep.internal.step.FixedStepper;
import io.eigenstep.internal.step.Interpolant;
import io.eigenstep.internal.step.StepAttempt;

/**
 * Computes the steps of Radau IIA. The stages Y satisfy Y = yₙ + hA F(Y), where A is the Runge-Kutta matrix and F holds
 * the values of f at the stages.
 *
 * <p>The predictor P is the collocation polynomial of the previous step. The method is exact for a cubic, so the
 * corrections E = Y − P satisfy E = hA (F(P + E) − P′). The shared Newton solver expects this form.
 */
final class RadauScheme implements FixedStepScheme {
    private static final int LAST = RadauMethod.STAGES - 1;
    /**
     * The basic limit on Newton iterations for a step when the step size is adaptive. The Newton solver may allow extra
     * iterations to make up for reusing a factorization from another step size.
     */
    static final int MAX_NEWTON_ITERATIONS = 7;

    private final StageMatrix matrix;
    private final StepAttempt attempt;
    private final Stages stages;
    /** Whether the step size is fixed, so that a step cannot be shortened after a Newton failure. */
    private final boolean fixedStep;
    /** The collocation polynomial of the last accepted step. */
    private final CollocationPolynomial cubic;
    /** The differences Yᵢ − yₙ between the stages of the attempted step and the state at its start. */
    private final double[][] stageIncrements;

    private final double[] weights = new double[RadauMethod.STAGES];

    RadauScheme(StageMatrix matrix, StepAttempt attempt, boolean fixedStep) {
        int size = attempt.run().size();
        double[] nodes = {0, matrix.node(0), matrix.node(1), 1};
        this.matrix = matrix;
        this.attempt = attempt;
        this.stages = attempt.stages();
        this.fixedStep = fixedStep;
        this.cubic = new CollocationPolynomial(nodes, new double[size], new double[RadauMethod.STAGES][size]);
        this.stageIncrements = new double[RadauMethod.STAGES][size];
        attempt.newton().prepare(matrix);
    }

    @Override
    public void restart(double time, double[] y) {
        Vectors.copy(y, cubic.state);
        cubic.end = time;
        cubic.setToLine(0, y);
    }

    /** Replaces the predictor by the tangent line at the current state, with {@code derivative} as y′. */
    void restartFromDerivative(double[] derivative, double stepSize) {
        cubic.stepSize = stepSize;
        cubic.setToLine(stepSize, derivative);
    }

    @Override
    public int startingValues() {
        return 0;
    }

    @Override
    public void seed(double time, double[] y) {
        restart(time, y);
    }

    @Override
    public boolean attempt(double end) {
        double stepSize = end - cubic.end;
        for (int i = 0; i <= LAST; i++) {
            cubic.extrapolate(matrix.node(i), stepSize, stageIncrements[i], stages.predictedIncrement(i), weights);
            Vectors.add(cubic.state, stageIncrements[i], stages.prediction(i));
        }
        NewtonSolver.Outcome outcome = attempt.newton()
                .solve(
                        matrix,
                        cubic.end,
                        stepSize,
                        fixedStep ? FixedStepper.MAX_NEWTON_ITERATIONS : MAX_NEWTON_ITERATIONS);
        if (fixedStep
                && outcome == NewtonSolver.Outcome.DIVERGED
                && attempt.newton().solveDamped(matrix)) {
            outcome = NewtonSolver.Outcome.CONVERGED;
        }
        if (!attempt.converged(outcome)) {
            return false;
        }
        for (int i = 0; i <= LAST; i++) {
            Vectors.addScaled(1, stages.correction(i), stageIncrements[i]);
        }
        Vectors.add(cubic.state, stageIncrements[LAST], attempt.state());
        return attempt.isFinite(attempt.state());
    }

    /**
     * Evaluates the collocation polynomial u of the attempted step at the fraction x of the step.
     *
     * @param value receives u
     * @param increment receives hu′
     */
    void evaluateAttempt(double x, double[] value, double[] increment) {
        for (int i = 0; i <= LAST; i++) {
            weights[i] = LagrangeBasis.value(cubic.nodes, 0, cubic.nodes.length, i + 1, x);
        }
        Vectors.combine(weights, stageIncrements, stageIncrements.length, value);
        Vectors.addScaled(1, cubic.state, value);
        for (int i = 0; i <= LAST; i++) {
            weights[i] = LagrangeBasis.derivative(cubic.nodes, 0, cubic.nodes.length, i + 1, x, 1);
        }
        Vectors.combine(weights, stageIncrements, stageIncrements.length, increment);
    }

    /**
     * Computes {@code factor} · h (u′ − P′) at the start of the attempted step, where u is the step's collocation
     * polynomial and P the predictor. At that point M P′ equals f, up to the Newton error. M times the result is
     * therefore a multiple of the defect of u, obtained without an evaluation of f.
     */
    void derivativeJump(double factor, double[] jump) {
        for (int i = 0; i <= LAST; i++) {
            double weight = factor * LagrangeBasis.derivative(cubic.nodes, 0, cubic.nodes.length, i + 1, 0, 1);
            if (i == 0) {
                Vectors.scale(weight, stages.correction(i), jump);
            } else {
                Vectors.addScaled(weight, stages.correction(i), jump);
            }
        }
    }

    @Override
    public boolean commit(double end) {
        if (!attempt.projectAndCheck(cubic.end, end, stageIncrements[LAST])) {
            return false;
        }
        for (int k = 0; k <= LAST; k++) {
            Vectors.scale(-1, stageIncrements[LAST], cubic.differences[k]);
            if (k > 0) {
                Vectors.addScaled(1, stageIncrements[k - 1], cubic.differences[k]);
            }
        }
        Vectors.copy(attempt.state(), cubic.state);
        cubic.stepSize = end - cubic.end;
        cubic.end = end;
        return true;
    }

    @Override
    public double time() {
        return cubic.end;
    }

    @Override
    public double[] state() {
        return cubic.state;
    }

    @Override
    public void interpolate(double time, double[] y) {
        cubic.evaluate(time, y);
    }

    @Override
    public Interpolant saveInterpolant() {
        return cubic.copy();
    }
}
