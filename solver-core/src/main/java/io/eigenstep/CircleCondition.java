package io.eigenstep;

import io.eigenstep.internal.method.contractive.ContractiveMethod;
import io.eigenstep.internal.problem.Arguments;
import java.util.OptionalInt;

/**
 * The result of testing a Jacobian J for the circle condition ‖J + ρI‖ ≤ ρ: whether some radius ρ satisfies it, and the
 * smallest such radius. Instances are immutable, and come from {@link JacobianAnalysis#circleCondition}.
 *
 * <p>If the Jacobian satisfies the condition throughout a convex region, then f satisfies Lenferink's circle condition
 * ‖f(u) − f(v) + ρ(u − v)‖ ≤ ρ‖u − v‖ there, and the distance between two exact solutions never increases. With Rᵢ the
 * sum of the magnitudes of the off-diagonal entries of row i, the test for each {@link Norm} is:
 *
 * <ul>
 * <li>maximum norm: Jᵢᵢ + Rᵢ ≤ 0 in every row, and ρ = maxᵢ (Rᵢ − Jᵢᵢ)/2;
 * <li>1-norm: as for the maximum norm, with columns in place of rows;
 * <li>2-norm: JᵀJ/ρ + J + Jᵀ has no positive eigenvalue;
 * <li>positivity: y ≥ 0, and fᵢ ≥ 0 wherever yᵢ = 0; ρ is the largest of all −Jᵢᵢ and −fᵢ/yᵢ.
 * </ul>
 */
public final class CircleCondition {
    private final Norm norm;
    private final double radius;
    private final int row;

    CircleCondition(Norm norm, double radius, int row) {
        this.norm = norm;
        this.radius = radius;
        this.row = row;
    }

    /**
     * Returns true if the circle condition ‖J + ρI‖ ≤ ρ holds for some finite radius ρ, and false if it holds for none.
     */
    public boolean holds() {
        return Double.isFinite(radius);
    }

    /**
     * Returns the smallest radius ρ for which the circle condition ‖J + ρI‖ ≤ ρ holds, or positive infinity if it holds
     * for none.
     */
    public double radius() {
        return radius;
    }

    /**
     * Returns the index of a row of the Jacobian that violates the circle condition.
     *
     * <p>In the maximum norm this is the row with the largest Jᵢᵢ + Rᵢ, where Rᵢ is the sum of the magnitudes of its
     * off-diagonal entries. In the 1-norm it is the column chosen by the same rule. In the 2-norm it is the first
     * component that, together with the components before it, violates the condition.
     *
     * @return the zero-based index, or empty if the condition holds
     */
    public OptionalInt failingRow() {
        return holds() ? OptionalInt.empty() : OptionalInt.of(row);
    }

    /**
     * Returns the largest constant step size at which {@link Method#contractive} is contractive at the given order.
     * This is S/ρ, where S is the {@link LinearMultistep#threshold threshold factor} of the formula and ρ is
     * {@link #radius}.
     *
     * @param order the order of the formula, from 1 to 4
     * @return 0 if the circle condition fails; otherwise S/ρ, which is infinite at order 1
     * @throws IllegalArgumentException if the order is not from 1 to 4
     */
    public double largestStep(int order) {
        Arguments.require(order >= 1 && order <= 4, "contractive has the orders 1 to 4, not %d", order);
        return holds() ? ContractiveMethod.threshold(order) / radius : 0;
    }

    /** Returns a human-readable line with the norm, and the radius or the failing row. */
    @Override
    public String toString() {
        String where = norm == Norm.ONE ? " at column " : " at row ";
        return "the circle condition " + Contractivity.describe(norm)
                + (holds() ? " holds with rho = " + radius : " fails" + where + row);
    }
}
