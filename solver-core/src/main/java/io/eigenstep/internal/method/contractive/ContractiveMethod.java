package io.eigenstep.internal.method.contractive;

import io.eigenstep.internal.formula.Coefficients;
import io.eigenstep.internal.formula.contractivity.SandFormula;
import io.eigenstep.internal.step.AdaptiveStepper;
import io.eigenstep.internal.step.FixedStepScheme;
import io.eigenstep.internal.step.MethodDefinition;
import io.eigenstep.internal.step.StepAttempt;
import java.util.List;

/**
 * The definition of {@code contractive}: the linear multistep formulas of Sand (1983) of orders 1 to 4, of which the
 * first two are backward Euler and the trapezoidal rule.
 *
 * <p>A step is contractive if hρ ≤ S, where ρ is the radius of the circle condition ‖J + ρI‖ ≤ ρ and S is the formula's
 * threshold factor. At a constant step size, S is ∞, 2, 3/2 and 1 for the four orders. There are no higher orders
 * because they would be more accurate than the dense output, a cubic {@link HermiteInterpolant} that shares the
 * contractivity guarantee.
 */
public final class ContractiveMethod implements MethodDefinition {
    static final int HIGHEST_ORDER = 4;

    private static final List<SandFormula> FORMULAS = List.of(
            new SandFormula(1, 0, 1),
            new SandFormula(2, 0, 1),
            new SandFormula(3, 0, 2, 3),
            new SandFormula(4, 0, 2, 3));

    /**
     * The number of additional state-sized vectors, for the estimate of a run's memory: the back values of y and f, and
     * the workspace of the scheme and of Jacobian sampling.
     */
    private static final int VECTORS = 36;

    static SandFormula formula(int order) {
        return FORMULAS.get(order - 1);
    }

    /**
     * Returns the threshold factor S of the formula of the given order at a constant step size. A step is contractive
     * if hρ ≤ S, where ρ is the radius of the circle condition ‖J + ρI‖ ≤ ρ.
     */
    public static double threshold(int order) {
        return formula(order).onEqualSteps().threshold();
    }

    @Override
    public int lowestOrder() {
        return 1;
    }

    @Override
    public int highestOrder() {
        return HIGHEST_ORDER;
    }

    @Override
    public int stageCount() {
        return 1;
    }

    @Override
    public boolean isContractive() {
        return true;
    }

    @Override
    public int extraVectors() {
        return VECTORS;
    }

    @Override
    public List<Coefficients> formulas() {
        return FORMULAS.stream()
                .map(formula -> formula.onEqualSteps().coefficients())
                .toList();
    }

    @Override
    public AdaptiveStepper adaptive(int order, double maxStep, StepAttempt attempt) {
        ContractiveController controller = new ContractiveController(order, attempt);
        return new AdaptiveStepper(controller.scheme(), controller, maxStep, attempt);
    }

    @Override
    public FixedStepScheme fixedStepScheme(int order, StepAttempt attempt) {
        return new ContractiveFixedStepScheme(order, attempt);
    }
}
