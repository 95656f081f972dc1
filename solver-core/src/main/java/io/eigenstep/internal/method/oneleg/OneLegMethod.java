package io.eigenstep.internal.method.oneleg;

import io.eigenstep.internal.formula.Coefficients;
import io.eigenstep.internal.formula.contractivity.OneLegRule;
import io.eigenstep.internal.method.mrk.MultistepRkMethod;
import io.eigenstep.internal.step.AdaptiveStepper;
import io.eigenstep.internal.step.FixedStepScheme;
import io.eigenstep.internal.step.MethodDefinition;
import io.eigenstep.internal.step.StepAttempt;
import java.util.List;

/** One-leg formulas from order 1 up, and the (b, K)-norm in which every step of theirs must be contractive. */
public final class OneLegMethod implements MethodDefinition {
    /** The points and the work space. */
    private static final int VECTORS = 8;

    final double shift;
    final int dimension;
    private final List<OneLegRule> rules;
    private final double[] largestRatios;

    private OneLegMethod(List<OneLegRule> rules, double shift, int dimension, double... largestRatios) {
        this.rules = rules;
        this.shift = shift;
        this.dimension = dimension;
        this.largestRatios = largestRatios;
    }

    /**
     * Sand's family without order 4, which is not stiffly stable. He treats equal steps. His norm allows the ratio 1.39
     * at order 2, and a lasting ratio of 1.04 at order 3.
     */
    public static OneLegMethod sand() {
        return new OneLegMethod(
                List.of(OneLegRule.sand(1), OneLegRule.sand(2), OneLegRule.sand(3)),
                OneLegRule.SHIFT,
                OneLegRule.DIMENSION,
                Double.POSITIVE_INFINITY,
                1.39,
                1.04);
    }

    /** BDF1 and BDF2, with ratios up to (1 + √3)/2. */
    public static OneLegMethod backwardDifferentiation() {
        return new OneLegMethod(
                List.of(OneLegRule.backwardDifferentiation(1), OneLegRule.backwardDifferentiation(2)),
                0.5,
                2,
                Double.POSITIVE_INFINITY,
                1.366);
    }

    OneLegRule rule(int order) {
        return rules.get(order - 1);
    }

    /** The older steps may allow less. */
    double largestRatio(int order) {
        return largestRatios[order - 1];
    }

    @Override
    public int lowestOrder() {
        return 1;
    }

    @Override
    public int highestOrder() {
        return rules.size();
    }

    @Override
    public int stageCount() {
        return 1;
    }

    @Override
    public int extraVectors() {
        return VECTORS;
    }

    @Override
    public List<Coefficients> formulas() {
        return rules.stream().map(OneLegRule::coefficients).toList();
    }

    @Override
    public AdaptiveStepper adaptive(int order, double maxStep, StepAttempt attempt) {
        OneLegController control = new OneLegController(this, order, attempt);
        return new AdaptiveStepper(control.scheme(), control, maxStep, attempt);
    }

    /** The start runs at a tight tolerance, where these low orders would crawl. */
    @Override
    public AdaptiveStepper starter(double maxStep, StepAttempt attempt) {
        return MultistepRkMethod.backwardDifferentiation().starter(maxStep, attempt);
    }

    @Override
    public FixedStepScheme onGrid(int order, StepAttempt attempt) {
        return new OneLegScheme(this, order, attempt, true);
    }
}
