package io.eigenstep.internal.method.mrk;

import io.eigenstep.internal.formula.Coefficients;
import io.eigenstep.internal.formula.LagrangeBasis;
import io.eigenstep.internal.newton.StageMatrix;
import java.util.Arrays;

/**
 * The formula of one order p of a stiffly accurate multistep Runge-Kutta method. BDF and the BDF-like formulas are the
 * one-stage case.
 *
 * <p>Let P be the predictor polynomial through the last p + 1 step points, and F the values of f at the stages. The
 * corrections Eᵢ = Yᵢ − P(t + cᵢh) of the stages Yᵢ solve E = hA (F(P + E) − P′). The last stage, at c = 1, is the new
 * solution value. The order is p for any matrix A, and unequal step sizes change only P.
 *
 * @param matrix the nodes c and the stage matrix A
 * @param alpha the weight α of a BDF-like formula, which uses fₙ₊₁ + αfₙ where BDF uses fₙ₊₁; 0 for all other formulas.
 *     In the equation for E, α times the value of F − P′ at the start of the step is added to F − P′.
 * @param errorConstant the ratio of the local error to the backward difference of order p + 1, at a constant step size
 * @param region the linear stability region at a constant step size
 */
record MultistepRkFormula(int order, StageMatrix matrix, double alpha, double errorConstant, StabilityRegion region) {
    MultistepRkFormula(int order, StageMatrix matrix, double alpha, double errorConstant) {
        this(order, matrix, alpha, errorConstant, new StabilityRegion(order, matrix, alpha));
    }

    /**
     * Returns the coefficients of this formula at a constant step size, as a general multistep Runge-Kutta tableau. A
     * BDF-like formula with a nonzero {@code alpha} also uses f at the start of the step, which appears as an
     * additional, explicit first stage.
     */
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
                    back[i][j] -= rows[i][m] * LagrangeBasis.derivative(past, 0, order + 1, j, nodes[m], 1);
                }
            }
        }
        if (matrix.stageCount() == 1) {
            // With one stage (BDF or BDF-like), the oldest of the order + 1 step points enters only the predictor. Its
            // coefficient in the formula is zero, so drop it.
            Arrays.setAll(back, i -> Arrays.copyOfRange(back[i], 1, order + 1));
        }
        return new Coefficients(back[count - 1], nodes, rows[count - 1], rows, back);
    }
}
