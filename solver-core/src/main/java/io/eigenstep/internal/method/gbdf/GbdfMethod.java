package io.eigenstep.internal.method.gbdf;

import io.eigenstep.internal.formula.Coefficients;
import io.eigenstep.internal.method.mrk.BdfMethods;
import io.eigenstep.internal.step.AdaptiveStepper;
import io.eigenstep.internal.step.FixedStepScheme;
import io.eigenstep.internal.step.FixedStepper;
import io.eigenstep.internal.step.MethodDefinition;
import io.eigenstep.internal.step.StepAttempt;
import java.util.List;

/**
 * The definition of {@code gbdf}, the generalized backward differentiation formulas of M. B. Suleiman, Mathematics of
 * Computation 60 (1993). They solve equations of higher order directly.
 */
public final class GbdfMethod implements MethodDefinition {
    /**
     * The highest order d of equations y⁽ᵈ⁾ = f that is supported. The formulas for the stiffest such equations
     * differentiate their interpolation polynomial d times. Suleiman (1993) calls the number of differentiations the
     * stiffness index, and establishes zero-stability only up to this value of it.
     */
    private static final int HIGHEST_INDEX = 5;
    /**
     * The highest order of the non-stiff (Adams) formulas. At higher orders, stability would require shorter steps than
     * accuracy does.
     */
    private static final int HIGHEST_ORDER = 7;
    /**
     * The maximum number of steps (back values) of a stiff formula. For an equation that is very stiff in one
     * derivative of y, the formula that approximates that derivative must be zero-stable by itself. For y′ that formula
     * is BDF, which is zero-stable only up to this number of steps.
     */
    private static final int MAX_STEPS = 6;

    /**
     * The upper limit on the order of the stiff formulas, that is, of all except the Adams formulas. The limit on the
     * number of steps, {@link #MAX_STEPS}, can restrict the order further.
     */
    private static final int HIGHEST_STIFF_ORDER = 5;

    private final int highestControlled;

    /**
     * Creates the method.
     *
     * @param highestControlled the highest derivative of y that the error test of the stiff formulas covers; 0 stands
     *     for y itself
     */
    public GbdfMethod(int highestControlled) {
        this.highestControlled = highestControlled;
    }

    /**
     * Returns the highest order that is used for one family of formulas.
     *
     * @param index the family: 0 for the non-stiff Adams formulas, and j &gt; 0 for the stiff formulas that
     *     differentiate their interpolation polynomial j times; see {@link GbdfFormula#index}
     */
    static int highestOrder(int index) {
        return index == 0 ? HIGHEST_ORDER : Math.min(HIGHEST_STIFF_ORDER, MAX_STEPS + 1 - index);
    }

    @Override
    public int lowestOrder() {
        return 1;
    }

    @Override
    public int highestOrder() {
        return HIGHEST_ORDER;
    }

    /**
     * Returns the default order at a fixed step size, which is that of the five-step formula. Formulas of up to five
     * steps are stable whenever the eigenvalues of the problem are real and negative. For equations of order 2 or
     * higher, the six-step formulas of a fixed-step run are not.
     */
    @Override
    public int defaultFixedOrder(int equationOrder) {
        return MAX_STEPS - equationOrder;
    }

    @Override
    public int stageCount() {
        return 1;
    }

    @Override
    public boolean solvesHigherOrderDirectly() {
        return true;
    }

    @Override
    public int extraVectors() {
        return 12;
    }

    /** Returns the BDF formulas, to which GBDF reduces for a stiff first-order system. */
    @Override
    public List<Coefficients> formulas() {
        return BdfMethods.backwardDifferentiation().formulas();
    }

    @Override
    public AdaptiveStepper adaptive(int order, double maxStep, StepAttempt attempt) {
        requireSupportedEquationOrder(attempt);
        GbdfController controller = new GbdfController(order, highestControlled, attempt);
        return new AdaptiveStepper(controller.scheme(), controller, maxStep, attempt);
    }

    /**
     * Creates the scheme for a fixed step size. It uses the formulas for the stiffest problems, which interpolate y
     * itself, from the start. Without error control, an instability of the other formulas would go undetected.
     */
    @Override
    public FixedStepScheme fixedStepScheme(int order, StepAttempt attempt) {
        int index = requireSupportedEquationOrder(attempt);
        int usable = Math.min(order, highestOrder(index));
        GbdfFormula formula = new GbdfFormula(index, index, usable);
        return new GbdfScheme(formula, usable, attempt, FixedStepper.MAX_NEWTON_ITERATIONS);
    }

    /**
     * Returns the order d of the equations y⁽ᵈ⁾ = f, after checking that it is supported.
     *
     * @throws IllegalArgumentException if that order exceeds {@link #HIGHEST_INDEX}
     */
    private static int requireSupportedEquationOrder(StepAttempt attempt) {
        int equationOrder = attempt.run().system().equationOrder();
        if (equationOrder > HIGHEST_INDEX) {
            throw new IllegalArgumentException("gbdf takes equations up to order " + HIGHEST_INDEX + ", not "
                    + equationOrder + "; any other method solves their first-order form");
        }
        return equationOrder;
    }
}
