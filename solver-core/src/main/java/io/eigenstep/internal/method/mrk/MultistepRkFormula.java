package io.eigenstep.internal.method.mrk;

import io.eigenstep.internal.formula.Coefficients;
import io.eigenstep.internal.formula.LagrangeBasis;
import io.eigenstep.internal.newton.StageMatrix;
import java.util.Arrays;

/**
 * One order of a stiffly accurate multistep Runge-Kutta method. With P the polynomial through the last p + 1 step
 * points, the corrections Eᵢ = Yᵢ − P(t + cᵢh) solve E = hA (F(P + E) − P′), and the last stage, at c = 1, is the new
 * point. The order is p whatever A is, and unequal steps change P alone.
 *
 * @param alpha for a BDF-like formula, which has one stage, F − P′ gains α times its value at the start of the step
 * @param errorConstant the local error over the backward difference of order p + 1, at a constant step
 */
record MultistepRkFormula(int order, StageMatrix matrix, double alpha, double errorConstant, StabilityRegion region) {
    MultistepRkFormula(int order, StageMatrix matrix, double alpha, double errorConstant) {
        this(order, matrix, alpha, errorConstant, new StabilityRegion(order, matrix, alpha));
    }

    /** The formula at a constant step in Li's general form. With an α, the old point is an explicit first stage. */
    Coefficients coefficients() {
        int explicit = alpha == 0 ? 0 : 1;
        int count = explicit + matrix.stageCount();
        double[] past = Coefficients.backNodes(order + 1);
        double[] nodes = new double[count];
        double[][] rows = new double[count][count];
        double[][] back = new double[count][order + 1];
        for (int i = 0; i < matrix.stageCount(); i++) {
            nodes[explicit + i] = matrix.node(i);
            for (int m = 0; m < matrix.stageCount(); m++) {
                rows[explicit + i][explicit + m] = matrix.entry(i, m);
            }
        }
        if (explicit > 0) {
            rows[1][0] = alpha * rows[1][1];
        }
        for (int i = 0; i < count; i++) {
            for (int j = 0; j <= order; j++) {
                back[i][j] = LagrangeBasis.value(past, 0, order + 1, j, nodes[i]);
                for (int m = 0; m < count; m++) {
                    back[i][j] -= rows[i][m] * LagrangeBasis.slope(past, 0, order + 1, j, nodes[m], 1);
                }
            }
        }
        if (matrix.stageCount() == 1) {
            // The oldest point only improves the prediction: its coefficient is zero.
            Arrays.setAll(back, i -> Arrays.copyOfRange(back[i], 1, order + 1));
        }
        return new Coefficients(back[count - 1], nodes, rows[count - 1], rows, back);
    }
}
