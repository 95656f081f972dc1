package io.eigenstep.internal.method.mrk;

import io.eigenstep.internal.formula.Coefficients;
import io.eigenstep.internal.newton.StageMatrix;
import io.eigenstep.internal.step.AdaptiveStepper;
import io.eigenstep.internal.step.FixedStepScheme;
import io.eigenstep.internal.step.FixedStepper;
import io.eigenstep.internal.step.MethodDefinition;
import io.eigenstep.internal.step.StepAttempt;
import java.util.ArrayList;
import java.util.List;

/**
 * The {@link MultistepRkFormula formulas} of one method, from order 1 up. Immutable.
 *
 * <p>The multistage coefficients come from a numerical search for the smallest error constant, subject to real
 * eigenvalues, a wide A(α) angle, a well-conditioned T and parasitic roots of at most 0.75. Since the order does not
 * depend on them, the short decimals are exact. These formulas are not algebraically stable.
 */
public final class MultistepRkMethod implements MethodDefinition {
    /** A row for each order: c, then A by rows, then the error constant. */
    private static final double[][] TWO_STAGES = {
        {.4, 1, .4, 0, .4, .6, .3},
        {.42406, 1, .28769, .006, .60008, .28674, .0425},
        {.2969, 1, .2169, .0018, .6264, .3242, .0494},
        {.2659, 1, .1928, .001, .6529, .3158, .0423},
        {.2413, 1, .1713, .0008, .696, .3038, .0310},
        {.3068, 1, .1821, .0028, .6413, .2794, .0262},
        {.354, 1, .1872, .0049, .65, .2524, .0364}
    };

    private static final double[][] THREE_STAGES = {
        {.22222, .55556, 1, .22222, 0, 0, .22222, .33333, 0, .22222, .33333, .44444, .2222},
        {.32876, .66569, 1, .23306, .00767, -.00042, .32953, .20611, .01047, .38322, .32504, .19233, .0277},
        {.46602, .72697, 1, .28755, .01057, -.0036, .4166, .15277, -.00784, .4272, .2607, .14578, .0345},
        {.35323, .69268, 1, .21103, .00946, .00003, .35997, .17638, .00712, .35757, .3265, .16324, .0287},
        {.36956, .69449, 1, .19837, .01395, -.00078, .36647, .1631, .00334, .36636, .30981, .15619, .0205},
        {.25098, .64977, 1, .14122, .0104, -.00099, .40774, .14097, .0139, .37543, .37777, .15665, .0089},
        {.24002, .64942, 1, .14001, .00463, -.00003, .43505, .12074, .0183, .37823, .38771, .15088, .0049}
    };

    /** Order 6 is stable within 18° of the negative axis only, and order 7 nowhere. */
    private static final int HIGHEST_BDF_ORDER = 5;
    /** That of the trapezoidal rule. It stands in where the constant of order 1 vanishes, as α nears 1. */
    private static final double LEAST_FIRST_CONSTANT = 1.0 / 12;

    private final List<MultistepRkFormula> formulas = new ArrayList<>();

    private MultistepRkMethod(int stageCount, double alpha, double[][] table) {
        for (double[] row : table) {
            double[] nodes = new double[stageCount];
            double[][] matrix = new double[stageCount][stageCount];
            System.arraycopy(row, 0, nodes, 0, stageCount);
            for (int i = 0; i < stageCount; i++) {
                System.arraycopy(row, (i + 1) * stageCount, matrix[i], 0, stageCount);
            }
            formulas.add(new MultistepRkFormula(
                    formulas.size() + 1, StageMatrix.of(nodes, matrix), alpha, row[row.length - 1]));
        }
    }

    public static MultistepRkMethod twoStages() {
        return new MultistepRkMethod(2, 0, TWO_STAGES);
    }

    public static MultistepRkMethod threeStages() {
        return new MultistepRkMethod(3, 0, THREE_STAGES);
    }

    /** Fixed-leading-coefficient BDF is the case of one stage, with A = 1/(1 + 1/2 + … + 1/p). */
    public static MultistepRkMethod backwardDifferentiation() {
        return bdfLike(0, HIGHEST_BDF_ORDER);
    }

    /**
     * The formulas of Iserles and Stuart, as far as they are stable on the whole negative axis. Order 6 is for α ≤ 0,
     * with at least BDF's angle; above 0 that angle soon closes. Order 7 is left out: at α = −1/2 it is zero-stable,
     * but has no angle.
     */
    public static MultistepRkMethod bdfLike(double alpha) {
        return bdfLike(alpha, alpha <= 0 ? 6 : 5);
    }

    /**
     * The polynomial Q through the new point and p old ones has Q′(tₙ₊₁) + αQ′(tₙ) = fₙ₊₁ + αfₙ. A change of the new
     * point alone changes the left side by 1/A = Σₖ pₖ, with the pₖ of their Proposition 4.1.
     */
    static MultistepRkMethod bdfLike(double alpha, int highestOrder) {
        double[][] table = new double[highestOrder][];
        double leading = 0;
        for (int order = 1; order <= highestOrder; order++) {
            leading += order == 1 ? 1 + alpha : (order - 1 - alpha) / (order * (order - 1));
            double constant = (order - alpha) / (order * (order + 1) * (1 + alpha));
            table[order - 1] =
                    new double[] {1, 1 / leading, order == 1 ? Math.max(constant, LEAST_FIRST_CONSTANT) : constant};
        }
        return new MultistepRkMethod(1, alpha, table);
    }

    @Override
    public int lowestOrder() {
        return 1;
    }

    @Override
    public int highestOrder() {
        return formulas.size();
    }

    @Override
    public int stageCount() {
        return formula(1).matrix().stageCount();
    }

    @Override
    public boolean takesMassMatrix() {
        return formula(1).alpha() == 0;
    }

    @Override
    public List<Coefficients> formulas() {
        return formulas.stream().map(MultistepRkFormula::coefficients).toList();
    }

    @Override
    public AdaptiveStepper adaptive(int order, double maxStep, StepAttempt attempt) {
        MultistepRkController control = new MultistepRkController(this, order, attempt);
        return new AdaptiveStepper(control.scheme(), control, maxStep, attempt);
    }

    /** An α near 1 would leave the stiff errors of the start undamped. */
    @Override
    public AdaptiveStepper starter(double maxStep, StepAttempt attempt) {
        MultistepRkMethod damped = formula(1).alpha() == 0 ? this : backwardDifferentiation();
        return damped.adaptive(damped.highestOrder(), maxStep, attempt);
    }

    @Override
    public FixedStepScheme onGrid(int order, StepAttempt attempt) {
        return new MultistepRkScheme(this, order, attempt, FixedStepper.NEWTON_ROUNDS);
    }

    MultistepRkFormula formula(int order) {
        return formulas.get(order - 1);
    }
}
