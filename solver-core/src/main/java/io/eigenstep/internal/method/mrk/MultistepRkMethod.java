package io.eigenstep.internal.method.mrk;

import io.eigenstep.internal.formula.Coefficients;
import io.eigenstep.internal.newton.StageMatrix;
import io.eigenstep.internal.step.AdaptiveStepper;
import io.eigenstep.internal.step.FixedStepScheme;
import io.eigenstep.internal.step.MethodDefinition;
import io.eigenstep.internal.step.StepAttempt;
import java.util.ArrayList;
import java.util.List;

/**
 * A variable-order multistep Runge-Kutta method, with one {@link MultistepRkFormula} for each order from 1 up. This
 * class holds the coefficients of {@code mrk} and {@code mrk3}; {@link BdfMethods} creates the one-stage instances
 * {@code bdf} and {@code bdf-like}. Immutable.
 *
 * <p>The two- and three-stage coefficients come from a numerical search for the smallest error constant, subject to
 * three constraints. The stage matrix has real eigenvalues and a well-conditioned eigenvector matrix. The angle of
 * A(α)-stability is wide. The parasitic roots have a modulus of at most 0.75.
 *
 * <p>The order does not depend on the coefficients, so the short decimals in the tables are exact, not rounded. The
 * formulas are not algebraically stable.
 */
public final class MultistepRkMethod implements MethodDefinition {
    /**
     * The coefficients of {@code mrk}, one row for each order from 1 up: the two nodes c, the 2 × 2 stage matrix A by
     * rows, and the error constant.
     */
    private static final double[][] TWO_STAGES = {
        {.4, 1, .4, 0, .4, .6, .3},
        {.42406, 1, .28769, .006, .60008, .28674, .0425},
        {.2969, 1, .2169, .0018, .6264, .3242, .0494},
        {.2659, 1, .1928, .001, .6529, .3158, .0423},
        {.2413, 1, .1713, .0008, .696, .3038, .0310},
        {.3068, 1, .1821, .0028, .6413, .2794, .0262},
        {.354, 1, .1872, .0049, .65, .2524, .0364}
    };

    /**
     * The coefficients of {@code mrk3}, one row for each order from 1 up: the three nodes c, the 3 × 3 stage matrix A
     * by rows, and the error constant.
     */
    private static final double[][] THREE_STAGES = {
        {.22222, .55556, 1, .22222, 0, 0, .22222, .33333, 0, .22222, .33333, .44444, .2222},
        {.32876, .66569, 1, .23306, .00767, -.00042, .32953, .20611, .01047, .38322, .32504, .19233, .0277},
        {.46602, .72697, 1, .28755, .01057, -.0036, .4166, .15277, -.00784, .4272, .2607, .14578, .0345},
        {.35323, .69268, 1, .21103, .00946, .00003, .35997, .17638, .00712, .35757, .3265, .16324, .0287},
        {.36956, .69449, 1, .19837, .01395, -.00078, .36647, .1631, .00334, .36636, .30981, .15619, .0205},
        {.25098, .64977, 1, .14122, .0104, -.00099, .40774, .14097, .0139, .37543, .37777, .15665, .0089},
        {.24002, .64942, 1, .14001, .00463, -.00003, .43505, .12074, .0183, .37823, .38771, .15088, .0049}
    };

    private final List<MultistepRkFormula> formulas = new ArrayList<>();

    /**
     * Creates a method from a table of coefficients.
     *
     * @param alpha the weight of the previous derivative fₙ in a BDF-like formula, and 0 for all other methods
     * @param table one row for each order from 1 up: the nodes c, the stage matrix A by rows, and the error constant
     */
    MultistepRkMethod(int stageCount, double alpha, double[][] table) {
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

    /** Returns the two-stage method {@code mrk}, of orders 1 to 7. */
    public static MultistepRkMethod twoStages() {
        return new MultistepRkMethod(2, 0, TWO_STAGES);
    }

    /** Returns the three-stage method {@code mrk3}, of orders 1 to 7. */
    public static MultistepRkMethod threeStages() {
        return new MultistepRkMethod(3, 0, THREE_STAGES);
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
        MultistepRkController controller = new MultistepRkController(this, order, attempt);
        return new AdaptiveStepper(controller.scheme(), controller, maxStep, attempt);
    }

    /**
     * Returns the stepper that computes the starting values of a fixed-step run. A BDF-like method, which uses fₙ₊₁ +
     * αfₙ where BDF uses fₙ₊₁, is started with BDF. A weight α near 1 would leave the starting errors in stiff
     * components undamped.
     */
    @Override
    public AdaptiveStepper starter(double maxStep, StepAttempt attempt) {
        MultistepRkMethod damped = formula(1).alpha() == 0 ? this : BdfMethods.backwardDifferentiation();
        return damped.adaptive(damped.highestOrder(), maxStep, attempt);
    }

    @Override
    public FixedStepScheme fixedStepScheme(int order, StepAttempt attempt) {
        return new MultistepRkScheme(this, order, attempt, true);
    }

    MultistepRkFormula formula(int order) {
        return formulas.get(order - 1);
    }
}
