package io.eigenstep.internal.method;

import io.eigenstep.internal.newton.StageMatrix;
import java.util.ArrayList;
import java.util.List;

/**
 * The {@link Formula formulas} of one method, from order 1 up. Immutable.
 *
 * <p>The multistage coefficients come from a numerical search for the smallest error constant, subject to real
 * eigenvalues, a wide A(α) angle, a well-conditioned T and parasitic roots of at most 0.75. Since the order does not
 * depend on them, the short decimals are exact. These formulas are not algebraically stable.
 */
public final class Family {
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

    private final List<Formula> formulas = new ArrayList<>();

    private Family(int stageCount, double[][] table) {
        for (double[] row : table) {
            double[] nodes = new double[stageCount];
            double[][] matrix = new double[stageCount][stageCount];
            System.arraycopy(row, 0, nodes, 0, stageCount);
            for (int i = 0; i < stageCount; i++) {
                System.arraycopy(row, (i + 1) * stageCount, matrix[i], 0, stageCount);
            }
            formulas.add(new Formula(formulas.size() + 1, new StageMatrix(nodes, matrix), row[row.length - 1]));
        }
    }

    public static Family twoStages() {
        return new Family(2, TWO_STAGES);
    }

    public static Family threeStages() {
        return new Family(3, THREE_STAGES);
    }

    /** Fixed-leading-coefficient BDF is the case of one stage, with A = 1/(1 + 1/2 + … + 1/p). */
    public static Family backwardDifferentiation() {
        double[][] table = new double[HIGHEST_BDF_ORDER][];
        double harmonic = 0;
        for (int order = 1; order <= HIGHEST_BDF_ORDER; order++) {
            harmonic += 1.0 / order;
            table[order - 1] = new double[] {1, 1 / harmonic, 1.0 / (order + 1)};
        }
        return new Family(1, table);
    }

    public int highestOrder() {
        return formulas.size();
    }

    public int stageCount() {
        return formula(1).matrix().stageCount();
    }

    Formula formula(int order) {
        return formulas.get(order - 1);
    }
}
