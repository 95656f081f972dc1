package io.eigenstep;

import io.eigenstep.internal.method.contractive.ContractiveMethod;
import io.eigenstep.internal.problem.Arguments;
import java.util.OptionalInt;

/**
 * Whether a Jacobian has ‖J + ρI‖ ≤ ρ for some ρ, and the least such radius. Where all Jacobians in a convex region do,
 * f meets Lenferink's circle condition ‖f(u) − f(v) + ρ(u − v)‖ ≤ ρ‖u − v‖ there, and true solutions never move apart.
 * With Rᵢ the sum of the sizes of the other entries of row i:
 *
 * <ul>
 *   <li>the maximum norm needs Jᵢᵢ + Rᵢ ≤ 0 in every row, and has ρ = max (Rᵢ − Jᵢᵢ)/2;
 *   <li>the 1-norm has the same in columns;
 *   <li>the 2-norm needs JᵀJ/ρ + J + Jᵀ to have no positive eigenvalue;
 *   <li>positivity needs y ≥ 0, and fᵢ ≥ 0 where yᵢ = 0; ρ is the largest of all −Jᵢᵢ and −fᵢ/yᵢ.
 * </ul>
 *
 * {@link JacobianAnalysis#circleCondition} finds it. Immutable.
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

    /** Whether there is such a ρ. */
    public boolean holds() {
        return Double.isFinite(radius);
    }

    /** The least ρ; infinite if the condition fails. */
    public double radius() {
        return radius;
    }

    /**
     * Where the condition fails, counted from 0: the row with the largest Jᵢᵢ + Rᵢ, or in the 1-norm that column. In
     * the 2-norm it is the first component that fails together with those before it.
     */
    public OptionalInt failingRow() {
        return holds() ? OptionalInt.empty() : OptionalInt.of(row);
    }

    /**
     * S/ρ: the longest constant step of {@link Method#contractive} at an order. It is 0 if the condition fails, and
     * otherwise infinite at order 1.
     *
     * @throws IllegalArgumentException unless the order is from 1 to 4
     */
    public double largestStep(int order) {
        Arguments.require(order >= 1 && order <= 4, "contractive has the orders 1 to 4, not %d", order);
        return holds() ? ContractiveMethod.threshold(order) / radius : 0;
    }

    /** A line for a person. */
    @Override
    public String toString() {
        String where = norm == Norm.ONE ? " at column " : " at row ";
        return "the circle condition " + Contractivity.describe(norm)
                + (holds() ? " holds with rho = " + radius : " fails" + where + row);
    }
}
