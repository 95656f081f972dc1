package io.eigenstep.internal.method.li;

import io.eigenstep.internal.formula.Coefficients;
import io.eigenstep.internal.formula.LinearStability;
import io.eigenstep.internal.formula.Matrices;
import io.eigenstep.internal.formula.SimplifyingConditions;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.method.mrk.MultistepRkMethod;
import io.eigenstep.internal.newton.StageMatrix;
import io.eigenstep.internal.step.AdaptiveStepper;
import io.eigenstep.internal.step.FixedStepScheme;
import io.eigenstep.internal.step.MethodDefinition;
import io.eigenstep.internal.step.StepAttempt;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;

/**
 * The definition of a method given by a multistep Runge-Kutta tableau in the general form of Li (2000): one of
 * {@code li3} to {@code li7}, or a user's tableau. It validates the tableau and precomputes the coefficients that
 * {@link TableauScheme} needs. The arrays must not be modified.
 */
public final class LiMethod implements MethodDefinition {
    /**
     * The starter method, {@code mrk}. It computes the starting values, and takes any other step that the tableau
     * cannot.
     */
    static final MultistepRkMethod STARTER = MultistepRkMethod.twoStages();
    /**
     * The Newton convergence test weights each stage by its contribution to the new solution value. Each weight is
     * raised to at least this fraction of the largest one, because a stage that contributes little still affects the
     * iteration for the other stages.
     */
    private static final double MIN_STAGE_WEIGHT = 0.02;

    /**
     * With a variable step size, the Newton convergence test measures the change in the new solution value. It also
     * covers each stage, with its weight multiplied by this factor, so that a chance cancellation among the stages is
     * not mistaken for convergence.
     */
    private static final double STAGE_FRACTION = 0.02;

    /**
     * An algebraic equation acts as an infinitely stiff component, in which a tableau must damp errors. A tableau
     * therefore accepts a mass matrix only if the spectral radius of its stability matrix for y′ = λy, as hλ → −∞, is
     * below this value. The margin below 1 excludes a radius of exactly 1 in spite of roundoff error.
     */
    private static final double MAX_RADIUS_AT_INFINITY = 0.99;

    final Coefficients formula;
    /** The stage matrix for a fixed step size, whose Newton convergence test applies in full to every stage. */
    final StageMatrix matrix;
    /**
     * The stage matrix for a variable step size, whose Newton convergence test applies mainly to the new solution
     * value. The error test checks that value independently.
     */
    final StageMatrix adaptiveMatrix;
    /** The inverse of the Runge-Kutta stage matrix (C₁₁ in {@link Coefficients}), by rows. */
    final double[][] inverse;
    /**
     * The weights of the stages in the new solution value, when that value is computed without evaluating f. They are
     * γᵀC₁₁⁻¹, where γ holds the tableau's weights of the stage derivatives and C₁₁ is its stage matrix. Each weight
     * multiplies a stage value minus the contribution of the back values to that stage.
     */
    final double[] stageWeights;

    final int order;
    final int stageOrder;
    /**
     * The degree, order + 1, of the interpolation polynomials that supply the back values, the error estimate and the
     * dense output.
     */
    final int degree;

    /**
     * Validates a tableau, and precomputes the coefficients for its steps.
     *
     * @throws IllegalArgumentException if the tableau is not consistent or not zero-stable, or if the eigenvalues of
     *     its stage matrix are not real, positive and distinct
     */
    public LiMethod(Coefficients formula) {
        SimplifyingConditions conditions = new SimplifyingConditions(formula);
        if (conditions.order() < 1) {
            throw new IllegalArgumentException("it is not consistent: the condition B(1) fails");
        }
        if (!new LinearStability(formula).isZeroStable()) {
            throw new IllegalArgumentException("it is not zero-stable: alpha fails the root condition");
        }
        // Check for multiple eigenvalues here. StageMatrix sees them only as split by roundoff error, and would often
        // report them as complex.
        List<Complex_F64> eigenvalues = Matrices.eigenvalues(formula.stageRows());
        for (int i = 1; i < eigenvalues.size(); i++) {
            if (eigenvalues.get(i).minus(eigenvalues.get(i - 1)).getMagnitude() == 0) {
                throw new IllegalArgumentException("the eigenvalues of the stage matrix are not all distinct");
            }
        }
        this.formula = formula;
        this.order = conditions.order();
        this.stageOrder = conditions.stageOrder();
        this.degree = order + 1;
        this.inverse = Matrices.inverse(formula.stageRows());
        this.stageWeights = new double[formula.stageCount()];
        Vectors.combine(formula.gamma(), inverse, inverse.length, stageWeights);
        double largest = Vectors.maxNorm(stageWeights);
        double[] importance = Arrays.stream(stageWeights)
                .map(weight -> Math.max(Math.abs(weight), MIN_STAGE_WEIGHT * largest))
                .toArray();
        this.matrix = StageMatrix.of(formula.nodes(), formula.stageRows(), importance);
        this.adaptiveMatrix = matrix.measuringResult(stageWeights, STAGE_FRACTION);
    }

    /**
     * Returns the factor by which differentiating the interpolation polynomial amplifies the Newton iteration errors in
     * the step points. The Newton tolerance must be tightened by this factor. Otherwise that noise keeps the error
     * estimate high at any step size, and the step size never grows again.
     *
     * <p>The Newton error of one step is carried into all later step points. With k = 1 to {@link #degree}, the scaled
     * derivative Σ ∇ᵏy/k therefore amplifies it by at most Σ 2ᵏ⁻¹/k.
     */
    double noiseGain() {
        return IntStream.rangeClosed(1, degree)
                .mapToDouble(k -> Math.scalb(1.0, k - 1) / k)
                .sum();
    }

    /**
     * Returns the number of previous steps that a step depends on, through its back values or its interpolation
     * polynomials.
     */
    int historySteps() {
        return Math.max(formula.stepCount() - 1, degree);
    }

    /**
     * Returns the number of step points to store. It is large enough for the step size to double even if the older
     * steps were half as long as the last one.
     */
    int storedPoints() {
        return Math.max(3 * formula.stepCount(), Math.max(degree, STARTER.highestOrder()) + 3);
    }

    @Override
    public int lowestOrder() {
        return order;
    }

    @Override
    public int highestOrder() {
        return order;
    }

    @Override
    public int stageCount() {
        return Math.max(formula.stageCount(), STARTER.stageCount());
    }

    /**
     * Returns true if the tableau damps errors in infinitely stiff components. A mass matrix requires this, because an
     * algebraic equation acts as such a component.
     */
    @Override
    public boolean takesMassMatrix() {
        return new LinearStability(formula).spectralRadiusAtInfinity() < MAX_RADIUS_AT_INFINITY;
    }

    @Override
    public int extraVectors() {
        return storedPoints() + formula.stepCount() + 2 * formula.stageCount() + 3;
    }

    @Override
    public List<Coefficients> formulas() {
        return List.of(formula);
    }

    @Override
    public AdaptiveStepper adaptive(int order, double maxStep, StepAttempt attempt) {
        TableauWithStarter combined = new TableauWithStarter(this, attempt);
        return new AdaptiveStepper(combined, combined, maxStep, attempt);
    }

    @Override
    public AdaptiveStepper starter(double maxStep, StepAttempt attempt) {
        return STARTER.starter(maxStep, attempt);
    }

    @Override
    public FixedStepScheme fixedStepScheme(int order, StepAttempt attempt) {
        return new TableauScheme(this, attempt, true);
    }
}
