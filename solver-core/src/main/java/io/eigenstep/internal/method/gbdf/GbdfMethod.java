package io.eigenstep.internal.method.gbdf;

import io.eigenstep.internal.formula.Coefficients;
import io.eigenstep.internal.method.mrk.MultistepRkMethod;
import io.eigenstep.internal.step.AdaptiveStepper;
import io.eigenstep.internal.step.FixedStepScheme;
import io.eigenstep.internal.step.FixedStepper;
import io.eigenstep.internal.step.MethodDefinition;
import io.eigenstep.internal.step.StepAttempt;
import java.util.List;

/** The GBDF methods of M. B. Suleiman, Mathematics of Computation 60 (1993). */
public final class GbdfMethod implements MethodDefinition {
    /** The paper settles zero-stability up to this stiffness index. */
    private static final int HIGHEST_INDEX = 5;
    /** Beyond this, the Adams formulas of index 0 are stable only for steps that their accuracy would not need. */
    private static final int HIGHEST_ORDER = 7;
    /**
     * Where one of the derivatives makes the equation very stiff, the formula for that derivative alone must be
     * zero-stable. For the first derivative that is BDF, which allows no more steps than this.
     */
    private static final int MOST_STEPS = 6;

    private static final int HIGHEST_STIFF_ORDER = 5;

    static int highestOrder(int index) {
        return index == 0 ? HIGHEST_ORDER : Math.min(HIGHEST_STIFF_ORDER, MOST_STEPS + 1 - index);
    }

    @Override
    public int lowestOrder() {
        return 1;
    }

    @Override
    public int highestOrder() {
        return HIGHEST_ORDER;
    }

    /** Formulas of up to five steps are stable for all real negative rates. Those of six are not, from index 2 on. */
    @Override
    public int usualFixedOrder(int equationOrder) {
        return MOST_STEPS - equationOrder;
    }

    @Override
    public int stageCount() {
        return 1;
    }

    @Override
    public boolean isDirect() {
        return true;
    }

    @Override
    public int extraVectors() {
        return 4;
    }

    /** Those of a stiff first-order system, which are BDF. */
    @Override
    public List<Coefficients> formulas() {
        return MultistepRkMethod.backwardDifferentiation().formulas();
    }

    @Override
    public AdaptiveStepper adaptive(int order, double maxStep, StepAttempt attempt) {
        requireKnownIndex(attempt);
        GbdfController control = new GbdfController(order, attempt);
        return new AdaptiveStepper(control.scheme(), control, maxStep, attempt);
    }

    /** Nothing would notice instability at a fixed step, so the index is the highest from the start. */
    @Override
    public FixedStepScheme onGrid(int order, StepAttempt attempt) {
        int index = requireKnownIndex(attempt);
        int usable = Math.min(order, highestOrder(index));
        GbdfFormula formula = new GbdfFormula(index, index, usable);
        return new GbdfScheme(formula, usable, attempt, FixedStepper.NEWTON_ROUNDS);
    }

    private static int requireKnownIndex(StepAttempt attempt) {
        int equationOrder = attempt.run().system().equationOrder();
        if (equationOrder > HIGHEST_INDEX) {
            throw new IllegalArgumentException("gbdf takes equations up to order " + HIGHEST_INDEX + ", not "
                    + equationOrder + "; any other method solves their first-order form");
        }
        return equationOrder;
    }
}
