package io.eigenstep.internal.method.oneleg;

import io.eigenstep.internal.formula.Coefficients;
import io.eigenstep.internal.formula.contractivity.OneLegRule;
import io.eigenstep.internal.method.mrk.BdfMethods;
import io.eigenstep.internal.step.AdaptiveStepper;
import io.eigenstep.internal.step.FixedStepScheme;
import io.eigenstep.internal.step.MethodDefinition;
import io.eigenstep.internal.step.StepAttempt;
import java.util.List;

/**
 * The definition of a one-leg method: its formulas from order 1 up, the norm in which every step must be contractive,
 * and the step size ratios that this norm allows. The norm is the (b, K)-norm of Sand (1983), a maximum norm of the
 * last K solution values after a change of basis with a parameter b. The instances are {@code one-leg}, and BDF with
 * limited step size ratios.
 */
public final class OneLegMethod implements MethodDefinition {
    /**
     * The number of additional state-sized vectors for back values and workspace, for the estimate of a run's memory.
     */
    private static final int VECTORS = 8;

    /**
     * The parameter b of the norm in which every step must be contractive. That norm, Sand's (b, K)-norm, is a maximum
     * norm after a change of basis that depends on b; see {@code ShiftedNorm}.
     */
    final double shift;
    /**
     * The number of consecutive solution values measured by the norm in which every step must be contractive. It is the
     * K of Sand's (b, K)-norm; see {@code ShiftedNorm}.
     */
    final int dimension;

    private final List<OneLegRule> rules;
    private final double[] maxStepRatios;

    private OneLegMethod(List<OneLegRule> rules, double shift, int dimension, double... maxStepRatios) {
        this.rules = rules;
        this.shift = shift;
        this.dimension = dimension;
        this.maxStepRatios = maxStepRatios;
    }

    /**
     * Returns the method {@code one-leg}: the formulas of Sand (1983) of orders 1 to 3. His formula of order 4 is left
     * out, because it is not stiffly stable. Sand proves contractivity for equal steps. Unequal steps stay contractive
     * in the same norm up to a step size ratio of 1.39 at order 2, and a sustained ratio of 1.04 at order 3.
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

    /**
     * Returns variable-coefficient BDF of orders 1 and 2. To keep every step contractive, the ratio of successive step
     * sizes is limited to (1 + √3)/2 at order 2.
     */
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

    /**
     * Returns the maximum ratio of a step size to the previous one at the given order. At order 3 the sizes of earlier
     * steps may allow less; see {@link StepRatioLimit}.
     */
    double maxStepRatio(int order) {
        return maxStepRatios[order - 1];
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
        OneLegController controller = new OneLegController(this, order, attempt);
        return new AdaptiveStepper(controller.scheme(), controller, maxStep, attempt);
    }

    /**
     * Returns a BDF stepper to compute the starting values of a fixed-step run. They are computed at a tight tolerance,
     * at which the low-order one-leg formulas would need very many steps.
     */
    @Override
    public AdaptiveStepper starter(double maxStep, StepAttempt attempt) {
        return BdfMethods.backwardDifferentiation().starter(maxStep, attempt);
    }

    @Override
    public FixedStepScheme fixedStepScheme(int order, StepAttempt attempt) {
        return new OneLegScheme(this, order, attempt, true);
    }
}
