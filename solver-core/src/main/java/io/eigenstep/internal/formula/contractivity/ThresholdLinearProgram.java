package io.eigenstep.internal.formula.contractivity;

import io.eigenstep.internal.formula.LagrangeBasis;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.linear.LinearSolver;

/**
 * The linear program (2.1) of Lenferink, Math. Comp. 56 (1991), which tests whether a linear multistep method can
 * attain a given threshold factor r (scaled step size limit for contractivity).
 *
 * <p>The unknowns are γ₀..γₖ₋₁ and β₀..βₖ, numbered in that order. A k-step method Σ αⱼyⱼ = h Σ βⱼfⱼ of order p with a
 * threshold factor of at least r exists if and only if the following equations have a non-negative solution. For every
 * polynomial P of degree at most p,
 * <pre>Σⱼ [γⱼ P(j) + βⱼ (r P(j) + P′(j))] + βₖ P′(k) = P(k),    j &lt; k.    Then αⱼ = −(γⱼ + rβⱼ).</pre>
 *
 * <p>With monomials for P, the matrix entries would span fifteen orders of magnitude. The program therefore uses
 * Lagrange polynomials on nodes that cluster towards k, as the points of the optimal methods do, and scales every
 * column to unit length.
 */
final class ThresholdLinearProgram {
    private final int steps;
    private final double[] nodes;

    ThresholdLinearProgram(int steps, int order) {
        this.steps = steps;
        // Spread the nodes of the Lagrange polynomials over the range of points that the optimal methods use. At order
        // p, that range reaches p²/4 steps back, apart from one tiny coefficient at odd orders.
        double reach = Math.min(steps, order * order / 4.0);
        this.nodes = IntStream.rangeClosed(0, order)
                .mapToDouble(m -> steps - reach * m * (m + 1) / (order * (order + 1)))
                .toArray();
    }

    /**
     * Solves the linear program in double precision for the trial threshold factor r (scaled step size limit for
     * contractivity). Returns the indices of the p + 1 basic unknowns of a feasible vertex, where p is the order.
     * Returns empty if the solver finds no feasible point.
     */
    Optional<int[]> basisAt(double r) {
        int count = 2 * steps + 1;
        double[][] rows = new double[nodes.length][count];
        for (int unknown = 0; unknown < count; unknown++) {
            double[] column = column(unknown, r);
            double length = Math.sqrt(Arrays.stream(column).map(x -> x * x).sum());
            for (int m = 0; m < nodes.length; m++) {
                rows[m][unknown] = column[m] / length;
            }
        }
        LinearSolver.Builder program = LinearSolver.newBuilder(new double[count]);
        for (int m = 0; m < nodes.length; m++) {
            program.equality(m == 0 ? 1 : 0, rows[m]);
        }
        Optimisation.Result result = program.solve();
        if (!result.getState().isFeasible()) {
            return Optional.empty();
        }
        return Optional.of(IntStream.range(0, count)
                .boxed()
                .sorted(Comparator.comparingDouble(unknown -> -result.doubleValue(unknown)))
                .limit(nodes.length)
                .mapToInt(Integer::intValue)
                .toArray());
    }

    private double[] column(int unknown, double r) {
        boolean isGamma = unknown < steps;
        int j = isGamma ? unknown : unknown - steps;
        double weight = isGamma ? 1 : j < steps ? r : 0;
        double[] column = new double[nodes.length];
        Arrays.setAll(
                column,
                m -> weight * LagrangeBasis.value(nodes, 0, nodes.length, m, j)
                        + (isGamma ? 0 : LagrangeBasis.derivative(nodes, 0, nodes.length, m, j, 1)));
        return column;
    }
}
