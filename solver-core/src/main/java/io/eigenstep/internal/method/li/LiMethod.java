package io.eigenstep.internal.method.li;

import io.eigenstep.internal.formula.Coefficients;
import io.eigenstep.internal.formula.LagrangeBasis;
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

/** A tableau in Li's general form as a method, with what its steps need of it. Nobody changes the arrays. */
public final class LiMethod implements MethodDefinition {
    /** Takes the steps that the tableau cannot. */
    static final MultistepRkMethod HELPER = MultistepRkMethod.twoStages();
    /** A stage that hardly enters the result still steers Newton's iteration for the others. */
    private static final double LEAST_IMPORTANCE = 0.02;

    /** Clear of 1, which rounding could put on either side. */
    private static final double MOST_RADIUS_AT_INFINITY = 0.99;

    final Coefficients formula;
    final StageMatrix matrix;
    /** C₁₁⁻¹. */
    final double[][] inverse;
    /** γᵀC₁₁⁻¹, which gives the new value from the stages without a call of f. */
    final double[] stageWeights;

    final int order;
    final int stageOrder;
    /** That of the polynomials that give back values, the error and the dense output. */
    final int degree;

    /**
     * Prepares a tableau.
     *
     * @throws IllegalArgumentException if it cannot converge, or has no real blocks
     */
    public LiMethod(Coefficients formula) {
        SimplifyingConditions conditions = new SimplifyingConditions(formula);
        if (conditions.order() < 1) {
            throw new IllegalArgumentException("it is not consistent: the condition B(1) fails");
        }
        if (!new LinearStability(formula).isZeroStable()) {
            throw new IllegalArgumentException("it is not zero-stable: alpha fails the root condition");
        }
        // StageMatrix would see a multiple eigenvalue as rounding splits it, and often call it complex.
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
        double largest = Vectors.largest(stageWeights);
        double[] importance = Arrays.stream(stageWeights)
                .map(weight -> Math.max(Math.abs(weight), LEAST_IMPORTANCE * largest))
                .toArray();
        this.matrix = StageMatrix.of(formula.nodes(), formula.stageRows(), importance);
    }

    /**
     * How much the slope of the polynomial magnifies what Newton leaves in the points. Unless the iteration is stricter
     * by as much, that noise holds the error estimate up at any step size, and the step never grows again.
     */
    double noiseGain() {
        double[] nodes = IntStream.rangeClosed(0, degree).asDoubleStream().toArray();
        return IntStream.rangeClosed(0, degree)
                .mapToDouble(k -> Math.abs(LagrangeBasis.slope(nodes, 0, nodes.length, k, degree, 1)))
                .sum();
    }

    /** The steps that a step looks back on, for its back values or its polynomials. */
    int reach() {
        return Math.max(formula.stepCount() - 1, degree);
    }

    /** The points that are kept: enough for the step to double, where the older steps were half as long. */
    int depth() {
        return Math.max(3 * formula.stepCount(), Math.max(degree, HELPER.highestOrder()) + 3);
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
        return Math.max(formula.stageCount(), HELPER.stageCount());
    }

    /** An algebraic equation is infinitely stiff, so its errors must be damped there. */
    @Override
    public boolean takesMassMatrix() {
        return new LinearStability(formula).spectralRadiusAtInfinity() < MOST_RADIUS_AT_INFINITY;
    }

    @Override
    public int extraVectors() {
        return depth() + formula.stepCount() + 2 * formula.stageCount() + 3;
    }

    @Override
    public List<Coefficients> formulas() {
        return List.of(formula);
    }

    @Override
    public AdaptiveStepper adaptive(int order, double maxStep, StepAttempt attempt) {
        TableauWithStarter relay = new TableauWithStarter(this, attempt);
        return new AdaptiveStepper(relay, relay, maxStep, attempt);
    }

    @Override
    public AdaptiveStepper starter(double maxStep, StepAttempt attempt) {
        return HELPER.starter(maxStep, attempt);
    }

    @Override
    public FixedStepScheme onGrid(int order, StepAttempt attempt) {
        return new TableauScheme(this, attempt, true);
    }
}
